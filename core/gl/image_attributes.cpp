// The parts of glGet and of the attribute stack that concern textures, pixels and framebuffers.
#include "core/gl/framebuffers.h"
#include "core/gl/image_hooks.h"
#include "core/gl/look_up.h"
#include "core/gl/pixel_modes.h"

namespace glreel::gl {
namespace {

// Those for general use: DXT1 with alpha and the sRGB formats are not.
constexpr GLenum listed_compressed_formats[] = {GL_COMPRESSED_RGB_S3TC_DXT1_EXT,
                                                GL_COMPRESSED_RGBA_S3TC_DXT3_EXT,
                                                GL_COMPRESSED_RGBA_S3TC_DXT5_EXT};

std::optional<int> get_image_limit(GLenum name) {
  const std::pair<GLenum, int> limits[] = {
      {GL_MAX_TEXTURE_SIZE, texture::facts(TextureKind::d2).max_size},
      {GL_MAX_3D_TEXTURE_SIZE, texture::facts(TextureKind::d3).max_size},
      {GL_MAX_CUBE_MAP_TEXTURE_SIZE, texture::facts(TextureKind::cube).max_size},
      {GL_MAX_RECTANGLE_TEXTURE_SIZE, texture::facts(TextureKind::rectangle).max_size},
      {GL_MAX_TEXTURE_LOD_BIAS, raster::max_lod_bias},
      {GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT, raster::max_anisotropy},
      {GL_NUM_COMPRESSED_TEXTURE_FORMATS, std::size(listed_compressed_formats)},
      {GL_MAX_PIXEL_MAP_TABLE, texture::max_pixel_map_size},
      {GL_MAX_RENDERBUFFER_SIZE, raster::max_image_size},
      {GL_MAX_COLOR_ATTACHMENTS, max_color_attachments},
      {GL_AUX_BUFFERS, 0},
      {GL_INDEX_BITS, 0}};
  return look_up<int>(limits, name);
}

std::optional<int> get_framebuffer_value(const Context& context, GLenum name) {
  const Planes planes = planes_of(context, Access::draw);
  const BufferChoice buffers = chosen_buffers(context);
  // A drawable has its colour buffers whether or not they are drawn to.
  const Drawable* drawable =
      bound_framebuffer(context, Access::draw) ? nullptr : context.draw_drawable();
  const int color_bits = drawable || planes.colors[0] ? 8 : 0;
  const bool has_alpha = drawable ? drawable->format.alpha_bits > 0 : planes.colors[0].has_alpha;
  const std::pair<GLenum, int> values[] = {
      {GL_DRAW_BUFFER, buffers.draw},
      {GL_READ_BUFFER, buffers.read},
      {GL_RED_BITS, color_bits},
      {GL_GREEN_BITS, color_bits},
      {GL_BLUE_BITS, color_bits},
      {GL_ALPHA_BITS, has_alpha ? 8 : 0},
      {GL_DEPTH_BITS, planes.depth ? 24 : 0},
      {GL_STENCIL_BITS, stencil_bits(context)},
      {GL_ACCUM_RED_BITS, accum_bits(context)},
      {GL_ACCUM_GREEN_BITS, accum_bits(context)},
      {GL_ACCUM_BLUE_BITS, accum_bits(context)},
      {GL_ACCUM_ALPHA_BITS, has_alpha ? accum_bits(context) : 0}};
  return look_up<int>(values, name);
}

}  // namespace

bool get_image_state(Context& context, GLenum name, const Outputs& out) {
  if (name == GL_COMPRESSED_TEXTURE_FORMATS) {
    out.set_all(listed_compressed_formats);
    return true;
  }
  std::optional<int> value = get_image_limit(name);
  if (!value) value = get_pixel_mode(context, name);
  if (!value) value = get_framebuffer_value(context, name);
  if (value) out.set(*value);
  return value.has_value();
}

void push_image_state(Context& context, GLbitfield mask, SavedImageState& saved) {
  saved.buffers = chosen_buffers(context);
  if (mask & GL_TEXTURE_BIT) save_texture_parameters(context, saved);
}

void pop_image_state(Context& context, GLbitfield mask, const SavedImageState& saved) {
  // If another kind of framebuffer is bound by now, it refuses the choice and keeps its own.
  if (mask & GL_COLOR_BUFFER_BIT) choose_buffer(context, Access::draw, saved.buffers.draw);
  if (mask & GL_PIXEL_MODE_BIT) choose_buffer(context, Access::read, saved.buffers.read);
  if (mask & GL_TEXTURE_BIT) restore_texture_parameters(context, saved);
}

}  // namespace glreel::gl
