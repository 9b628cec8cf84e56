// Small vectors, and conversions and functions that give the same bits on every machine. They are
// defined for every input, NaN included, and use no libm function whose result varies by processor.
#pragma once

#include <array>
#include <cstdint>

#include "core/raster/image.h"

namespace glreel {

using Vec3 = std::array<float, 3>;
using Vec4 = std::array<float, 4>;

// NaN gives `low`.
template <typename T>
constexpr T clamp_to(T value, T low, T high) {
  return value > low ? (value < high ? value : high) : low;
}

constexpr float clamp01(float value) { return clamp_to(value, 0.0F, 1.0F); }

// To the nearest integer, ties to even. Saturates, and NaN gives 0.
constexpr std::int32_t round_to_int(double value) {
  constexpr double drops_fraction = 0x1.8p52;
  if (__builtin_isnan(value)) return 0;
  const double bounded = clamp_to(value, -2147483648.0, 2147483647.0);
  return static_cast<std::int32_t>((bounded + drops_fraction) - drops_fraction);
}

constexpr std::uint32_t to_unorm8(float value) { return round_to_int(clamp01(value) * 255.0F); }

// The rasterizer converts a fragment's depth in just this way.
constexpr raster::Texel to_depth24(float value) {
  return round_to_int(clamp01(value) * static_cast<float>(raster::depth_max));
}

constexpr raster::Texel to_texel(const Vec4& color) {
  return to_unorm8(color[0]) | to_unorm8(color[1]) << 8 | to_unorm8(color[2]) << 16 |
         to_unorm8(color[3]) << 24;
}

constexpr Vec4 to_color(raster::Texel texel) {
  const auto channel = [texel](int at) { return static_cast<float>(texel >> at & 0xFF) / 255.0F; };
  return {channel(0), channel(8), channel(16), channel(24)};
}

struct SineCosine {
  double sine, cosine;
};

// Exact at multiples of 90 degrees.
SineCosine sine_cosine_of_degrees(double degrees);

// For base >= 0. Anything to the power 0 is 1.
double power(double base, double exponent);

double srgb_to_linear(double encoded);
double linear_to_srgb(double linear);

}  // namespace glreel
