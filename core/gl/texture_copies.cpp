// Texture images from the read framebuffer (OpenGL 2.1, section 3.8.2).
#include "core/gl/client_pixels.h"
#include "core/gl/framebuffers.h"
#include "core/gl/texture_calls.h"
#include "core/gl/texture_levels.h"

namespace glreel::gl {
namespace {

texture::PixelContent content_copied_to(texture::BaseFormat base) {
  if (is_color(base)) return texture::PixelContent::color;
  return has_stencil(base) ? texture::PixelContent::depth_stencil : texture::PixelContent::depth;
}

// Texels whose pixels lie outside the framebuffer keep their values.
void store_copied_pixels(Context& context, CopiedPixels pixels, texture::Level& level,
                         const texture::Region& region) {
  context.note_pixel_use();
  const texture::BaseFormat base = level.format().base;
  transfer_texels(current_transfer(context), content_copied_to(base), pixels.image.texels);
  reduce_to_base(base, pixels.image.texels);
  if (!level.image && texture::extent_of(pixels.image) == level.extent()) {
    level.image.emplace(std::move(pixels.image));
  } else {
    raster::Image& image = writable_texels(level);
    const int x = region.offset.x + pixels.offset.x, y = region.offset.y + pixels.offset.y;
    for (int row = 0; row < pixels.image.height; ++row) {
      std::copy_n(pixels.image.row(row), pixels.image.width,
                  image.row(y + row, region.offset.z) + x);
    }
  }
  recompress(level, area_of(region));
}

void copy_tex_image(Context& context, int dimensions, GLenum target, GLint number,
                    GLenum internal_format, const PixelBox& box, GLint border) {
  const auto place = locate_level(context, target, number, dimensions);
  if (!place) return;
  const texture::InternalFormat* internal = texture::find_internal_format(internal_format);
  const bool is_component_count = internal_format <= 4;
  if (!internal || is_component_count || internal->base == texture::BaseFormat::stencil) {
    return context.error(GL_INVALID_ENUM, "copied textures have no such internal format");
  }
  auto level = plan_level(context, *place, *internal, {box.width, box.height}, border);
  const texture::PixelContent content = content_copied_to(internal->base);
  if (!level || !check_readable(context, content)) return;

  if (!level->empty()) {
    store_copied_pixels(context, copy_from_framebuffer(context, content, box), *level,
                        {{}, level->extent()});
  }
  define_level(context, *place, std::move(*level));
}

void copy_tex_sub_image(Context& context, int dimensions, GLenum target, GLint number,
                        texture::Offset offset, const PixelBox& box) {
  const auto place = locate_level(context, target, number, dimensions);
  if (!place) return;
  const auto region = locate_sub_image(context, *place, {offset, {box.width, box.height}});
  if (!region) return;
  const texture::PixelContent content = content_copied_to(level_at(context, *place).format().base);
  if (!check_readable(context, content) || region->extent.empty()) return;

  CopiedPixels pixels = copy_from_framebuffer(context, content, box);
  store_copied_pixels(context, std::move(pixels), level_to_write(context, *place), *region);
  update_automatic_mipmaps(context, *place);
}

}  // namespace

void copy_tex_image_1d(Context& context, GLenum target, GLint level, GLenum internal_format,
                       GLint x, GLint y, GLsizei width, GLint border) {
  copy_tex_image(context, 1, target, level, internal_format, {x, y, width, 1}, border);
}

void copy_tex_image_2d(Context& context, GLenum target, GLint level, GLenum internal_format,
                       GLint x, GLint y, GLsizei width, GLsizei height, GLint border) {
  copy_tex_image(context, 2, target, level, internal_format, {x, y, width, height}, border);
}

void copy_tex_sub_image_1d(Context& context, GLenum target, GLint level, GLint x_offset, GLint x,
                           GLint y, GLsizei width) {
  copy_tex_sub_image(context, 1, target, level, {x_offset}, {x, y, width, 1});
}

void copy_tex_sub_image_2d(Context& context, GLenum target, GLint level, GLint x_offset,
                           GLint y_offset, GLint x, GLint y, GLsizei width, GLsizei height) {
  copy_tex_sub_image(context, 2, target, level, {x_offset, y_offset}, {x, y, width, height});
}

void copy_tex_sub_image_3d(Context& context, GLenum target, GLint level, GLint x_offset,
                           GLint y_offset, GLint z_offset, GLint x, GLint y, GLsizei width,
                           GLsizei height) {
  copy_tex_sub_image(context, 3, target, level, {x_offset, y_offset, z_offset},
                     {x, y, width, height});
}

}  // namespace glreel::gl
