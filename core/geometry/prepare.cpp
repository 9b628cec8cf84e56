#include "core/geometry/prepare.h"

#include <cmath>

namespace glreel::geometry {
namespace {

float dot(const Vec3& a, const Vec3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Vec3 divided(const Vec3& v, float divisor) {
  return divisor == 0 ? v : Vec3{v[0] / divisor, v[1] / divisor, v[2] / divisor};
}

Vec3 unit_vector(const Vec3& v) { return divided(v, std::sqrt(dot(v, v))); }

}  // namespace

PreparedLight prepare_light(const Light& light) {
  const Vec3 position{light.position[0], light.position[1], light.position[2]};
  PreparedLight prepared{.ambient = light.ambient,
                         .diffuse = light.diffuse,
                         .specular = light.specular,
                         .spot_direction = unit_vector(light.spot_direction),
                         .attenuation = light.attenuation,
                         .spot_exponent = light.spot_exponent,
                         .positional = light.position[3] != 0,
                         .is_spot = light.spot_cutoff != 180};
  prepared.position =
      prepared.positional ? divided(position, light.position[3]) : unit_vector(position);
  prepared.halfway =
      unit_vector({prepared.position[0], prepared.position[1], prepared.position[2] + 1});
  prepared.attenuated = prepared.positional && light.attenuation != Vec3{1, 0, 0};
  prepared.has_specular =
      light.specular[0] != 0 || light.specular[1] != 0 || light.specular[2] != 0;
  if (prepared.is_spot) {
    prepared.spot_cosine = static_cast<float>(sine_cosine_of_degrees(light.spot_cutoff).cosine);
  }
  return prepared;
}

ViewportMap prepare_viewport(const Viewport& viewport) {
  ViewportMap map;
  map.scale = {static_cast<float>(viewport.width) / 2, static_cast<float>(viewport.height) / 2,
               (viewport.depth_far - viewport.depth_near) / 2};
  map.offset = {static_cast<float>(viewport.x) + map.scale[0],
                static_cast<float>(viewport.y) + map.scale[1],
                (viewport.depth_far + viewport.depth_near) / 2};
  for (int side = 0; side < 6; ++side) {
    const int axis = side / 2;
    const float sign = side % 2 == 0 ? 1 : -1;
    map.planes[side][axis] = sign;
    map.planes[side][3] = 1;
    if (axis == 2) continue;
    Vec4& guard = map.planes[outside::guard_band_shift + side];
    guard[axis] = sign * map.scale[axis];
    guard[3] = raster::guard_band + sign * map.offset[axis];
  }
  return map;
}

// The inverse transpose of the modelview matrix's upper left corner (section 2.11.3).
std::array<float, 9> prepare_normal_matrix(const Transform& transform) {
  const Matrix& m = transform.modelview;
  const Vec3 x{m[0], m[1], m[2]}, y{m[4], m[5], m[6]}, z{m[8], m[9], m[10]};
  const std::array columns{cross(y, z), cross(z, x), cross(x, y)};
  const float determinant = dot(x, columns[0]);
  if (determinant == 0) return {1, 0, 0, 0, 1, 0, 0, 0, 1};
  float scale = 1 / determinant;
  if (transform.normal_scaling == NormalScaling::rescale) {
    const Vec3 last_column = divided(columns[2], determinant);
    scale /= std::sqrt(dot(last_column, last_column));
  }
  std::array<float, 9> result{};
  for (int i = 0; i < 9; ++i) result[i] = columns[i % 3][i / 3] * scale;
  return result;
}

}  // namespace glreel::geometry
