// Everything that decides what becomes of a vertex and of a primitive, as plain values.
#pragma once

#include <array>
#include <cstdint>

#include "core/geometry/matrix.h"
#include "core/raster/fragment_state.h"

namespace glreel::geometry {

inline constexpr int max_lights = 8;
inline constexpr int max_clip_planes = 8;
inline constexpr float max_point_size = 255;
inline constexpr float max_line_width = 255;

struct Light {
  Vec4 ambient{}, diffuse{}, specular{};
  Vec4 position{0, 0, 1, 0};      // In eye coordinates.
  Vec3 spot_direction{0, 0, -1};  // In eye coordinates, of any length.
  float spot_exponent = 0, spot_cutoff = 180;
  Vec3 attenuation{1, 0, 0};  // Constant, linear, quadratic.
};

struct Material {
  Vec4 ambient{}, diffuse{}, specular{}, emission{};
  float shininess = 0;
};

using Materials = std::array<Material, 2>;  // Front, back.

// The parts of a material that follow the vertex colour.
struct ColorMaterial {
  bool ambient = false, diffuse = false, specular = false, emission = false;
};

struct Lighting {
  bool enabled = false;
  int light_count = 0;  // The enabled lights come first.
  std::array<Light, max_lights> lights;
  Materials materials;
  std::array<ColorMaterial, 2> color_material;
  Vec4 model_ambient{};
  bool local_viewer = false, two_sided = false, separate_specular = false;
};

enum class TexGen : std::uint8_t {
  off,
  object_linear,
  eye_linear,
  sphere_map,
  reflection_map,
  normal_map
};

struct TexCoordUnit {
  std::array<TexGen, 4> modes{};
  std::array<Vec4, 4> planes{};  // The object or the eye plane, whichever the mode reads.
  Matrix matrix = identity_matrix;
  bool coord_replace = false;
};

enum class NormalScaling : std::uint8_t { none, rescale, normalize };

struct Transform {
  Matrix modelview = identity_matrix, projection = identity_matrix;
  NormalScaling normal_scaling = NormalScaling::none;
};

enum class PolygonMode : std::uint8_t { point, line, fill };

struct Viewport {
  int x = 0, y = 0, width = 0, height = 0;
  float depth_near = 0, depth_far = 1;
};

struct PointState {
  float size = 1, min_size = 0, max_size = max_point_size;
  Vec3 attenuation{1, 0, 0};
  bool smooth = false, sprite = false, sprite_origin_lower_left = false;
};

struct LineState {
  float width = 1;
  bool smooth = false;
  std::uint16_t stipple_pattern = 0xFFFF;  // All ones while stippling is off.
  int stipple_factor = 1;
};

struct PolygonState {
  bool front_is_ccw = true, cull_front = false, cull_back = false, smooth = false;
  PolygonMode front_mode = PolygonMode::fill, back_mode = PolygonMode::fill;
  std::array<bool, 3> offset{};  // Indexed by PolygonMode.
};

struct PrimitiveState {
  Viewport viewport;
  int clip_plane_count = 0;  // The enabled planes come first, in eye coordinates.
  std::array<Vec4, max_clip_planes> clip_planes{};
  bool flat_shading = false;
  bool fog_from_coordinate = false;  // Otherwise from the distance to the eye.
  PointState point;
  LineState line;
  PolygonState polygon;
};

}  // namespace glreel::geometry
