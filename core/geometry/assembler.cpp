#include "core/geometry/assembler.h"

#include <cmath>

namespace glreel::geometry {
namespace {

// A filled triangle is not cut at the sides of the view volume, but only at the guard band.
constexpr std::uint32_t all_planes = outside::not_finite - 1;
constexpr std::uint32_t planes_for_filling = all_planes & ~outside::frustum_x_y;

// Given the outcode bits that all of a primitive's vertices have, and those that any has.
bool is_dropped(std::uint32_t in_all, std::uint32_t in_any) {
  return in_all != 0 || (in_any & outside::not_finite) != 0;
}

}  // namespace

Assembler::Assembler(const Batch& batch, const VertexProgram& program, VertexStore& store,
                     AssemblyScratch& scratch, Binner* binner, PrimitiveSink* sink)
    : batch_(batch),
      state_(program.primitives),
      store_(store),
      scratch_(scratch),
      binner_(binner),
      sink_(sink) {
  const PolygonState& polygon = state_.polygon;
  for (const bool counter_clockwise : {false, true}) {
    const bool front = counter_clockwise == polygon.front_is_ccw;
    culled_[counter_clockwise] = front ? polygon.cull_front : polygon.cull_back;
    modes_[counter_clockwise] = front ? polygon.front_mode : polygon.back_mode;
    back_colors_[counter_clockwise] =
        !front && program.lighting.enabled && program.lighting.two_sided;
  }
}

void Assembler::assemble(const Run& run) {
  const auto fills = [&](int facing) {
    return culled_[facing] || modes_[facing] == PolygonMode::fill;
  };
  const bool only_fills = !sink_ && !state_.polygon.smooth && fills(0) && fills(1);
  const auto walk = [&](auto at) {
    if (run.mode < Mode::triangles) return points_or_lines(run, at);
    if (only_fills) return filled_triangles(run, at);
    whole_polygons(run, at);
  };
  if (batch_.indices.empty()) {
    walk([first = run.first](std::uint32_t i) { return first + i; });
  } else {
    walk([indices = batch_.indices.data() + run.first](std::uint32_t i) { return indices[i]; });
  }
}

template <typename VertexAt>
void Assembler::points_or_lines(const Run& run, VertexAt at) {
  if (run.mode == Mode::points) {
    for (std::uint32_t i = 0; i < run.count; ++i) point(at(i));
    return;
  }
  const bool separate = run.mode == Mode::lines;
  for (std::uint32_t i = 1; i < run.count; i += separate ? 2 : 1) {
    line(at(i - 1), at(i), separate || i == 1);
  }
  if (run.mode == Mode::line_loop && run.count > 1) line(at(run.count - 1), at(0), false);
}

[[gnu::always_inline]] inline void Assembler::triangle(std::uint32_t a, std::uint32_t b,
                                                       std::uint32_t c, std::uint32_t provoking) {
  if (store_.any_outside() != 0) {
    const std::uint32_t p = store_.outcode(a), q = store_.outcode(b), r = store_.outcode(c);
    if ((p & q & r) != 0) return;
    if (((p | q | r) & ~outside::frustum_x_y) != 0) return clipped_triangle(a, b, c, provoking);
  }
  const std::int64_t area = signed_area(position(a), position(b), position(c));
  const bool counter_clockwise = area > 0;
  if (area == 0 || culled_[counter_clockwise]) return;
  binner_->triangle(a, counter_clockwise ? b : c, counter_clockwise ? c : b,
                    {provoking, back_colors_[counter_clockwise]});
}

// Quads are cut along the same diagonal as in Mesa, which shows when they are not flat.
template <typename VertexAt>
void Assembler::filled_triangles(const Run& run, VertexAt at) {
  const Mode mode = run.mode;
  const std::uint32_t count = run.count;
  if (mode == Mode::triangles) {
    for (std::uint32_t i = 2; i < count; i += 3) triangle(at(i - 2), at(i - 1), at(i), at(i));
  } else if (mode == Mode::triangle_strip) {
    for (std::uint32_t i = 2; i < count; ++i) {
      triangle(at(i - 2 + i % 2), at(i - 1 - i % 2), at(i), at(i));
    }
  } else if (mode == Mode::triangle_fan || mode == Mode::polygon) {
    for (std::uint32_t i = 2; i < count; ++i) {
      triangle(at(0), at(i - 1), at(i), at(mode == Mode::polygon ? 0 : i));
    }
  } else {
    const bool strip = mode == Mode::quad_strip;
    for (std::uint32_t i = 3; i < count; i += strip ? 2 : 4) {
      triangle(at(strip ? i - 1 : i - 3), at(strip ? i - 3 : i - 2), at(i), at(i));
      triangle(at(strip ? i - 3 : i - 2), at(strip ? i - 2 : i - 1), at(i), at(i));
    }
  }
}

template <typename VertexAt>
void Assembler::whole_polygons(const Run& run, VertexAt at) {
  const Mode mode = run.mode;
  const bool has_edge_flags =
      mode == Mode::triangles || mode == Mode::quads || mode == Mode::polygon;
  const auto add_corner = [&](std::uint32_t i) {
    const std::uint32_t vertex = at(i);
    const bool boundary = !has_edge_flags ||
                          read_attribute(batch_.attributes[slot::edge_flag], vertex, false)[0] != 0;
    scratch_.polygon.push_back({vertex, boundary});
  };
  const auto make = [&](std::initializer_list<std::uint32_t> corners, std::uint32_t provoking) {
    scratch_.polygon.clear();
    for (const std::uint32_t i : corners) add_corner(i);
    polygon(at(provoking), all_planes);
  };
  if (mode == Mode::polygon && run.count >= 3) {
    scratch_.polygon.clear();
    for (std::uint32_t i = 0; i < run.count; ++i) add_corner(i);
    return polygon(at(0), all_planes);
  }
  for (std::uint32_t i = 2; i < run.count; ++i) {
    if (mode == Mode::triangles && i % 3 == 2) make({i - 2, i - 1, i}, i);
    if (mode == Mode::triangle_strip) make({i - 2 + i % 2, i - 1 - i % 2, i}, i);
    if (mode == Mode::triangle_fan) make({0, i - 1, i}, i);
    if (mode == Mode::quads && i % 4 == 3) make({i - 3, i - 2, i - 1, i}, i);
    if (mode == Mode::quad_strip && i % 2 == 1) make({i - 3, i - 2, i, i - 1}, i);
  }
}

void Assembler::point(std::uint32_t vertex) {
  if (store_.outcode(vertex) == 0) emit_point(vertex, {vertex});
}

void Assembler::line(std::uint32_t from, std::uint32_t to, bool resets_stipple) {
  if (resets_stipple && binner_) binner_->reset_stipple();
  const std::uint32_t p = store_.outcode(from), q = store_.outcode(to), provoking = to;
  if (is_dropped(p & q, p | q) || ((p | q) != 0 && !clip_line(store_, from, to, p | q))) return;
  emit_line(from, to, {provoking}, resets_stipple);
}

void Assembler::clipped_triangle(std::uint32_t a, std::uint32_t b, std::uint32_t c,
                                 std::uint32_t provoking) {
  scratch_.polygon.assign({{a, true}, {b, true}, {c, true}});
  polygon(provoking, planes_for_filling);
}

void Assembler::polygon(std::uint32_t provoking, std::uint32_t clipping_planes) {
  Polygon& corners = scratch_.polygon;
  std::uint32_t in_all = ~0U, in_any = 0;
  for (const Corner& corner : corners) {
    in_all &= store_.outcode(corner.vertex);
    in_any |= store_.outcode(corner.vertex);
  }
  if (is_dropped(in_all, in_any)) return;
  if (!clip_polygon(store_, corners, scratch_.clipped, in_any & clipping_planes)) return;

  double area = 0;
  for (std::size_t i = 2; i < corners.size(); ++i) {
    area += static_cast<double>(signed_area(
        position(corners[0].vertex), position(corners[i - 1].vertex), position(corners[i].vertex)));
  }
  const bool counter_clockwise = area > 0;
  if (culled_[counter_clockwise]) return;
  const Coloring coloring{provoking, back_colors_[counter_clockwise]};
  const PolygonMode mode = modes_[counter_clockwise];
  if (mode == PolygonMode::fill) return fill(coloring);
  if (binner_ && state_.polygon.offset[static_cast<int>(mode)]) offset_depth();
  outline(mode, coloring);
}

void Assembler::fill(Coloring coloring) {
  const Polygon& corners = scratch_.polygon;
  if (sink_) {
    scratch_.reported.clear();
    for (const Corner& corner : corners)
      scratch_.reported.push_back(report(corner.vertex, coloring));
    return sink_->polygon(scratch_.reported);
  }
  for (std::size_t i = 2; i < corners.size(); ++i) {
    const std::uint32_t a = corners[0].vertex, b = corners[i - 1].vertex, c = corners[i].vertex;
    const std::int64_t area = signed_area(position(a), position(b), position(c));
    const bool smooth = state_.polygon.smooth;
    const int ab = smooth && i == 2, bc = smooth, ca = smooth && i + 1 == corners.size();
    if (area > 0) binner_->triangle(a, b, c, coloring, ab | bc << 1 | ca << 2);
    if (area < 0) binner_->triangle(a, c, b, coloring, ca | bc << 1 | ab << 2);
  }
}

void Assembler::outline(PolygonMode mode, Coloring coloring) {
  const Polygon& corners = scratch_.polygon;
  if (binner_) binner_->reset_stipple();
  bool is_first = true;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    if (!corners[i].starts_boundary) continue;
    if (mode == PolygonMode::point) {
      emit_point(corners[i].vertex, coloring);
    } else {
      emit_line(corners[i].vertex, corners[(i + 1) % corners.size()].vertex, coloring, is_first);
    }
    is_first = false;
  }
}

// An outline has the offset of the polygon's plane, so its vertices are moved before they are used.
void Assembler::offset_depth() {
  Polygon& corners = scratch_.polygon;
  const auto depth = [&](std::size_t i) -> double {
    return raster::as_float(store_.words(corners[i].vertex)[raster::word::z]);
  };
  // The plane's normal, by Newell's method.
  double x = 0, y = 0, z = 0;
  for (std::size_t i = 0, previous = corners.size() - 1; i < corners.size(); previous = i++) {
    const FixedPoint p = position(corners[previous].vertex), q = position(corners[i].vertex);
    x += (p.y - q.y) * (depth(previous) + depth(i));
    y += (depth(previous) - depth(i)) * (p.x + q.x);
    z += static_cast<double>(p.x - q.x) * (p.y + q.y);
  }
  const double slope =
      z == 0 ? 0 : std::max(std::abs(x), std::abs(y)) / std::abs(z) * raster::subpixels;
  const float offset =
      polygon_offset(binner_->fragment_state(), static_cast<float>(slope * raster::depth_max));
  for (std::size_t i = 0; i < corners.size(); ++i) {
    corners[i].vertex = store_.copy(corners[i].vertex);
    store_.words(corners[i].vertex)[raster::word::z] =
        raster::as_word(static_cast<float>(depth(i) + offset / raster::depth_max));
  }
}

void Assembler::emit_point(std::uint32_t vertex, Coloring coloring) {
  if (binner_) return binner_->point(vertex, coloring);
  sink_->point(report(vertex, coloring));
}

void Assembler::emit_line(std::uint32_t from, std::uint32_t to, Coloring coloring,
                          bool resets_stipple) {
  if (binner_) return binner_->line(from, to, coloring);
  sink_->line(report(from, coloring), report(to, coloring), resets_stipple);
}

WindowVertex Assembler::report(std::uint32_t vertex, Coloring coloring) const {
  return store_.report(vertex, state_.flat_shading ? coloring.provoking_vertex : vertex,
                       coloring.back);
}

}  // namespace glreel::geometry
