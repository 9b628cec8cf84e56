// Pixel storage and transfer modes, pixel maps and zoom (OpenGL 2.1, sections 3.6.1 and 3.6.3).
#include "core/gl/pixel_modes.h"

#include <bit>

#include "core/gl/client_pixels.h"
#include "core/gl/pixel_calls.h"
#include "core/gl/query.h"

namespace glreel::gl {
namespace {

using format::PixelStore;
using texture::PixelMaps;

// It has one of the two members.
struct StoreMode {
  GLenum pack, unpack;
  int PixelStore::*number = nullptr;
  bool PixelStore::*flag = nullptr;
};

constexpr StoreMode store_modes[] = {
    {GL_PACK_ALIGNMENT, GL_UNPACK_ALIGNMENT, &PixelStore::alignment},
    {GL_PACK_ROW_LENGTH, GL_UNPACK_ROW_LENGTH, &PixelStore::row_length},
    {GL_PACK_IMAGE_HEIGHT, GL_UNPACK_IMAGE_HEIGHT, &PixelStore::image_height},
    {GL_PACK_SKIP_PIXELS, GL_UNPACK_SKIP_PIXELS, &PixelStore::skip_pixels},
    {GL_PACK_SKIP_ROWS, GL_UNPACK_SKIP_ROWS, &PixelStore::skip_rows},
    {GL_PACK_SKIP_IMAGES, GL_UNPACK_SKIP_IMAGES, &PixelStore::skip_images},
    {GL_PACK_SWAP_BYTES, GL_UNPACK_SWAP_BYTES, nullptr, &PixelStore::swap_bytes},
    {GL_PACK_LSB_FIRST, GL_UNPACK_LSB_FIRST, nullptr, &PixelStore::lsb_first},
};

std::pair<const StoreMode*, PixelStore*> find_store_mode(Context& context, GLenum name) {
  PixelStoreGroup& group = context.client().pixel_store;
  for (const StoreMode& mode : store_modes) {
    if (name == mode.pack) return {&mode, &group.pack};
    if (name == mode.unpack) return {&mode, &group.unpack};
  }
  return {};
}

// In the order of their enumerants, from GL_PIXEL_MAP_I_TO_I on.
constexpr texture::PixelMap PixelMaps::*pixel_map_members[] = {
    &PixelMaps::i_to_i, &PixelMaps::s_to_s, &PixelMaps::i_to_r, &PixelMaps::i_to_g,
    &PixelMaps::i_to_b, &PixelMaps::i_to_a, &PixelMaps::r_to_r, &PixelMaps::g_to_g,
    &PixelMaps::b_to_b, &PixelMaps::a_to_a};

texture::PixelMap* find_pixel_map(Context& context, GLenum index) {
  if (index >= std::size(pixel_map_members)) return nullptr;
  return &(context.state().images.pixel_maps.*pixel_map_members[index]);
}

bool map_gives_indices(GLenum map) { return map <= GL_PIXEL_MAP_S_TO_S; }

}  // namespace

void pixel_store(Context& context, GLenum name, const Values& value) {
  const auto [mode, store] = find_store_mode(context, name);
  if (!mode) return context.error(GL_INVALID_ENUM, "there is no such pixel storage mode");
  if (mode->flag) {
    store->*mode->flag = value.boolean();
    return;
  }
  const GLint number = value.integer();
  if (number < 0) return context.error(GL_INVALID_VALUE, "the value is negative");
  if (mode->number == &PixelStore::alignment && !is_one_of(number, {1, 2, 4, 8})) {
    return context.error(GL_INVALID_VALUE, "the alignment is not 1, 2, 4 or 8");
  }
  store->*mode->number = number;
}

void pixel_transfer(Context& context, GLenum name, const Values& value) {
  const Field* field = find_field(type_of<texture::TransferModes>(), name);
  if (!field) return context.error(GL_INVALID_ENUM, "there is no such pixel transfer mode");
  void* mode = field->in(&context.attributes().pixel_mode.transfer);
  if (field->type->shape == Shape::boolean) {
    *static_cast<bool*>(mode) = value.boolean();
  } else if (field->type->shape == Shape::real) {
    *static_cast<float*>(mode) = value.real();
  } else {
    *static_cast<int*>(mode) = value.integer();
  }
}

void pixel_zoom(Context& context, GLfloat x, GLfloat y) {
  context.attributes().pixel_mode.zoom_x = x;
  context.attributes().pixel_mode.zoom_y = y;
}

void pixel_map(Context& context, GLenum map, GLsizei size, const Pointer& pointer, Scalar type) {
  texture::PixelMap* entries = find_pixel_map(context, map - GL_PIXEL_MAP_I_TO_I);
  if (!entries) return context.error(GL_INVALID_ENUM, "there is no such pixel map");
  if (size < 1 || size > texture::max_pixel_map_size) {
    return context.error(GL_INVALID_VALUE, "the size is not from 1 to GL_MAX_PIXEL_MAP_TABLE");
  }
  const auto count = static_cast<std::size_t>(size);
  if (map <= GL_PIXEL_MAP_I_TO_A && !std::has_single_bit(count)) {
    return context.error(GL_INVALID_VALUE, "the size of a map of indices is not a power of two");
  }
  const auto bytes = bytes_to_unpack(context, pointer, {0, count * size_of(type), size_of(type)});
  if (!bytes || !*bytes) return;
  const Values values({0, *bytes, count * size_of(type)}, type);
  entries->resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    (*entries)[i] = map_gives_indices(map) ? values.real(i) : clamp01(values.normalized(i));
  }
}

void get_pixel_map(Context& context, GLenum map, const Pointer& pointer, Scalar type) {
  const texture::PixelMap* entries = find_pixel_map(context, map - GL_PIXEL_MAP_I_TO_I);
  if (!entries) return context.error(GL_INVALID_ENUM, "there is no such pixel map");
  const std::size_t size = entries->size() * size_of(type);
  const auto bytes = bytes_to_pack(context, pointer, {0, size, size_of(type)});
  if (!bytes || !*bytes) return;
  const bool is_scaled = type != Scalar::f32 && !map_gives_indices(map);
  const double largest = type == Scalar::u16 ? UINT16_MAX : UINT32_MAX;
  const Outputs out({0, *bytes, size}, type, /*live=*/true);
  for (std::size_t i = 0; i < entries->size(); ++i) {
    out.set(i, (*entries)[i] * (is_scaled ? largest : 1));
  }
}

std::optional<int> get_pixel_mode(Context& context, GLenum name) {
  if (const auto [mode, store] = find_store_mode(context, name); mode) {
    return mode->flag ? static_cast<int>(store->*mode->flag) : store->*mode->number;
  }
  if (const auto* entries = find_pixel_map(context, name - GL_PIXEL_MAP_I_TO_I_SIZE)) {
    return static_cast<int>(entries->size());
  }
  return std::nullopt;
}

}  // namespace glreel::gl
