// Primitive assembly: walks a batch's runs, then clips, culls and applies the polygon mode. What
// is left goes to the binner, or to a sink for selection and feedback.
#pragma once

#include <cstdint>

#include "core/geometry/binner.h"
#include "core/geometry/clip.h"

namespace glreel::geometry {

// Memory that is kept from one draw to the next.
struct AssemblyScratch {
  Polygon polygon, clipped;
  std::vector<WindowVertex> reported;
};

class Assembler {
 public:
  // Give either a binner or a sink.
  Assembler(const Batch& batch, const VertexProgram& program, VertexStore& store,
            AssemblyScratch& scratch, Binner* binner, PrimitiveSink* sink);

  void assemble(const Run& run);

 private:
  template <typename VertexAt>
  void points_or_lines(const Run& run, VertexAt at);
  template <typename VertexAt>
  void filled_triangles(const Run& run, VertexAt at);
  template <typename VertexAt>
  void whole_polygons(const Run& run, VertexAt at);

  void point(std::uint32_t vertex);
  void line(std::uint32_t from, std::uint32_t to, bool resets_stipple);
  void triangle(std::uint32_t a, std::uint32_t b, std::uint32_t c, std::uint32_t provoking);
  void clipped_triangle(std::uint32_t a, std::uint32_t b, std::uint32_t c, std::uint32_t provoking);

  // These work on `scratch_.polygon`.
  void polygon(std::uint32_t provoking, std::uint32_t clipping_planes);
  void fill(Coloring coloring);
  void outline(PolygonMode mode, Coloring coloring);
  void offset_depth();

  void emit_point(std::uint32_t vertex, Coloring coloring);
  void emit_line(std::uint32_t from, std::uint32_t to, Coloring coloring, bool resets_stipple);
  [[nodiscard]] WindowVertex report(std::uint32_t vertex, Coloring coloring) const;
  [[nodiscard]] FixedPoint position(std::uint32_t vertex) const {
    return position_of(store_.words(vertex));
  }

  const Batch& batch_;
  const PrimitiveState& state_;
  VertexStore& store_;
  AssemblyScratch& scratch_;
  Binner* binner_;
  PrimitiveSink* sink_;
  // Indexed by whether the corners go counter-clockwise.
  std::array<bool, 2> culled_{}, back_colors_{};
  std::array<PolygonMode, 2> modes_{};
};

}  // namespace glreel::geometry
