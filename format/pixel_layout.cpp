#include "format/pixel_layout.h"

#include <array>

namespace glreel::format {
namespace {

constexpr std::uint64_t max_span = std::uint64_t{1} << 48;
constexpr GLenum half_float_oes = 0x8D61;

struct PackedType {
  GLenum type;
  int bits;
  int components;
};

constexpr std::array<PackedType, 16> packed_types = {{
    {GL_UNSIGNED_BYTE_3_3_2, 8, 3},
    {GL_UNSIGNED_BYTE_2_3_3_REV, 8, 3},
    {GL_UNSIGNED_SHORT_5_6_5, 16, 3},
    {GL_UNSIGNED_SHORT_5_6_5_REV, 16, 3},
    {GL_UNSIGNED_SHORT_4_4_4_4, 16, 4},
    {GL_UNSIGNED_SHORT_4_4_4_4_REV, 16, 4},
    {GL_UNSIGNED_SHORT_5_5_5_1, 16, 4},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV, 16, 4},
    {GL_UNSIGNED_INT_8_8_8_8, 32, 4},
    {GL_UNSIGNED_INT_8_8_8_8_REV, 32, 4},
    {GL_UNSIGNED_INT_10_10_10_2, 32, 4},
    {GL_UNSIGNED_INT_2_10_10_10_REV, 32, 4},
    {GL_UNSIGNED_INT_10F_11F_11F_REV, 32, 3},
    {GL_UNSIGNED_INT_5_9_9_9_REV, 32, 3},
    {GL_UNSIGNED_INT_24_8, 32, 2},
    {GL_FLOAT_32_UNSIGNED_INT_24_8_REV, 64, 2},
}};

int component_count(GLenum format) {
  switch (format) {
    case GL_COLOR_INDEX:
    case GL_STENCIL_INDEX:
    case GL_DEPTH_COMPONENT:
    case GL_RED:
    case GL_GREEN:
    case GL_BLUE:
    case GL_ALPHA:
    case GL_LUMINANCE:
    case GL_RED_INTEGER:
    case GL_GREEN_INTEGER:
    case GL_BLUE_INTEGER:
    case GL_ALPHA_INTEGER:
    case GL_LUMINANCE_INTEGER_EXT: return 1;
    case GL_LUMINANCE_ALPHA:
    case GL_RG:
    case GL_RG_INTEGER:
    case GL_DEPTH_STENCIL:
    case GL_LUMINANCE_ALPHA_INTEGER_EXT: return 2;
    case GL_RGB:
    case GL_BGR:
    case GL_RGB_INTEGER:
    case GL_BGR_INTEGER: return 3;
    case GL_RGBA:
    case GL_BGRA:
    case GL_ABGR_EXT:
    case GL_RGBA_INTEGER:
    case GL_BGRA_INTEGER: return 4;
    default: return 0;
  }
}

// 0 if the format and the type do not go together.
int pixel_bits(GLenum format, GLenum type) {
  const int components = component_count(format);
  const bool is_depth_stencil = format == GL_DEPTH_STENCIL;
  for (const PackedType& packed : packed_types) {
    if (packed.type != type) continue;
    const bool fits = packed.components == components && (components == 2) == is_depth_stencil;
    return fits && format != GL_BGR ? packed.bits : 0;
  }
  if (is_depth_stencil) return 0;
  switch (type) {
    case GL_BITMAP: return format == GL_COLOR_INDEX || format == GL_STENCIL_INDEX ? 1 : 0;
    case GL_BYTE:
    case GL_UNSIGNED_BYTE: return 8 * components;
    case half_float_oes:
    case GL_SHORT:
    case GL_UNSIGNED_SHORT:
    case GL_HALF_FLOAT: return 16 * components;
    case GL_INT:
    case GL_UNSIGNED_INT:
    case GL_FLOAT: return 32 * components;
    default: return 0;
  }
}

// Saturates just above the largest span, so that sums of a few products cannot overflow.
std::uint64_t times(std::uint64_t count, std::uint64_t stride) {
  return stride != 0 && count > max_span / stride ? max_span + 1 : count * stride;
}

}  // namespace

std::optional<PixelLayout> pixel_layout(const PixelStore& store, GLenum format, GLenum type,
                                        int dimensions, int width, int height, int depth) {
  PixelLayout layout;
  layout.pixel_bits = pixel_bits(format, type);
  if (layout.pixel_bits == 0 || width < 0 || height < 0 || depth < 0) return std::nullopt;

  const std::uint64_t bits = layout.pixel_bits;
  const std::uint64_t alignment = store.alignment;
  const std::uint64_t row_bytes =
      ((store.row_length > 0 ? store.row_length : width) * bits + 7) / 8;
  const bool is_volume = dimensions == 3;
  layout.row_stride = (row_bytes + alignment - 1) / alignment * alignment;
  layout.image_stride =
      times(is_volume && store.image_height > 0 ? store.image_height : height, layout.row_stride);
  layout.first_bit = static_cast<int>(store.skip_pixels * bits % 8);
  layout.row_size = width > 0 ? (layout.first_bit + width * bits + 7) / 8 : 0;
  layout.start = store.skip_pixels * bits / 8 + times(store.skip_rows, layout.row_stride) +
                 times(is_volume ? store.skip_images : 0, layout.image_stride);
  if (width > 0 && height > 0 && depth > 0) {
    layout.size = times(depth - 1, layout.image_stride) + times(height - 1, layout.row_stride) +
                  layout.row_size;
  }
  if (layout.start + layout.size > max_span) return std::nullopt;
  return layout;
}

}  // namespace glreel::format
