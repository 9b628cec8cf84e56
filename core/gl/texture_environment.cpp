// glTexEnv and its query (OpenGL 2.1, section 3.8.13).
#include "core/gl/texture_calls.h"

namespace glreel::gl {
namespace {

using texture::Environment;

// An environment parameter that holds an enumerant, and the values that it takes.
struct EnvironmentChoice {
  GLenum* field = nullptr;
  bool (*allows)(GLenum) = nullptr;
};

bool is_texture_function(GLenum mode) {
  return is_one_of(mode, {GL_MODULATE, GL_REPLACE, GL_DECAL, GL_BLEND, GL_ADD, GL_COMBINE});
}

bool is_rgb_combine(GLenum function) { return texture::to_combine_function(function).has_value(); }

bool is_alpha_combine(GLenum function) {
  return is_rgb_combine(function) &&
         *texture::to_combine_function(function) < raster::CombineFunction::dot3_rgb;
}

bool is_combine_source(GLenum source) { return texture::to_source(source, 0).has_value(); }

bool is_rgb_operand(GLenum operand) { return texture::to_operand(operand).has_value(); }

bool is_alpha_operand(GLenum operand) {
  return is_one_of(operand, {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA});
}

EnvironmentChoice find_environment_choice(Environment& in, GLenum name) {
  if (name == GL_TEXTURE_ENV_MODE) return {&in.mode, is_texture_function};
  if (name == GL_COMBINE_RGB) return {&in.rgb.function, is_rgb_combine};
  if (name == GL_COMBINE_ALPHA) return {&in.alpha.function, is_alpha_combine};
  for (GLenum i = 0; i < in.rgb.sources.size(); ++i) {
    if (name == GL_SRC0_RGB + i) return {&in.rgb.sources[i], is_combine_source};
    if (name == GL_SRC0_ALPHA + i) return {&in.alpha.sources[i], is_combine_source};
    if (name == GL_OPERAND0_RGB + i) return {&in.rgb.operands[i], is_rgb_operand};
    if (name == GL_OPERAND0_ALPHA + i) return {&in.alpha.operands[i], is_alpha_operand};
  }
  return {};
}

float* find_combine_scale(Environment& in, GLenum name) {
  if (name == GL_RGB_SCALE) return &in.rgb.scale;
  return name == GL_ALPHA_SCALE ? &in.alpha.scale : nullptr;
}

Environment& active_environment(Context& context) {
  return context.attributes().texture.units[context.active_unit()].environment;
}

bool& active_coord_replace(Context& context) {
  return context.attributes().point.coord_replace[context.active_unit()];
}

void set_blending_parameter(Context& context, GLenum name, const Values& values) {
  Environment& environment = active_environment(context);
  if (const auto [field, allows] = find_environment_choice(environment, name); field) {
    const GLenum value = values.enumerant();
    if (!allows(value))
      return context.error(GL_INVALID_ENUM, "the parameter cannot take that value");
    return context.change(*field, value, dirty::textures);
  }
  if (float* scale = find_combine_scale(environment, name)) {
    const float value = values.real();
    if (value != 1 && value != 2 && value != 4) {
      return context.error(GL_INVALID_VALUE, "the scale is not 1, 2 or 4");
    }
    return context.change(*scale, value, dirty::textures);
  }
  if (name != GL_TEXTURE_ENV_COLOR || values.is_scalar()) {
    return context.error(GL_INVALID_ENUM, "there is no such environment parameter");
  }
  Vec4 color = values.color();
  for (float& component : color) component = clamp01(component);
  context.change(environment.color, color, dirty::textures);
}

}  // namespace

void tex_env(Context& context, GLenum target, GLenum name, const Values& values) {
  if (target == GL_TEXTURE_ENV) return set_blending_parameter(context, name, values);
  if (target == GL_TEXTURE_FILTER_CONTROL && name == GL_TEXTURE_LOD_BIAS) {
    return context.change(active_environment(context).lod_bias, values.real(), dirty::textures);
  }
  if (target != GL_POINT_SPRITE || name != GL_COORD_REPLACE) {
    return context.error(GL_INVALID_ENUM, "there is no such environment parameter");
  }
  if (!is_one_of(values.enumerant(), {GL_FALSE, GL_TRUE})) {
    return context.error(GL_INVALID_VALUE, "the value is neither GL_TRUE nor GL_FALSE");
  }
  context.change(active_coord_replace(context), values.enumerant() == GL_TRUE, dirty::tex_coords);
}

void get_tex_env(Context& context, GLenum target, GLenum name, const Outputs& out) {
  Environment& environment = active_environment(context);
  if (target == GL_TEXTURE_ENV) {
    if (const GLenum* field = find_environment_choice(environment, name).field)
      return out.set(*field);
    if (const float* scale = find_combine_scale(environment, name)) return out.set(*scale);
    if (name == GL_TEXTURE_ENV_COLOR) return out.set_all(environment.color, As::normalized);
  } else if (target == GL_TEXTURE_FILTER_CONTROL && name == GL_TEXTURE_LOD_BIAS) {
    return out.set(environment.lod_bias);
  } else if (target == GL_POINT_SPRITE && name == GL_COORD_REPLACE) {
    return out.set(active_coord_replace(context) ? GL_TRUE : GL_FALSE);
  }
  context.error(GL_INVALID_ENUM, "there is no such environment parameter");
}

}  // namespace glreel::gl
