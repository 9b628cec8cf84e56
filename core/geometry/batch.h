// What one draw hands to the pipeline: vertex arrays, and the primitives made of them. The caller
// has checked every size and index.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "core/geometry/vertex_state.h"

namespace glreel::geometry {

// In the order of GL_POINTS to GL_POLYGON.
enum class Mode : std::uint8_t {
  points,
  lines,
  line_loop,
  line_strip,
  triangles,
  triangle_strip,
  triangle_fan,
  quads,
  quad_strip,
  polygon
};

enum class ComponentType : std::uint8_t { i8, u8, i16, u16, i32, u32, f32, f64 };

// Indices into Batch::attributes.
namespace slot {
inline constexpr int position = 0, normal = 1, color = 2, secondary_color = 3, fog_coord = 4,
                     edge_flag = 5, tex_coord0 = 6, count = tex_coord0 + raster::texture_units;
}  // namespace slot

// Missing components come from (0, 0, 0, 1). Integer normals and colours are normalized.
// Only the bytes of the components are read, at any alignment.
struct Attribute {
  const std::byte* data = nullptr;  // Of vertex 0. Every attribute has data.
  std::uint32_t stride = 0;         // 0: the same value for all vertices.
  ComponentType type = ComponentType::f32;
  std::uint8_t size = 4;
};

// One glBegin to glEnd: `count` consecutive vertices, or indices if the batch has any.
// Vertices that do not complete a primitive are ignored.
struct Run {
  Mode mode = Mode::triangles;
  std::uint32_t first = 0, count = 0;
};

// From this vertex on, these replace Lighting::materials, for this batch only.
struct MaterialChange {
  std::uint32_t first_vertex = 0;
  Materials materials;
};

struct Batch {
  std::array<Attribute, slot::count> attributes;
  std::uint32_t vertex_count = 0;          // All of them are transformed.
  std::span<const std::uint32_t> indices;  // Each less than vertex_count.
  std::span<const Run> runs;
  std::span<const MaterialChange> material_changes;  // In ascending order.
};

inline constexpr std::uint32_t max_batch_vertices = 1 << 24;

}  // namespace glreel::geometry
