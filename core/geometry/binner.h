// Turns clipped points, lines and triangles into the renderer's primitives: finds the pixels that
// each may touch (OpenGL 2.1, sections 3.3 to 3.5) and adds it to the scene.
#pragma once

#include <algorithm>
#include <cstdint>

#include "core/geometry/vertex_store.h"
#include "core/raster/scene.h"

namespace glreel::geometry {

struct FixedPoint {
  std::int32_t x, y;
};

inline FixedPoint position_of(const raster::Word* vertex) {
  return {static_cast<std::int32_t>(vertex[raster::word::x]),
          static_cast<std::int32_t>(vertex[raster::word::y])};
}

// Twice the area; positive if the corners go counter-clockwise.
inline std::int64_t signed_area(FixedPoint a, FixedPoint b, FixedPoint c) {
  return std::int64_t{b.x - a.x} * (c.y - a.y) - std::int64_t{c.x - a.x} * (b.y - a.y);
}

// Whose colours a primitive has.
struct Coloring {
  std::uint32_t provoking_vertex;
  bool back = false;
};

class Binner {
 public:
  Binner(raster::Scene& scene, VertexStore& store, const VertexProgram& program);

  void point(std::uint32_t vertex, Coloring coloring);
  void line(std::uint32_t from, std::uint32_t to, Coloring coloring);
  void reset_stipple() { stipple_counter_ = 0; }

  // Counter-clockwise. `boundary_edges` is 0 unless polygons are smooth.
  void triangle(std::uint32_t a, std::uint32_t b, std::uint32_t c, Coloring coloring,
                std::uint8_t boundary_edges = 0) {
    const FixedPoint p = position_of(store_.words(a)), q = position_of(store_.words(b)),
                     r = position_of(store_.words(c));
    const int margin = boundary_edges != 0 ? raster::subpixels : 0;
    const raster::Rect bounds =
        pixels_within(std::min({p.x, q.x, r.x}) - margin, std::min({p.y, q.y, r.y}) - margin,
                      std::max({p.x, q.x, r.x}) + margin, std::max({p.y, q.y, r.y}) + margin);
    add(raster::Shape::triangle, {a, b, c}, coloring, bounds.intersect(viewport_area_), 0,
        boundary_edges);
  }

  [[nodiscard]] const raster::FragmentState& fragment_state() const { return scene_.state(); }

 private:
  // Those whose centres are in a fixed-point box, with its left and bottom sides.
  static raster::Rect pixels_within(int x0, int y0, int x1, int y1) {
    using raster::first_pixel_from;
    return {first_pixel_from(x0), first_pixel_from(y0), first_pixel_from(x1), first_pixel_from(y1)};
  }

  void add(raster::Shape shape, std::array<std::uint32_t, 3> vertices, Coloring coloring,
           const raster::Rect& bounds, float size, std::uint8_t boundary_edges = 0) {
    if (bounds.empty()) return;
    int& program = programs_[static_cast<int>(shape)];
    if (program < 0) program = make_program(shape);
    raster::Primitive primitive{.vertices = {store_.offset(vertices[0]), store_.offset(vertices[1]),
                                             store_.offset(vertices[2])},
                                .provoking_vertex = store_.offset(coloring.provoking_vertex),
                                .size = size,
                                .program = static_cast<std::uint16_t>(program),
                                .back_colors = coloring.back,
                                .boundary_edges = boundary_edges};
    set_bounds(primitive, bounds);
    scene_.add(primitive);
  }

  int make_program(raster::Shape shape);
  std::array<std::uint32_t, 3> sprite_corners(std::uint32_t vertex, int radius);

  raster::Scene& scene_;
  VertexStore& store_;
  const VertexProgram& program_;
  const raster::Rect area_;
  // The guard band lets triangles reach outside the viewport, so they are held to it here.
  const raster::Rect viewport_area_;
  std::array<int, raster::shape_count> programs_{-1, -1, -1, -1};
  std::uint32_t stipple_counter_ = 0;
};

}  // namespace glreel::geometry
