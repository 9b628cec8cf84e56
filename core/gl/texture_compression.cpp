// Compressed texture images (OpenGL 2.1, section 3.8.3, and EXT_texture_compression_s3tc).
#include <algorithm>

#include "core/gl/client_pixels.h"
#include "core/gl/texture_calls.h"
#include "core/gl/texture_levels.h"

namespace glreel::gl {
namespace {

const texture::InternalFormat* check_compressed_format(Context& context, GLenum name) {
  const texture::InternalFormat* internal = texture::find_internal_format(name);
  if (internal && internal->is_compressed()) return internal;
  context.error(GL_INVALID_ENUM, "the format is not one of S3TC's");
  return nullptr;
}

// None after an error, and null if there are no blocks.
std::optional<const std::byte*> blocks_to_store(Context& context,
                                                const texture::InternalFormat& internal,
                                                texture::Extent extent, GLsizei size,
                                                const Pointer& data) {
  const std::uint64_t expected = nominal_bytes(internal, extent.width, extent.height, 1);
  if (size < 0 || static_cast<std::uint64_t>(size) != expected) {
    context.error(GL_INVALID_VALUE, "the size is not that of the image's blocks");
    return std::nullopt;
  }
  return bytes_to_unpack(context, data, {0, expected});
}

void refuse_compressed_dimensions(Context& context) {
  context.error(GL_INVALID_ENUM, "S3TC, the only compression, is for 2D textures and cube maps");
}

}  // namespace

void compressed_tex_image_2d(Context& context, GLenum target, GLint number, GLenum internal_format,
                             GLsizei width, GLsizei height, GLint border, GLsizei size,
                             const Pointer& data) {
  const auto place = locate_level(context, target, number, 2, Proxies::allowed);
  const auto* internal = place ? check_compressed_format(context, internal_format) : nullptr;
  if (!internal) return;
  auto level = plan_level(context, *place, *internal, {width, height}, border);
  if (!level) return;
  const auto blocks = blocks_to_store(context, *internal, level->extent(), size, data);
  if (!blocks) return;

  if (*blocks) store_blocks(*level, {0, 0, width, height}, *blocks);
  define_level(context, *place, std::move(*level));
}

void compressed_tex_sub_image_2d(Context& context, GLenum target, GLint number, GLint x, GLint y,
                                 GLsizei width, GLsizei height, GLenum format, GLsizei size,
                                 const Pointer& data) {
  const auto place = locate_level(context, target, number, 2);
  const auto* internal = place ? check_compressed_format(context, format) : nullptr;
  if (!internal) return;
  if (level_at(context, *place).internal_format != format) {
    return context.error(GL_INVALID_OPERATION, "the format is not that of the level");
  }
  const auto region = locate_sub_image(context, *place, {{x, y}, {width, height}});
  if (!region) return;
  const auto blocks = blocks_to_store(context, *internal, region->extent, size, data);
  if (!blocks || !*blocks) return;

  store_blocks(level_to_write(context, *place), area_of(*region), *blocks);
  update_automatic_mipmaps(context, *place);
}

void compressed_tex_image_1d(Context& context, GLenum, GLint, GLenum, GLsizei, GLint, GLsizei,
                             const Pointer&) {
  refuse_compressed_dimensions(context);
}

void compressed_tex_image_3d(Context& context, GLenum, GLint, GLenum, GLsizei, GLsizei, GLsizei,
                             GLint, GLsizei, const Pointer&) {
  refuse_compressed_dimensions(context);
}

void compressed_tex_sub_image_1d(Context& context, GLenum, GLint, GLint, GLsizei, GLenum, GLsizei,
                                 const Pointer&) {
  refuse_compressed_dimensions(context);
}

void compressed_tex_sub_image_3d(Context& context, GLenum, GLint, GLint, GLint, GLint, GLsizei,
                                 GLsizei, GLsizei, GLenum, GLsizei, const Pointer&) {
  refuse_compressed_dimensions(context);
}

void get_compressed_tex_image(Context& context, GLenum target, GLint number, const Pointer& data) {
  const auto place = locate_level(context, target, number, any_dimensions);
  if (!place) return;
  const texture::Level& level = level_at(context, *place);
  if (!level.format().is_compressed()) {
    return context.error(GL_INVALID_OPERATION, "the level has no compressed image");
  }
  const std::uint64_t size = nominal_bytes(level.format(), level.width, level.height, 1);
  const auto bytes = bytes_to_pack(context, data, {0, size});
  if (!bytes || !*bytes) return;
  if (level.blocks) {
    std::ranges::copy(*level.blocks, *bytes);
  } else {
    std::fill_n(*bytes, size, std::byte{0});
  }
}

}  // namespace glreel::gl
