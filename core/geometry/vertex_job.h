// The seam between the pipeline and vertex shading: what a vertex kernel is given, and what it
// leaves for primitive assembly.
#pragma once

#include <array>
#include <cstdint>

#include "core/geometry/batch.h"
#include "core/raster/primitive.h"

namespace glreel::geometry {

// A vertex's outcode has a bit for each boundary that it is outside of.
namespace outside {
inline constexpr int frustum_x_y_shift = 0, depth_shift = 4, guard_band_shift = 6, user_shift = 10;
inline constexpr int plane_count = user_shift + max_clip_planes;
inline constexpr std::uint32_t frustum_x_y = 0xF << frustum_x_y_shift;
inline constexpr std::uint32_t not_finite = 1 << plane_count;  // Its primitives are dropped.
}  // namespace outside

// From clip to window coordinates: x, y or z, over w, times `scale`, plus `offset`.
struct ViewportMap {
  Vec3 scale{}, offset{};
  // In clip coordinates: the four sides of the frustum, near, far, and the guard band's four sides.
  std::array<Vec4, outside::user_shift> planes{};
};

// A Light with what does not depend on the vertex worked out.
struct PreparedLight {
  Vec4 ambient, diffuse, specular;
  Vec3 position;  // A unit direction, unless `positional`.
  Vec3 halfway;   // For a directional light and a viewer at infinity.
  Vec3 spot_direction, attenuation;
  float spot_exponent, spot_cosine;
  bool positional, attenuated, is_spot, has_specular;
};

constexpr bool reflects(TexGen mode) {
  return mode == TexGen::sphere_map || mode == TexGen::reflection_map;
}

// The fixed-function vertex state, with what follows from it.
struct VertexProgram {
  Transform transform;
  Matrix modelview_projection = identity_matrix;
  std::array<float, 9> normal_matrix{};  // Row-major, with any rescaling in it.
  Lighting lighting;
  std::array<PreparedLight, max_lights> lights{};
  std::array<TexCoordUnit, raster::texture_units> units;
  std::array<bool, raster::texture_units> unit_generates{}, unit_transforms{};
  PrimitiveState primitives;
  ViewportMap viewport;
};

// Arrays with one element for each vertex of the batch, and room for `raster::max_lanes` more.
struct VertexOutputs {
  raster::Word* words = nullptr;  // `layout.size` of them for each vertex.
  std::uint32_t* outcodes = nullptr;
  std::array<float*, 4> clip{};  // x, y, z and w.
  std::array<float*, max_clip_planes> plane_distances{};
  float* point_sizes = nullptr;  // None: they are not attenuated.
};

struct VertexJob {
  const VertexProgram& program;
  const Batch& batch;
  raster::VertexLayout layout;
  bool needs_eye = false, needs_normal = false, needs_secondary_color = false;
  VertexOutputs out;

  // The vertices to shade, and their materials.
  std::uint32_t first = 0, end = 0;
  const Materials* materials = nullptr;

  // What the kernel has found so far.
  std::uint32_t any_outside = 0;
  bool projective = false;
};

// With the selected SIMD target.
void shade_vertices(VertexJob& job);

// One vertex's attribute, converted to floats.
Vec4 read_attribute(const Attribute& attribute, std::uint32_t vertex, bool normalized);

}  // namespace glreel::geometry
