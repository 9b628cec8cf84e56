// The parameters of texture objects and of their levels (OpenGL 2.1, sections 3.8.4 and 6.1.3).
#include "core/gl/look_up.h"
#include "core/gl/query.h"
#include "core/gl/residency.h"
#include "core/gl/texture_calls.h"
#include "core/gl/texture_levels.h"

namespace glreel::gl {
namespace {

using texture::Parameters;

GLenum set_if_allowed(GLenum& field, GLenum value, bool allowed) {
  if (!allowed) return GL_INVALID_ENUM;
  field = value;
  return GL_NO_ERROR;
}

// Returns the GL error, if any.
GLenum set_enumerant_parameter(Parameters& to, bool is_rectangle, GLenum name, GLenum value) {
  const bool is_filter = is_one_of(value, {GL_NEAREST, GL_LINEAR});
  const bool is_mip_filter = value >= GL_NEAREST_MIPMAP_NEAREST && value <= GL_LINEAR_MIPMAP_LINEAR;
  const bool is_wrap = is_one_of(value, {GL_CLAMP, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER}) ||
                       (!is_rectangle && is_one_of(value, {GL_REPEAT, GL_MIRRORED_REPEAT}));
  switch (name) {
    case GL_TEXTURE_MIN_FILTER:
      return set_if_allowed(to.min_filter, value, is_filter || (is_mip_filter && !is_rectangle));
    case GL_TEXTURE_MAG_FILTER: return set_if_allowed(to.mag_filter, value, is_filter);
    case GL_TEXTURE_WRAP_S: return set_if_allowed(to.wrap_s, value, is_wrap);
    case GL_TEXTURE_WRAP_T: return set_if_allowed(to.wrap_t, value, is_wrap);
    case GL_TEXTURE_WRAP_R: return set_if_allowed(to.wrap_r, value, is_wrap);
    case GL_DEPTH_TEXTURE_MODE:
      return set_if_allowed(to.depth_mode, value,
                            is_one_of(value, {GL_LUMINANCE, GL_INTENSITY, GL_ALPHA}));
    case GL_TEXTURE_COMPARE_MODE:
      return set_if_allowed(to.compare_mode, value,
                            is_one_of(value, {GL_NONE, GL_COMPARE_R_TO_TEXTURE}));
    case GL_TEXTURE_COMPARE_FUNC:
      return set_if_allowed(to.compare_func, value, value >= GL_NEVER && value <= GL_ALWAYS);
    default: return GL_INVALID_ENUM;
  }
}

GLenum set_texture_parameter(Parameters& to, bool is_rectangle, GLenum name, const Values& values) {
  switch (name) {
    case GL_TEXTURE_BORDER_COLOR:
      for (std::size_t i = 0; i < 4; ++i) to.border_color[i] = clamp01(values.normalized(i));
      break;
    case GL_TEXTURE_PRIORITY: to.priority = clamp01(values.normalized()); break;
    case GL_TEXTURE_MIN_LOD: to.min_lod = values.real(); break;
    case GL_TEXTURE_MAX_LOD: to.max_lod = values.real(); break;
    case GL_TEXTURE_LOD_BIAS: to.lod_bias = values.real(); break;
    case GL_TEXTURE_MAX_ANISOTROPY_EXT:
      if (!(values.real() >= 1)) return GL_INVALID_VALUE;
      to.max_anisotropy = std::min(values.real(), raster::max_anisotropy);
      break;
    case GL_TEXTURE_BASE_LEVEL:
      if (values.integer() < 0) return GL_INVALID_VALUE;
      if (is_rectangle && values.integer() != 0) return GL_INVALID_OPERATION;
      to.base_level = values.integer();
      break;
    case GL_TEXTURE_MAX_LEVEL:
      if (values.integer() < 0) return GL_INVALID_VALUE;
      to.max_level = values.integer();
      break;
    case GL_GENERATE_MIPMAP: to.generate_mipmap = values.boolean(); break;
    default: return set_enumerant_parameter(to, is_rectangle, name, values.enumerant());
  }
  return GL_NO_ERROR;
}

std::optional<int> texture_component_bits(const texture::ComponentBits& bits, GLenum name) {
  const std::pair<GLenum, int> sizes[] = {{GL_TEXTURE_RED_SIZE, bits.red},
                                          {GL_TEXTURE_GREEN_SIZE, bits.green},
                                          {GL_TEXTURE_BLUE_SIZE, bits.blue},
                                          {GL_TEXTURE_ALPHA_SIZE, bits.alpha},
                                          {GL_TEXTURE_LUMINANCE_SIZE, bits.luminance},
                                          {GL_TEXTURE_INTENSITY_SIZE, bits.intensity},
                                          {GL_TEXTURE_DEPTH_SIZE, bits.depth},
                                          {GL_TEXTURE_STENCIL_SIZE, bits.stencil}};
  return look_up<int>(sizes, name);
}

}  // namespace

void tex_parameter(Context& context, GLenum target, GLenum name, const Values& values) {
  const auto kind = kind_of_target(target);
  if (!kind) return context.error(GL_INVALID_ENUM, "the target is not one that textures bind to");
  const TextureId id = bound_texture(context, *kind);
  const Parameters& old = texture_object(context, id).parameters;
  Parameters changed = old;
  const GLenum error =
      set_texture_parameter(changed, *kind == TextureKind::rectangle, name, values);
  if (error != GL_NO_ERROR) {
    return context.error(error, "the target has no such parameter, or it cannot take that value");
  }
  if (changed != old) edit_texture(context, id).parameters = changed;
}

void get_tex_parameter(Context& context, GLenum target, GLenum name, const Outputs& out) {
  const auto kind = kind_of_target(target);
  if (!kind) return context.error(GL_INVALID_ENUM, "the target is not one that textures bind to");
  if (name == GL_TEXTURE_RESIDENT)
    return out.set(is_resident(context, bound_texture(context, *kind)) ? GL_TRUE : GL_FALSE);
  if (!answer_field(texture_object(context, bound_texture(context, *kind)).parameters, name, out)) {
    context.error(GL_INVALID_ENUM, "there is no such texture parameter");
  }
}

void get_tex_level_parameter(Context& context, GLenum target, GLint number, GLenum name,
                             const Outputs& out) {
  const auto place = locate_level(context, target, number, any_dimensions, Proxies::allowed);
  if (!place) return;
  const texture::Level& level = level_at(context, *place);
  if (name == GL_TEXTURE_INTERNAL_FORMAT && !level.empty() && level.format().stand_in != GL_NONE) {
    return out.set(level.format().stand_in);
  }
  if (answer_field(level, name, out)) return;
  const auto bits = level.empty() ? texture::ComponentBits{} : component_bits(level.format());
  if (const auto size = texture_component_bits(bits, name)) return out.set(*size);
  const bool is_compressed = !level.empty() && level.format().is_compressed();
  if (name == GL_TEXTURE_COMPRESSED) return out.set(is_compressed ? GL_TRUE : GL_FALSE);
  if (name != GL_TEXTURE_COMPRESSED_IMAGE_SIZE) {
    return context.error(GL_INVALID_ENUM, "there is no such level parameter");
  }
  if (!is_compressed || place->is_proxy) {
    return context.error(GL_INVALID_OPERATION, "the level has no compressed image");
  }
  out.set(static_cast<double>(nominal_bytes(level.format(), level.width, level.height, 1)));
}

}  // namespace glreel::gl
