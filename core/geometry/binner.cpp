#include "core/geometry/binner.h"

#include <cmath>
#include <cstdlib>

namespace glreel::geometry {
namespace {

using raster::half_pixel;
using raster::Rect;
using raster::Shape;
using raster::subpixel_bits;
using raster::subpixels;

Rect area_of(const Viewport& viewport) {
  const auto bounded = [](std::int64_t value) {
    return static_cast<int>(clamp_to<std::int64_t>(value, 0, raster::max_image_size));
  };
  return {bounded(viewport.x), bounded(viewport.y),
          bounded(std::int64_t{viewport.x} + viewport.width),
          bounded(std::int64_t{viewport.y} + viewport.height)};
}

// The diamond-exit rule for one end of a line: the first column (or row) in the direction of travel
// whose diamond the line has yet to leave. Ties are broken by the specification's perturbation,
// here half a subpixel to the left and a quarter down.
int diamond_column(FixedPoint end, bool x_major, int direction) {
  const int x = 4 * end.x - 2, y = 4 * end.y - 1;
  const auto from_centre = [](int value) { return (value & (4 * subpixels - 1)) - 4 * half_pixel; };
  const bool in_diamond = std::abs(from_centre(x)) + std::abs(from_centre(y)) < 4 * half_pixel;
  const int along = x_major ? x : y;
  const bool has_left = !in_diamond && from_centre(along) * direction > 0;
  return (along >> (subpixel_bits + 2)) + (has_left ? direction : 0);
}

}  // namespace

Binner::Binner(raster::Scene& scene, VertexStore& store, const VertexProgram& program)
    : scene_(scene),
      store_(store),
      program_(program),
      area_(scene.drawable_area()),
      viewport_area_(area_.intersect(area_of(program.primitives.viewport))) {}

int Binner::make_program(Shape shape) {
  const PrimitiveState& state = program_.primitives;
  raster::Traits traits{.shape = shape,
                        .flat_shading = state.flat_shading || shape == Shape::point,
                        .projective = store_.projective(),
                        .layout = store_.layout()};
  if (shape == Shape::point) traits.smooth = state.point.smooth && !state.point.sprite;
  if (shape == Shape::line) traits.smooth = state.line.smooth;
  if (shape == Shape::triangle) {
    traits.smooth = state.polygon.smooth;
    traits.polygon_offset = state.polygon.offset[static_cast<int>(PolygonMode::fill)];
  }
  return scene_.program_for(traits);
}

// The lower left, lower right and upper left corners.
std::array<std::uint32_t, 3> Binner::sprite_corners(std::uint32_t vertex, int radius) {
  std::array<std::uint32_t, 3> corners{};
  for (int i = 0; i < 3; ++i) {
    const bool right = i == 1, upper = i == 2;
    corners[i] = store_.copy(vertex);
    raster::Word* const words = store_.words(corners[i]);
    words[raster::word::x] += right ? radius : -radius;
    words[raster::word::y] += upper ? radius : -radius;
    const bool t_is_one = upper == program_.primitives.point.sprite_origin_lower_left;
    const Vec4 coord{right ? 1.0F : 0.0F, t_is_one ? 1.0F : 0.0F, 0, 1};
    for (int unit = 0; unit < raster::texture_units; ++unit) {
      const int at = store_.layout().tex_coord[unit];
      if (at == 0 || !program_.units[unit].coord_replace) continue;
      std::ranges::transform(coord, words + at, raster::as_word);
    }
  }
  return corners;
}

void Binner::point(std::uint32_t vertex, Coloring coloring) {
  const PointState& state = program_.primitives.point;
  const float asked = clamp_to(store_.point_size(vertex), state.min_size, state.max_size);
  const float size = clamp_to(asked, state.smooth && !state.sprite ? 0.0F : 1.0F, max_point_size);
  const FixedPoint centre = position_of(store_.words(vertex));
  Rect bounds;
  std::array corners{vertex, vertex, vertex};
  if (state.sprite || state.smooth) {
    const int radius = round_to_int(size * half_pixel) + (state.sprite ? 0 : half_pixel);
    bounds =
        pixels_within(centre.x - radius, centre.y - radius, centre.x + radius, centre.y + radius);
    if (state.sprite) corners = sprite_corners(vertex, radius);
  } else {
    const int width = static_cast<int>(std::round(size));
    const int x = (centre.x + (1 - width) * half_pixel) >> subpixel_bits;
    const int y = (centre.y + (1 - width) * half_pixel) >> subpixel_bits;
    bounds = {x, y, x + width, y + width};
  }
  if (!program_.primitives.flat_shading) coloring.provoking_vertex = vertex;
  add(Shape::point, corners, coloring, bounds.intersect(area_), size);
}

void Binner::line(std::uint32_t from, std::uint32_t to, Coloring coloring) {
  const LineState& state = program_.primitives.line;
  const FixedPoint a = position_of(store_.words(from)), b = position_of(store_.words(to));
  if (a.x == b.x && a.y == b.y) return;
  float width = clamp_to(state.width, state.smooth ? 0.0F : 1.0F, max_line_width);
  if (!state.smooth) width = std::round(width);

  const int margin = round_to_int(width * half_pixel) + subpixels;
  const Rect reach = pixels_within(std::min(a.x, b.x) - margin, std::min(a.y, b.y) - margin,
                                   std::max(a.x, b.x) + margin, std::max(a.y, b.y) + margin)
                         .intersect(area_);
  const bool x_major = std::abs(b.x - a.x) >= std::abs(b.y - a.y);
  const int direction = (x_major ? b.x > a.x : b.y > a.y) ? 1 : -1;
  const int start = diamond_column(a, x_major, direction);
  const int length = (diamond_column(b, x_major, direction) - start) * direction;

  // The columns from `first` to before `end`, counted along the line.
  const auto draw_part = [&](int first, int end) {
    const int low = direction > 0 ? start + first : start - end + 1, high = low + end - first;
    const Rect part =
        x_major ? Rect{low, reach.y0, high, reach.y1} : Rect{reach.x0, low, reach.x1, high};
    add(Shape::line, {from, to, from}, coloring, part.intersect(reach), width);
  };
  if (state.stipple_pattern == 0xFFFF) {
    if (state.smooth) return add(Shape::line, {from, to, from}, coloring, reach, width);
    return draw_part(0, length);
  }
  int dash_start = 0;
  for (int i = 0; i < length; ++i, ++stipple_counter_) {
    if ((state.stipple_pattern >> (stipple_counter_ / state.stipple_factor % 16) & 1) != 0)
      continue;
    draw_part(dash_start, i);
    dash_start = i + 1;
  }
  draw_part(dash_start, length);
}

}  // namespace glreel::geometry
