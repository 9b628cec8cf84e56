// Everything that decides what becomes of a fragment, as plain values.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>

#include "core/raster/image.h"
#include "core/raster/numeric.h"
#include "core/raster/texture.h"

namespace glreel::raster {

inline constexpr int texture_units = 8;
inline constexpr float max_lod_bias = 16;
inline constexpr float max_anisotropy = 16;

// Every texture environment is a combiner; the classic functions are special cases of it.
enum class CombineFunction : std::uint8_t {
  replace,
  modulate,
  add,
  add_signed,
  interpolate,
  subtract,
  dot3_rgb,
  dot3_rgba
};

// `texture0 + n` is the texel of unit n, which must have a texture.
enum class Source : std::uint8_t { previous, primary, constant, texture0 };

constexpr Source texture_source(int unit) {
  return static_cast<Source>(static_cast<int>(Source::texture0) + unit);
}

enum class Operand : std::uint8_t { color, one_minus_color, alpha, one_minus_alpha };

struct Combiner {
  CombineFunction function = CombineFunction::replace;
  std::array<Source, 3> sources{};
  std::array<Operand, 3> operands{};  // In an alpha combiner, "color" means alpha too.
  std::uint8_t scale_shift = 0;       // The result is multiplied by 1, 2 or 4.
};

struct TextureUnit {
  std::shared_ptr<const Texture> texture;  // None turns the unit off.
  float lod_bias = 0;
  Combiner rgb, alpha;  // By default they pass the previous colour on.
  Vec4 constant{};
};

enum class FogMode : std::uint8_t { off, linear, exp, exp2 };

struct Fog {
  FogMode mode = FogMode::off;
  float density = 1, start = 0, end = 1;
  Vec4 color{};
};

enum class StencilOp : std::uint8_t {
  keep,
  zero,
  replace,
  incr,
  decr,
  invert,
  incr_wrap,
  decr_wrap
};

struct Stencil {
  bool enabled = false;
  Compare function = Compare::always;
  std::uint8_t reference = 0, value_mask = 0xFF, write_mask = 0xFF;
  StencilOp fail{}, depth_fail{}, depth_pass{};
};

enum class BlendEquation : std::uint8_t { add, subtract, reverse_subtract, min, max };

// Each odd factor is one minus the factor before it.
enum class BlendFactor : std::uint8_t {
  zero,
  one,
  src_color,
  one_minus_src_color,
  src_alpha,
  one_minus_src_alpha,
  dst_color,
  one_minus_dst_color,
  dst_alpha,
  one_minus_dst_alpha,
  constant_color,
  one_minus_constant_color,
  constant_alpha,
  one_minus_constant_alpha,
  src_alpha_saturate
};

struct BlendFunction {
  BlendEquation equation = BlendEquation::add;
  BlendFactor source = BlendFactor::one, destination = BlendFactor::zero;

  bool operator==(const BlendFunction&) const = default;
};

// The defaults write the fragment's colour untouched. Tests against a buffer that the target lacks
// pass, as GL says.
struct FragmentState {
  std::array<TextureUnit, texture_units> units;
  bool color_sum = false;
  Fog fog;

  Rect scissor = everywhere;
  Compare alpha_function = Compare::always;
  float alpha_reference = 0;
  Stencil stencil;
  Compare depth_function = Compare::always;
  bool depth_write = false;  // False while the depth test is off.
  // If set, counts the fragments that pass the depth test. Read it after Renderer::finish.
  std::shared_ptr<std::atomic<std::uint64_t>> samples_passed;

  BlendFunction blend_rgb, blend_alpha;
  Vec4 blend_color{};
  std::optional<std::uint8_t> logic_op;  // GL's enumerant less GL_CLEAR. It overrides blending.
  Texel color_mask = 0xFFFFFFFF;

  // For filled polygons. Bit x of row y (both modulo 32) keeps the pixel.
  std::optional<std::array<std::uint32_t, 32>> polygon_stipple;
  float offset_factor = 0, offset_units = 0;  // Whether they apply is the geometry stage's choice.
};

}  // namespace glreel::raster
