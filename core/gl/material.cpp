#include "core/gl/material.h"

#include <algorithm>

#include "core/gl/translate.h"

namespace glreel::gl {
namespace {

// Whether that changed anything.
bool set_material_part(geometry::Material& material, GLenum part, const Vec4& value) {
  const auto set = [](auto& field, const auto& to) { return std::exchange(field, to) != to; };
  switch (part) {
    case GL_AMBIENT: return set(material.ambient, value);
    case GL_DIFFUSE: return set(material.diffuse, value);
    case GL_SPECULAR: return set(material.specular, value);
    case GL_EMISSION: return set(material.emission, value);
    case GL_SHININESS: return set(material.shininess, value[0]);
    case GL_AMBIENT_AND_DIFFUSE: {
      const bool changed = set(material.ambient, value);
      return set(material.diffuse, value) || changed;
    }
    default: return false;
  }
}

}  // namespace

void set_material(Context& context, const Step& step, std::uint32_t vertex,
                  std::vector<geometry::MaterialChange>& changes) {
  LightingGroup& lighting = context.attributes().lighting;
  const geometry::Materials before = lighting.materials;
  bool changed = false;
  for (int side = 0; side < 2; ++side) {
    if (step.subject == (side == 0 ? GL_BACK : GL_FRONT)) continue;
    if (step.parameter == GL_COLOR_INDEXES) {
      lighting.color_indexes[side] = {step.value[0], step.value[1], step.value[2]};
    }
    changed |= set_material_part(lighting.materials[side], step.parameter, step.value);
  }
  if (!changed) return;
  context.invalidate(dirty::lighting);
  if (vertex == 0 || !lighting.enabled) return;
  if (changes.empty()) changes.push_back({0, before});
  if (changes.back().first_vertex != vertex) changes.push_back({vertex});
  changes.back().materials = lighting.materials;
}

std::span<const geometry::MaterialChange> changes_before(
    std::span<const geometry::MaterialChange> changes, std::uint32_t vertex) {
  return {changes.begin(),
          std::ranges::lower_bound(changes, vertex, {}, &geometry::MaterialChange::first_vertex)};
}

void apply_color_material(Attributes& attributes) {
  const Vec4& color = attributes.current.vertex[geometry::slot::color];
  const Two<geometry::ColorMaterial> parts = color_material_of(attributes.lighting);
  for (int side = 0; side < 2; ++side) {
    geometry::Material& material = attributes.lighting.materials[side];
    if (parts[side].ambient) material.ambient = color;
    if (parts[side].diffuse) material.diffuse = color;
    if (parts[side].specular) material.specular = color;
    if (parts[side].emission) material.emission = color;
  }
}

}  // namespace glreel::gl
