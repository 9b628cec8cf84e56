// Clipping of lines and polygons (OpenGL 2.1, section 2.12). A new vertex is always found from the
// inside end of its edge, so primitives that share the edge get the very same one.
#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry/vertex_store.h"

namespace glreel::geometry {

struct Corner {
  std::uint32_t vertex;
  bool starts_boundary;  // The edge flag.
};

using Polygon = std::vector<Corner>;

// `planes` is a set of outcode bits. False if nothing is left.
bool clip_line(VertexStore& store, std::uint32_t& from, std::uint32_t& to, std::uint32_t planes);
bool clip_polygon(VertexStore& store, Polygon& polygon, Polygon& scratch, std::uint32_t planes);

}  // namespace glreel::geometry
