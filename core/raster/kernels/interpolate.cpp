// The stages that give fragments their values: depth, weights, colours, fog and coverage.
#include <cmath>
#include <numbers>

#include "core/raster/kernels/block.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {
namespace {

HWY_INLINE Shorts interpolate_channels(const Setup& setup, int word, Shorts weight1,
                                       Shorts weight2) {
  const Shorts first = as_shorts(ints(setup.colors[0][word]));
  const Shorts to_second = times(as_shorts(ints(setup.colors[1][word])) - first, weight1);
  const Shorts to_third = times(as_shorts(ints(setup.colors[2][word])) - first, weight2);
  return not_negative(hn::SaturatedAdd(first, hn::SaturatedAdd(to_second, to_third)));
}

// `word` counts from the primary colour.
HWY_INLINE Colors interpolate_color(const Block& block, int stamp, int word) {
  const Setup& setup = *block.setup[stamp];
  const Shorts weight1 = to_factor(block.weight1[stamp]), weight2 = to_factor(block.weight2[stamp]);
  return {interpolate_channels(setup, word, weight1, weight2),
          interpolate_channels(setup, word + 1, weight1, weight2)};
}

// Which of `size` source pixels, zoomed from `start`, covers each window pixel.
HWY_INLINE Ints source_pixel(Ints window, float start, float zoom, int size) {
  const float low_side = zoom < 0 ? start + zoom * static_cast<float>(size) : start;
  const Floats steps = (to_floats(window) + floats(0.5F - low_side)) / floats(std::abs(zoom));
  const Ints index = nearest_int(hn::Floor(clamp(steps, 0, static_cast<float>(size - 1))));
  return zoom < 0 ? ints(size - 1) - index : index;
}

HWY_INLINE Floats fog_factor(const Fog& fog, Floats distance) {
  if (fog.mode == FogMode::linear) {
    const float scale = fog.end == fog.start ? 1 : 1 / (fog.end - fog.start);
    return (floats(fog.end) - distance) * floats(scale);
  }
  const Floats thickness = floats(fog.density) * distance;
  const Floats exponent = fog.mode == FogMode::exp ? thickness : thickness * thickness;
  return exponential2(exponent * floats(-std::numbers::log2e_v<float>));
}

// The share of a pixel, centred at `position`, that lies between `low` and `high`.
HWY_INLINE Floats overlap(Floats position, float low, float high) {
  return saturate(at_most(position + floats(0.5F), floats(high)) -
                  at_least(position - floats(0.5F), floats(low)));
}

float length(Gradient gradient) {
  return std::sqrt(gradient.x * gradient.x + gradient.y * gradient.y);
}

HWY_INLINE Floats line_coverage(const Setup& setup, Floats dx, Floats dy) {
  const float line_length = 1 / length(setup.weight1), half_width = setup.primitive->size / 2;
  const Gradient forward{setup.weight1.x * line_length, setup.weight1.y * line_length};
  return overlap(along(forward, dx, dy), 0, line_length) *
         overlap(along({-forward.y, forward.x}, dx, dy), -half_width, half_width);
}

HWY_INLINE Floats point_coverage(const Setup& setup, Floats dx, Floats dy) {
  const float radius = setup.primitive->size / 2;
  return overlap(hn::Sqrt(dx * dx + dy * dy), -radius, radius);
}

// A vertex's weight, over its gradient's length, is the distance to the edge across from it.
HWY_INLINE Floats triangle_coverage(const Setup& setup, Floats dx, Floats dy) {
  const Gradient weight0{-setup.weight1.x - setup.weight2.x, -setup.weight1.y - setup.weight2.y};
  const Gradient across_from_edge[] = {setup.weight2, weight0, setup.weight1};
  Floats coverage = floats(1);
  for (int edge = 0; edge < 3; ++edge) {
    if ((setup.primitive->boundary_edges >> edge & 1) == 0) continue;
    const Floats weight = along(across_from_edge[edge], dx, dy) + floats(edge == 1 ? 1 : 0);
    coverage *= saturate(weight / floats(length(across_from_edge[edge])) + floats(0.5F));
  }
  return coverage;
}

}  // namespace

void stage::fragment_depth(Block& block, int /*index*/) {
  for (int i = 0, count = block.count; i < count; ++i) {
    const Setup& setup = *block.setup[i];
    block.depth[i] =
        to_depth(floats(setup.depth) + along(setup.depth_slope, block.dx[i], block.dy[i]));
  }
}

void stage::weights(Block& block, int /*index*/) {
  for (int i = 0, count = block.count; i < count; ++i) {
    const Setup& setup = *block.setup[i];
    const Floats linear1 = along(setup.weight1, block.dx[i], block.dy[i]);
    const Floats linear2 = along(setup.weight2, block.dx[i], block.dy[i]);
    const Floats first = floats(setup.inverse_w[0]);
    const Floats second = linear1 * floats(setup.inverse_w[1]),
                 third = linear2 * floats(setup.inverse_w[2]);
    // In this form, equal values of w give the linear weights exactly.
    const Floats w = floats(1) / (first + ((second - linear1 * first) + (third - linear2 * first)));
    block.weight1[i] = second * w;
    block.weight2[i] = third * w;
  }
}

void stage::primary_color(Block& block, int /*index*/) {
  const int count = block.count;
  for (int i = 0; i < count; ++i) {
    const Setup& setup = *block.setup[i];
    block.color[i] = setup.one_color ? colors({setup.colors[0][0], setup.colors[0][1]})
                                     : interpolate_color(block, i, 0);
  }
  if (!block.program->keeps_primary_color) return;
  for (int i = 0; i < count; ++i) block.primary[i] = block.color[i];
}

void stage::pixel_image(Block& block, int /*index*/) {
  const PixelRectangle& pixels = *block.program->pixels;
  const Image& image = *pixels.image;
  for (int i = 0; i < block.count; ++i) {
    const Ints x = source_pixel(block.window_x(i), pixels.x, pixels.zoom_x, image.width);
    const Ints y = source_pixel(block.window_y(i), pixels.y, pixels.zoom_y, image.height);
    const Ints texels = gather(image.texels.data(), y * ints(image.width) + x);
    switch (pixels.content) {
      case PixelRectangle::Content::color:
        block.color[i] = block.primary[i] = from_texels(texels);
        break;
      case PixelRectangle::Content::depth: block.depth[i] = texels & ints(depth_max); break;
      case PixelRectangle::Content::coverage:
        block.live[i] = hn::AndNot(texels == ints(0), block.live[i]);
        break;
    }
  }
}

void stage::color_sum(Block& block, int /*index*/) {
  for (int i = 0, count = block.count; i < count; ++i) {
    const Colors secondary = interpolate_color(block, i, word::secondary - word::color);
    block.color[i] = with_alpha(plus(block.color[i], secondary), block.color[i]);
  }
}

void stage::fog(Block& block, int /*index*/) {
  const Fog fog = block.program->state->fog;
  const int word = block.program->traits.layout.fog;
  const Colors fog_color = colors(to_fixed(fog.color));
  for (int i = 0, count = block.count; i < count; ++i) {
    const Floats clear = saturate(fog_factor(fog, block.interpolate(i, word).x));
    block.color[i] = with_alpha(mix(fog_color, block.color[i], to_factor(clear)), block.color[i]);
  }
}

void stage::antialias(Block& block, int /*index*/) {
  const Shape shape = block.program->traits.shape;
  for (int i = 0, count = block.count; i < count; ++i) {
    const Setup& setup = *block.setup[i];
    const Floats dx = block.dx[i], dy = block.dy[i];
    const Floats coverage = shape == Shape::line    ? line_coverage(setup, dx, dy)
                            : shape == Shape::point ? point_coverage(setup, dx, dy)
                                                    : triangle_coverage(setup, dx, dy);
    const Shorts factor = to_factor(coverage);
    block.color[i] = with_alpha(block.color[i], times(block.color[i], {factor, factor}));
    block.live[i] = hn::And(block.live[i], to_mask(coverage > floats(0)));
  }
}

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
