#include "core/texture/pixel_format.h"

#include <algorithm>

namespace glreel::texture {
namespace {

constexpr auto pixel_formats = [] {
  using enum PixelContent;
  return std::to_array<PixelFormat>({
      {GL_RGBA, color, 4, {0, 1, 2, 3}},
      {GL_RGB, color, 3, {0, 1, 2}},
      {GL_BGRA, color, 4, {2, 1, 0, 3}},
      {GL_BGR, color, 3, {2, 1, 0}},
      {GL_ABGR_EXT, color, 4, {3, 2, 1, 0}},
      {GL_RED, color, 1, {0}},
      {GL_GREEN, color, 1, {1}},
      {GL_BLUE, color, 1, {2}},
      {GL_ALPHA, color, 1, {3}},
      {GL_LUMINANCE, color, 1, {luminance_channel}},
      {GL_LUMINANCE_ALPHA, color, 2, {luminance_channel, 3}},
      {GL_COLOR_INDEX, color_index, 1},
      {GL_DEPTH_COMPONENT, depth, 1},
      {GL_STENCIL_INDEX, stencil, 1},
      {GL_DEPTH_STENCIL, depth_stencil, 2},
  });
}();

constexpr auto pixel_types = [] {
  using enum Encoding;
  return std::to_array<PixelType>({
      {GL_UNSIGNED_BYTE, unsigned_integer, 1},
      {GL_UNSIGNED_SHORT, unsigned_integer, 2},
      {GL_UNSIGNED_INT, unsigned_integer, 4},
      {GL_BYTE, signed_integer, 1},
      {GL_SHORT, signed_integer, 2},
      {GL_INT, signed_integer, 4},
      {GL_FLOAT, real, 4},
      {GL_BITMAP, bitmap, 1},
      {GL_UNSIGNED_BYTE_3_3_2, packed, 1, {3, 3, 2}, {5, 2, 0}},
      {GL_UNSIGNED_BYTE_2_3_3_REV, packed, 1, {3, 3, 2}, {0, 3, 6}},
      {GL_UNSIGNED_SHORT_5_6_5, packed, 2, {5, 6, 5}, {11, 5, 0}},
      {GL_UNSIGNED_SHORT_5_6_5_REV, packed, 2, {5, 6, 5}, {0, 5, 11}},
      {GL_UNSIGNED_SHORT_4_4_4_4, packed, 2, {4, 4, 4, 4}, {12, 8, 4, 0}},
      {GL_UNSIGNED_SHORT_4_4_4_4_REV, packed, 2, {4, 4, 4, 4}, {0, 4, 8, 12}},
      {GL_UNSIGNED_SHORT_5_5_5_1, packed, 2, {5, 5, 5, 1}, {11, 6, 1, 0}},
      {GL_UNSIGNED_SHORT_1_5_5_5_REV, packed, 2, {5, 5, 5, 1}, {0, 5, 10, 15}},
      {GL_UNSIGNED_INT_8_8_8_8, packed, 4, {8, 8, 8, 8}, {24, 16, 8, 0}},
      {GL_UNSIGNED_INT_8_8_8_8_REV, packed, 4, {8, 8, 8, 8}, {0, 8, 16, 24}},
      {GL_UNSIGNED_INT_10_10_10_2, packed, 4, {10, 10, 10, 2}, {22, 12, 2, 0}},
      {GL_UNSIGNED_INT_2_10_10_10_REV, packed, 4, {10, 10, 10, 2}, {0, 10, 20, 30}},
      {GL_UNSIGNED_INT_24_8, packed, 4, {24, 8}, {8, 0}},
      // A float, then an element of the same size whose low byte is the stencil value.
      {GL_FLOAT_32_UNSIGNED_INT_24_8_REV, real, 4},
  });
}();

bool is_depth_stencil_type(GLenum type) {
  return type == GL_UNSIGNED_INT_24_8 || type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV;
}

bool packs(const PixelType& type, const PixelFormat& format) {
  return type.bits[3] == 0 ? format.name == GL_RGB : format.components == 4;
}

}  // namespace

const PixelFormat* find_pixel_format(GLenum name) {
  const auto* found = std::ranges::find(pixel_formats, name, &PixelFormat::name);
  return found == pixel_formats.end() ? nullptr : found;
}

const PixelType* find_pixel_type(GLenum name) {
  const auto* found = std::ranges::find(pixel_types, name, &PixelType::name);
  return found == pixel_types.end() ? nullptr : found;
}

GLenum check_format_and_type(GLenum format_name, GLenum type_name) {
  using enum PixelContent;
  const PixelFormat* format = find_pixel_format(format_name);
  const PixelType* type = find_pixel_type(type_name);
  if (!type) return GL_INVALID_ENUM;
  if (!format) return type->encoding == Encoding::packed ? GL_INVALID_OPERATION : GL_INVALID_ENUM;
  if (format->content == depth_stencil) {
    return is_depth_stencil_type(type_name) ? GL_NO_ERROR : GL_INVALID_ENUM;
  }
  if (is_depth_stencil_type(type_name)) return GL_INVALID_OPERATION;
  const bool holds_indices = format->content == color_index || format->content == stencil;
  if (type->encoding == Encoding::bitmap && !holds_indices) return GL_INVALID_ENUM;
  if (type->encoding == Encoding::packed && !packs(*type, *format)) return GL_INVALID_OPERATION;
  return GL_NO_ERROR;
}

std::optional<ClientImage> describe_client_image(const format::PixelStore& store, GLenum format,
                                                 GLenum type, int dimensions, Extent extent) {
  const auto layout = format::pixel_layout(store, format, type, dimensions, extent.width,
                                           extent.height, extent.depth);
  if (!layout) return std::nullopt;
  return ClientImage{find_pixel_format(format), find_pixel_type(type), extent, *layout,
                     store.swap_bytes,          store.lsb_first};
}

}  // namespace glreel::texture
