// From a primitive's vertices to its edge functions and gradients.
#pragma once

#include <cmath>
#include <cstdlib>

#include "core/raster/kernels/block.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {

struct Point {
  std::int32_t x, y;
};

HWY_INLINE Point position(const Word* vertex) {
  return {static_cast<std::int32_t>(vertex[word::x]), static_cast<std::int32_t>(vertex[word::y])};
}

// The pixel (x, y) of the tile is inside where `at_origin + x * step_x + y * step_y >= 0`.
struct Edge {
  std::int32_t at_origin = 0, step_x = 0, step_y = 0;
};

// The inside is to the left, widened by `margin` times the edge's extent in x plus that in y.
// A centre exactly on an edge belongs to the primitive if the edge is a left or a bottom one.
HWY_INLINE Edge make_edge(Point from, Point to, const Rect& tile, int margin = 0) {
  const std::int64_t step_x = from.y - to.y, step_y = to.x - from.x;
  const bool inclusive = step_x > 0 || (step_x == 0 && step_y > 0);
  const std::int64_t value = step_x * (tile.x0 * subpixels + half_pixel - from.x) +
                             step_y * (tile.y0 * subpixels + half_pixel - from.y) +
                             margin * (std::abs(step_x) + std::abs(step_y)) - (inclusive ? 0 : 1);
  // Beyond this the sign is the same all over the tile.
  constexpr std::int64_t far = 1 << 30;
  return {static_cast<std::int32_t>(clamp_to(value >> subpixel_bits, -far, far)),
          static_cast<std::int32_t>(step_x), static_cast<std::int32_t>(step_y)};
}

HWY_INLINE void triangle_edges(const Setup& setup, const Rect& tile, bool smooth, Edge* edges) {
  const Point a = position(setup.vertices[0]), b = position(setup.vertices[1]),
              c = position(setup.vertices[2]);
  if (HWY_UNLIKELY(smooth)) {
    const int boundary = setup.primitive->boundary_edges;
    edges[0] = make_edge(a, b, tile, (boundary & 1) * half_pixel);
    edges[1] = make_edge(b, c, tile, (boundary >> 1 & 1) * half_pixel);
    edges[2] = make_edge(c, a, tile, (boundary >> 2 & 1) * half_pixel);
    return;
  }
  edges[0] = make_edge(a, b, tile);
  edges[1] = make_edge(b, c, tile);
  edges[2] = make_edge(c, a, tile);
}

// Two edges, the line's width apart along its minor axis. A smooth line gets more than enough, and
// the antialiasing stage trims it.
HWY_INLINE void line_edges(const Setup& setup, const Rect& tile, bool smooth, Edge* edges) {
  const Point a = position(setup.vertices[0]), b = position(setup.vertices[1]);
  const float width = setup.primitive->size;
  const int reach = static_cast<int>((smooth ? (width + 1) * 1.5F : width) * half_pixel);
  const bool x_major = std::abs(b.x - a.x) >= std::abs(b.y - a.y);
  const Point left =
      x_major ? Point{0, b.x > a.x ? reach : -reach} : Point{b.y > a.y ? -reach : reach, 0};
  edges[0] = make_edge({a.x - left.x, a.y - left.y}, {b.x - left.x, b.y - left.y}, tile);
  edges[1] = make_edge({b.x + left.x, b.y + left.y}, {a.x + left.x, a.y + left.y}, tile);
}

HWY_INLINE void weight_gradients(Setup& setup, Shape shape) {
  const Point a = position(setup.vertices[0]), b = position(setup.vertices[1]),
              c = position(setup.vertices[2]);
  const std::int64_t x1 = b.x - a.x, y1 = b.y - a.y, x2 = c.x - a.x, y2 = c.y - a.y;
  const std::int64_t divisor = shape == Shape::line ? x1 * x1 + y1 * y1 : x1 * y2 - x2 * y1;
  const float scale = divisor == 0 ? 0 : subpixels / static_cast<float>(divisor);
  const auto scaled = [scale](std::int64_t x, std::int64_t y) {
    return Gradient{static_cast<float>(x) * scale, static_cast<float>(y) * scale};
  };
  if (shape == Shape::line) {
    setup.weight1 = scaled(x1, y1);
    setup.weight2 = {0, 0};
  } else {
    setup.weight1 = scaled(y2, -x2);
    setup.weight2 = scaled(-y1, x1);
  }
}

HWY_INLINE void depth_plane(Setup& setup, const Program& program) {
  constexpr float units = depth_max;
  const float first = as_float(setup.vertices[0][word::z]);
  const float to_second = (as_float(setup.vertices[1][word::z]) - first) * units;
  const float to_third = (as_float(setup.vertices[2][word::z]) - first) * units;
  setup.depth = first * units;
  setup.depth_slope = {to_second * setup.weight1.x + to_third * setup.weight2.x,
                       to_second * setup.weight1.y + to_third * setup.weight2.y};
  if (program.traits.polygon_offset) {
    const float slope = std::max(std::abs(setup.depth_slope.x), std::abs(setup.depth_slope.y));
    setup.depth += polygon_offset(*program.state, slope);
  }
}

HWY_INLINE void make_setup(Setup& setup, const Primitive& primitive, const Program& program,
                           const Word* words) {
  setup.primitive = &primitive;
  const Word* const colors = words + (primitive.back_colors ? word::back_color : word::color);
  const bool flat = program.traits.flat_shading;
#pragma GCC unroll 3
  for (int i = 0; i < 3; ++i) {
    setup.vertices[i] = words + primitive.vertices[i];
    setup.colors[i] = colors + (flat ? primitive.provoking_vertex : primitive.vertices[i]);
    setup.inverse_w[i] = as_float(setup.vertices[i][word::inverse_w]);
  }
  const auto differs = [&](int i) {
    return (setup.colors[0][0] ^ setup.colors[i][0]) | (setup.colors[0][1] ^ setup.colors[i][1]);
  };
  setup.one_color = program.fast_paths && (differs(1) | differs(2)) == 0;
  weight_gradients(setup, program.traits.shape);
  depth_plane(setup, program);
}

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
