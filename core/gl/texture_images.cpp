// Texture images to and from a program's memory (OpenGL 2.1, sections 3.8.1, 3.8.2 and 6.1.4).
#include "core/gl/client_pixels.h"
#include "core/gl/image_hooks.h"
#include "core/gl/texture_calls.h"
#include "core/gl/texture_levels.h"
#include "core/texture/completeness.h"
#include "core/texture/pack.h"
#include "core/texture/unpack.h"

namespace glreel::gl {
namespace {

using texture::BaseFormat;
using texture::Extent;
using texture::Level;
using texture::PixelContent;

PixelContent content_of_format(GLenum format) {
  return texture::find_pixel_format(format)->content;
}

bool check_pixels_suit(Context& context, GLenum format, BaseFormat base) {
  if (format == GL_STENCIL_INDEX) {
    return context.error<bool>(is_color(base) ? GL_INVALID_ENUM : GL_INVALID_OPERATION,
                               "a texture cannot hold stencil values alone");
  }
  const bool are_colors = content_of_format(format) <= PixelContent::color_index;
  return are_colors == is_color(base) ||
         context.error<bool>(
             GL_INVALID_OPERATION,
             "one of the pixels and the texture is of colours, and the other of depths");
}

void store_pixels(Context& context, const ClientPixels<const std::byte>& pixels, Level& level,
                  texture::Offset offset) {
  unpack(pixels.client, pixels.bytes, current_transfer(context), level.format().base,
         writable_texels(level), offset);
  recompress(level, area_of({offset, pixels.client.extent}));
}

void tex_image(Context& context, int dimensions, GLenum target, GLint number,
               GLenum internal_format, Extent extent, GLint border, const PixelArguments& pixels) {
  const auto place = locate_level(context, target, number, dimensions, Proxies::allowed);
  if (!place || !check_pixel_format(context, pixels)) return;
  const texture::InternalFormat* internal = texture::find_internal_format(internal_format);
  if (!internal || internal->base == BaseFormat::stencil) {
    return context.error(GL_INVALID_VALUE, "textures have no such internal format");
  }
  if (!check_pixels_suit(context, pixels.format, internal->base)) return;
  auto level = plan_level(context, *place, *internal, extent, border);
  if (!level) return;
  const auto source = pixels_to_unpack(context, pixels, dimensions, extent);
  if (!source) return;

  if (source->bytes) store_pixels(context, *source, *level, {});
  define_level(context, *place, std::move(*level));
}

void tex_sub_image(Context& context, int dimensions, GLenum target, GLint number,
                   const texture::Region& given, const PixelArguments& pixels) {
  const auto place = locate_level(context, target, number, dimensions);
  if (!place || !check_pixel_format(context, pixels)) return;
  const auto region = locate_sub_image(context, *place, given);
  if (!region ||
      !check_pixels_suit(context, pixels.format, level_at(context, *place).format().base))
    return;
  const auto source = pixels_to_unpack(context, pixels, dimensions, region->extent);
  if (!source || !source->bytes) return;

  store_pixels(context, *source, level_to_write(context, *place), region->offset);
  update_automatic_mipmaps(context, *place);
}

}  // namespace

void tex_image_1d(Context& context, GLenum target, GLint level, GLint internal_format,
                  GLsizei width, GLint border, GLenum format, GLenum type, const Pointer& pixels) {
  tex_image(context, 1, target, level, internal_format, {width}, border, {format, type, pixels});
}

void tex_image_2d(Context& context, GLenum target, GLint level, GLint internal_format,
                  GLsizei width, GLsizei height, GLint border, GLenum format, GLenum type,
                  const Pointer& pixels) {
  tex_image(context, 2, target, level, internal_format, {width, height}, border,
            {format, type, pixels});
}

void tex_image_3d(Context& context, GLenum target, GLint level, GLint internal_format,
                  GLsizei width, GLsizei height, GLsizei depth, GLint border, GLenum format,
                  GLenum type, const Pointer& pixels) {
  tex_image(context, 3, target, level, internal_format, {width, height, depth}, border,
            {format, type, pixels});
}

void tex_sub_image_1d(Context& context, GLenum target, GLint level, GLint x, GLsizei width,
                      GLenum format, GLenum type, const Pointer& pixels) {
  tex_sub_image(context, 1, target, level, {{x}, {width}}, {format, type, pixels});
}

void tex_sub_image_2d(Context& context, GLenum target, GLint level, GLint x, GLint y, GLsizei width,
                      GLsizei height, GLenum format, GLenum type, const Pointer& pixels) {
  tex_sub_image(context, 2, target, level, {{x, y}, {width, height}}, {format, type, pixels});
}

void tex_sub_image_3d(Context& context, GLenum target, GLint level, GLint x, GLint y, GLint z,
                      GLsizei width, GLsizei height, GLsizei depth, GLenum format, GLenum type,
                      const Pointer& pixels) {
  tex_sub_image(context, 3, target, level, {{x, y, z}, {width, height, depth}},
                {format, type, pixels});
}

void get_tex_image(Context& context, GLenum target, GLint number, GLenum format, GLenum type,
                   const Pointer& pointer) {
  const PixelArguments pixels{format, type, pointer};
  const auto place = locate_level(context, target, number, any_dimensions);
  if (!place || !check_pixel_format(context, pixels)) return;
  if (is_one_of(format, {GL_COLOR_INDEX, GL_STENCIL_INDEX})) {
    return context.error(GL_INVALID_ENUM, "a texture holds no indices");
  }
  const Level& level = level_at(context, *place);
  const BaseFormat base = level.format().base;
  if (level.empty() || !check_pixels_suit(context, format, base)) return;
  if (format == GL_DEPTH_STENCIL && !has_stencil(base)) {
    return context.error(GL_INVALID_OPERATION, "the texture holds no stencil values");
  }
  const int dimensions = texture::facts(place->texture.kind).dimensions;
  const auto destination = pixels_to_pack(context, pixels, dimensions, level.extent());
  if (!destination || !destination->bytes) return;

  await_image(context, level.image);
  pack_texture(*texels_of(level), base, destination->client, destination->bytes);
}

void generate_mipmap(Context& context, GLenum target) {
  const auto kind = kind_of_target(target);
  if (!kind || kind == TextureKind::rectangle) {
    return context.error(GL_INVALID_ENUM, "the target has no mipmaps");
  }
  const TextureId id = bound_texture(context, *kind);
  if (kind == TextureKind::cube && !is_base_complete(texture_object(context, id))) {
    return context.error(GL_INVALID_OPERATION, "the cube map's faces are missing or do not agree");
  }
  for (int face = 0; face < texture::facts(*kind).faces; ++face)
    regenerate_mipmaps(context, id, face);
}

void bind_image(Context& context, const format::BindImage& event) {
  // The window system's pixels know nothing of the program's pixel modes.
  const PixelStoreGroup store = std::exchange(context.client().pixel_store, {});
  const texture::TransferModes modes = std::exchange(context.attributes().pixel_mode.transfer, {});
  const Pointer pixels{0, event.pixels.data(), event.pixels.size()};
  const Extent extent{static_cast<int>(event.width), static_cast<int>(event.height)};
  tex_image(context, 2, event.target, 0, event.internal_format, extent, 0,
            {GL_RGBA, GL_UNSIGNED_BYTE, pixels});
  context.client().pixel_store = store;
  context.attributes().pixel_mode.transfer = modes;
}

}  // namespace glreel::gl
