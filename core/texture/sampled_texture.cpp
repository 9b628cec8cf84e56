#include "core/texture/sampled_texture.h"

#include "core/texture/completeness.h"

namespace glreel::texture {
namespace {

raster::Wrap to_wrap(GLenum mode) {
  switch (mode) {
    case GL_CLAMP: return raster::Wrap::clamp;
    case GL_CLAMP_TO_EDGE: return raster::Wrap::clamp_to_edge;
    case GL_CLAMP_TO_BORDER: return raster::Wrap::clamp_to_border;
    case GL_MIRRORED_REPEAT: return raster::Wrap::mirrored_repeat;
    default: return raster::Wrap::repeat;
  }
}

raster::Filter to_filter(GLenum filter) {
  const bool is_linear = filter == GL_LINEAR || filter == GL_LINEAR_MIPMAP_NEAREST ||
                         filter == GL_LINEAR_MIPMAP_LINEAR;
  return is_linear ? raster::Filter::linear : raster::Filter::nearest;
}

raster::MipFilter to_mip_filter(const Parameters& parameters) {
  if (!uses_mipmaps(parameters)) return raster::MipFilter::none;
  const bool is_linear = parameters.min_filter == GL_NEAREST_MIPMAP_LINEAR ||
                         parameters.min_filter == GL_LINEAR_MIPMAP_LINEAR;
  return is_linear ? raster::MipFilter::linear : raster::MipFilter::nearest;
}

raster::DepthMode to_depth_mode(GLenum mode) {
  if (mode == GL_ALPHA) return raster::DepthMode::alpha;
  return mode == GL_INTENSITY ? raster::DepthMode::intensity : raster::DepthMode::luminance;
}

raster::TexelKind to_texel_kind(const InternalFormat& format) {
  if (has_depth(format.base)) return raster::TexelKind::depth;
  return format.srgb ? raster::TexelKind::srgb : raster::TexelKind::color;
}

}  // namespace

std::optional<raster::Texture> sampled_texture(const TextureObject& object) {
  if (why_incomplete(object)) return std::nullopt;
  const Parameters& parameters = object.parameters;
  const Level& base = object.level(parameters.base_level);
  raster::Texture texture{
      .kind = object.kind,
      .texel_kind = to_texel_kind(base.format()),
      .border = base.border,
      .mag_filter = to_filter(parameters.mag_filter),
      .min_filter = to_filter(parameters.min_filter),
      .mip_filter = to_mip_filter(parameters),
      .wrap = {to_wrap(parameters.wrap_s), to_wrap(parameters.wrap_t), to_wrap(parameters.wrap_r)},
      .border_color = reduce_to_base(base.format().base, parameters.border_color),
      .min_lod = parameters.min_lod,
      .max_lod = parameters.max_lod,
      .lod_bias = parameters.lod_bias,
      .max_anisotropy = parameters.max_anisotropy,
      .compare = has_depth(base.format().base) && parameters.compare_mode != GL_NONE,
      .compare_function = static_cast<raster::Compare>(parameters.compare_func - GL_NEVER),
      .depth_mode = to_depth_mode(parameters.depth_mode),
      .base_level = parameters.base_level};
  const int last = uses_mipmaps(parameters) ? last_mipmap_level(object) : parameters.base_level;
  for (int number = parameters.base_level; number <= last; ++number) {
    for (int face = 0; face < facts(object.kind).faces; ++face) {
      texture.images.push_back(texels_of(object.level(number, face)));
    }
  }
  return texture;
}

BaseFormat sampled_base_format(const TextureObject& object) {
  const BaseFormat base = object.level(object.parameters.base_level).format().base;
  return is_color(base) ? base : find_internal_format(object.parameters.depth_mode)->base;
}

}  // namespace glreel::texture
