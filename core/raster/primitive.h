// Vertices and primitives as the geometry stage leaves them in a scene.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "core/raster/fragment_state.h"

namespace glreel::raster {

// Window positions are fixed-point, within the guard band: no edge is longer than 2^23 units, so
// an edge function changes by less than 2^30 across a tile.
inline constexpr int subpixel_bits = 8;
inline constexpr int subpixels = 1 << subpixel_bits;
inline constexpr int half_pixel = subpixels / 2;
inline constexpr float guard_band = 16000;

// The first pixel whose centre is at or after a fixed-point position.
constexpr int first_pixel_from(int position) {
  return (position + half_pixel - 1) >> subpixel_bits;
}

// Colour channels are 16-bit, from 0 to `color_one`. A colour is two words, red and blue then green
// and alpha, so that a vector of either keeps each pixel in its own 32-bit lane.
inline constexpr int color_one = 0x7FFF;

struct FixedColor {
  std::uint32_t red_blue = 0, green_alpha = 0;
};

constexpr FixedColor to_fixed(const Vec4& color) {
  const auto channel = [&](int i) -> std::uint32_t {
    return round_to_int(clamp01(color[i]) * color_one);
  };
  return {channel(0) | channel(2) << 16, channel(1) | channel(3) << 16};
}

constexpr Vec4 to_color(FixedColor color) {
  const auto channel = [](std::uint32_t bits) {
    return static_cast<float>(bits & 0xFFFF) / color_one;
  };
  return {channel(color.red_blue), channel(color.green_alpha), channel(color.red_blue >> 16),
          channel(color.green_alpha >> 16)};
}

// A vertex is a run of words, in groups of four. All have the first two groups.
using Word = std::uint32_t;

constexpr float as_float(Word bits) { return std::bit_cast<float>(bits); }
constexpr Word as_word(float value) { return std::bit_cast<Word>(value); }

namespace word {
inline constexpr int x = 0, y = 1;              // Fixed-point.
inline constexpr int z = 2, inverse_w = 3;      // Floats.
inline constexpr int color = 4, secondary = 6;  // Each a FixedColor.
inline constexpr int back_color = 8;            // With its secondary colour, if lit on two sides.
}  // namespace word

// Where the optional groups are; 0 for one that is absent.
struct VertexLayout {
  std::uint8_t size = 8;
  std::uint8_t fog = 0;
  std::array<std::uint8_t, texture_units> tex_coord{};  // Four floats each.

  bool operator==(const VertexLayout&) const = default;
};

enum class Shape : std::uint8_t {
  triangle,  // Counter-clockwise.
  line,      // The part within `bounds` of the endless line through two vertices, `size` wide.
  point,     // All of `bounds`. Three different vertices span a sprite's texture coordinates.
  pixels     // All of `bounds`, coloured by a PixelRectangle.
};
inline constexpr int shape_count = 4;

// What the primitives of one shape in one draw have in common.
struct Traits {
  Shape shape = Shape::triangle;
  bool smooth = false, polygon_offset = false, flat_shading = false;
  bool projective = false;  // Some q texture coordinate is not 1.
  VertexLayout layout;

  bool operator==(const Traits&) const = default;
};

// In the depth buffer's units, as the slope is. One unit of the offset is two of those, because
// interpolation in floats may be out by one.
constexpr float polygon_offset(const FragmentState& state, float depth_slope) {
  return state.offset_factor * depth_slope + state.offset_units * 2;
}

// Bins hold these by value, so that a worker reads its tile's in one stream.
struct Primitive {
  std::array<std::uint32_t, 3> vertices;  // Where each starts in the scene's words.
  std::uint32_t provoking_vertex;
  std::int16_t x0, y0, x1, y1;  // The bounds, within the scissor box and the target.
  float size;                   // Of a line or a point.
  std::uint16_t program;
  bool back_colors;
  std::uint8_t boundary_edges;  // Bit i: a smooth triangle's edge from vertex i is antialiased.
};

}  // namespace glreel::raster
