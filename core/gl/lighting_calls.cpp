#include "core/gl/lighting_calls.h"

#include "core/gl/list_compiler.h"
#include "core/gl/material.h"
#include "core/gl/query.h"

namespace glreel::gl {
namespace {

constexpr float max_exponent = 128;

// Null, with the error, if there is none.
Light* find_light(Context& context, GLenum which) {
  const GLenum index = which - GL_LIGHT0;
  if (index >= geometry::max_lights) return context.error<Light*>(GL_INVALID_ENUM, "no such light");
  return &context.attributes().lighting.lights[index];
}

void set_light_vector(Context& context, Light& light, GLenum name, const Values& values) {
  const Matrix& modelview = context.state().matrices.modelview.back();
  switch (name) {
    case GL_AMBIENT: return context.change(light.ambient, values.color(), dirty::lighting);
    case GL_DIFFUSE: return context.change(light.diffuse, values.color(), dirty::lighting);
    case GL_SPECULAR: return context.change(light.specular, values.color(), dirty::lighting);
    case GL_POSITION:
      return context.change(light.position, transform(modelview, values.vec4()), dirty::lighting);
    case GL_SPOT_DIRECTION: {
      const Vec4 eye = transform(modelview, {values.real(0), values.real(1), values.real(2), 0});
      return context.change(light.spot_direction, {eye[0], eye[1], eye[2]}, dirty::lighting);
    }
    default: return context.error(GL_INVALID_ENUM, "no such light parameter");
  }
}

bool is_material_color(GLenum name) {
  return is_one_of(name,
                   {GL_AMBIENT, GL_DIFFUSE, GL_AMBIENT_AND_DIFFUSE, GL_SPECULAR, GL_EMISSION});
}

}  // namespace

void light(Context& context, GLenum which, GLenum name, const Values& values) {
  Light* found = find_light(context, which);
  if (found == nullptr) return;
  const auto set = [&](float& field, float most, float special = 0) {
    const float value = values.real();
    if ((value >= 0 && value <= most) || value == special)
      return context.change(field, value, dirty::lighting);
    context.error(GL_INVALID_VALUE, "the light parameter is out of range");
  };
  constexpr float unlimited = std::numeric_limits<float>::infinity();
  switch (name) {
    case GL_SPOT_EXPONENT: return set(found->spot_exponent, max_exponent);
    case GL_SPOT_CUTOFF: return set(found->spot_cutoff, 90, 180);
    case GL_CONSTANT_ATTENUATION: return set(found->constant_attenuation, unlimited);
    case GL_LINEAR_ATTENUATION: return set(found->linear_attenuation, unlimited);
    case GL_QUADRATIC_ATTENUATION: return set(found->quadratic_attenuation, unlimited);
    default:
      if (values.is_scalar())
        return context.error(GL_INVALID_ENUM, "no such light parameter of one value");
      return set_light_vector(context, *found, name, values);
  }
}

void get_light(Context& context, GLenum which, GLenum name, const Outputs& out) {
  const Light* found = find_light(context, which);
  if (found != nullptr && !answer_field(*found, name, out)) {
    context.error(GL_INVALID_ENUM, "no such light parameter");
  }
}

void light_model(Context& context, GLenum name, const Values& values) {
  LightingGroup& lighting = context.attributes().lighting;
  if (name == GL_LIGHT_MODEL_AMBIENT) {
    context.change(lighting.model_ambient, values.color(), dirty::lighting);
  } else if (name == GL_LIGHT_MODEL_LOCAL_VIEWER) {
    context.change(lighting.local_viewer, values.boolean(), dirty::lighting);
  } else if (name == GL_LIGHT_MODEL_TWO_SIDE) {
    context.change(lighting.two_side, values.boolean(), dirty::lighting);
  } else if (name != GL_LIGHT_MODEL_COLOR_CONTROL) {
    context.error(GL_INVALID_ENUM, "no such light model parameter");
  } else if (is_one_of(values.enumerant(), {GL_SINGLE_COLOR, GL_SEPARATE_SPECULAR_COLOR})) {
    context.change(lighting.color_control, values.enumerant(), dirty::lighting | dirty::fragment);
  } else {
    context.error(GL_INVALID_ENUM, "no such colour control");
  }
}

void material(Context& context, GLenum face, GLenum name, const Values& values) {
  if (!is_face(face)) return issue_error(context, GL_INVALID_ENUM, "no such face");
  Step step{StepKind::material, face, name};
  if (name == GL_SHININESS) {
    step.value = {values.real()};
    if (!(values.real() >= 0 && values.real() <= max_exponent)) {
      return issue_error(context, GL_INVALID_VALUE, "the shininess is not between 0 and 128");
    }
  } else if (name == GL_COLOR_INDEXES) {
    step.value = {values.real(0), values.real(1), values.real(2)};
  } else if (is_material_color(name)) {
    step.value = values.color();
  } else {
    return issue_error(context, GL_INVALID_ENUM, "no such material parameter");
  }
  issue(context, step);
}

void get_material(Context& context, GLenum face, GLenum name, const Outputs& out) {
  if (face != GL_FRONT && face != GL_BACK) return context.error(GL_INVALID_ENUM, "no such face");
  apply_color_material(context.attributes());
  const LightingGroup& lighting = context.attributes().lighting;
  const int side = face == GL_FRONT ? 0 : 1;
  if (name == GL_COLOR_INDEXES) return out.set_all(lighting.color_indexes[side]);
  if (!answer_field(lighting.materials[side], name, out)) {
    context.error(GL_INVALID_ENUM, "no such material parameter");
  }
}

void color_material(Context& context, GLenum face, GLenum part) {
  if (!is_face(face)) return context.error(GL_INVALID_ENUM, "no such face");
  if (!is_material_color(part)) return context.error(GL_INVALID_ENUM, "no such material colour");
  apply_color_material(context.attributes());
  LightingGroup& lighting = context.attributes().lighting;
  context.change(lighting.color_material_face, face, dirty::lighting);
  context.change(lighting.color_material_parameter, part, dirty::lighting);
}

void shade_model(Context& context, GLenum model) {
  if (model != GL_FLAT && model != GL_SMOOTH)
    return context.error(GL_INVALID_ENUM, "no such shade model");
  context.change(context.attributes().lighting.shade_model, model, dirty::primitive);
}

}  // namespace glreel::gl
