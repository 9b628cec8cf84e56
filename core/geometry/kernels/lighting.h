// The lighting equation (OpenGL 2.1, section 2.14.1) for a vector of vertices.
#pragma once

#include "core/geometry/kernels/vectors.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::geometry::HWY_NAMESPACE {

struct LitColors {
  Floats4 primary;
  Floats3 secondary;
};

// A base of 0 or less gives 0, except to the power 0.
HWY_INLINE Floats raised(Floats base, float exponent) {
  if (exponent == 0) return floats(1);
  const Floats result =
      exponential2(logarithm2(clamp(base, 0x1p-100F, 0x1p100F)) * floats(exponent));
  return hn::IfThenElseZero(result > floats(0x1p-40F),
                            hn::IfThenElseZero(base > floats(0), result));
}

// What reaches a vertex from one light.
struct Incidence {
  Floats3 to_light;
  Floats strength;  // Attenuation times the spotlight's effect.
};

HWY_INLINE Incidence incidence(const PreparedLight& light, const Floats3& vertex) {
  Incidence result{floats3(light.position), floats(1)};
  if (light.positional) {
    const Floats3 offset = result.to_light - vertex;
    const Floats squared = dot(offset, offset), distance = hn::Sqrt(squared);
    result.to_light = offset * reciprocal(distance);
    if (light.attenuated) {
      const Floats3 k = floats3(light.attenuation);
      result.strength =
          at_most(floats(1) / (k.x + k.y * distance + k.z * squared), floats(0x1p60F));
    }
  }
  if (light.is_spot) {
    const Floats cosine = hn::Neg(dot(result.to_light, floats3(light.spot_direction)));
    result.strength *= hn::IfThenElseZero(cosine >= floats(light.spot_cosine),
                                          raised(cosine, light.spot_exponent));
  }
  return result;
}

// One side's sums over the lights, before the material's colours multiply them.
class SideLighting {
 public:
  HWY_INLINE SideLighting(const Material& material, const ColorMaterial& tracked, Floats3 normal)
      : normal_(normal),
        material_(material),
        tracked_(tracked),
        shines_(tracked.specular || material.specular[0] != 0 || material.specular[1] != 0 ||
                material.specular[2] != 0) {}

  [[nodiscard]] bool shines() const { return shines_; }

  HWY_INLINE void add(const PreparedLight& light, const Incidence& in, const Floats3& halfway) {
    const Floats facing = dot(normal_, in.to_light);
    diffuse_ = diffuse_ + floats3(light.diffuse) * (at_least(facing, floats(0)) * in.strength);
    if (!shines_ || !light.has_specular) return;
    const Floats highlight = raised(dot(normal_, halfway), material_.shininess) * in.strength;
    specular_ =
        specular_ + floats3(light.specular) * hn::IfThenElseZero(facing > floats(0), highlight);
  }

  [[nodiscard]] HWY_INLINE LitColors colors(const Floats3& ambient, const Floats4& color,
                                            bool separate_specular) const {
    const auto part = [&](bool is_tracked, const Vec4& own)
                          HWY_ATTR { return is_tracked ? xyz(color) : floats3(own); };
    Floats3 sum = part(tracked_.emission, material_.emission) +
                  ambient * part(tracked_.ambient, material_.ambient) +
                  diffuse_ * part(tracked_.diffuse, material_.diffuse);
    Floats3 secondary = specular_ * part(tracked_.specular, material_.specular);
    if (!separate_specular) {
      sum = sum + secondary;
      secondary = floats3(Vec3{});
    }
    const Floats alpha = tracked_.diffuse ? color.w : floats(material_.diffuse[3]);
    return {{sum.x, sum.y, sum.z, alpha}, secondary};
  }

 private:
  Floats3 normal_, diffuse_ = floats3(Vec3{}), specular_ = floats3(Vec3{});
  const Material& material_;
  const ColorMaterial& tracked_;
  bool shines_;
};

// Fills `out[0]`, and `out[1]` for the back if there are two sides.
template <bool two_sided>
HWY_INLINE void light_vertices(const VertexJob& job, const Floats3& vertex, const Floats3& normal,
                               const Floats4& color, LitColors* out) {
  const Lighting& model = job.program.lighting;
  SideLighting front((*job.materials)[0], model.color_material[0], normal);
  SideLighting back((*job.materials)[1], model.color_material[1], normal * floats(-1));
  const bool shines = front.shines() || (two_sided && back.shines());
  Floats3 to_viewer = floats3(Vec3{0, 0, 1});
  if (model.local_viewer && shines) to_viewer = normalized(vertex) * floats(-1);

  Floats3 ambient = floats3(model.model_ambient);
  for (int i = 0; i < model.light_count; ++i) {
    const PreparedLight& light = job.program.lights[i];
    const Incidence in = incidence(light, vertex);
    Floats3 halfway = floats3(light.halfway);
    if (shines && light.has_specular && (light.positional || model.local_viewer)) {
      halfway = normalized(in.to_light + to_viewer);
    }
    ambient = ambient + floats3(light.ambient) * in.strength;
    front.add(light, in, halfway);
    if constexpr (two_sided) back.add(light, in, halfway);
  }
  out[0] = front.colors(ambient, color, model.separate_specular);
  if constexpr (two_sided) out[1] = back.colors(ambient, color, model.separate_specular);
}

}  // namespace glreel::geometry::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
