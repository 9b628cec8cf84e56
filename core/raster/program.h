// A fragment state turned into the list of stages that blocks of fragments pass through.
#pragma once

#include <array>
#include <cstdint>

#include "core/raster/fragment_state.h"
#include "core/raster/primitive.h"
#include "core/raster/target.h"

// In pipeline order. Each is a function of this name in kernels/.
#define GLREEL_STAGES(X) \
  X(scissor_test)        \
  X(stipple)             \
  X(fragment_depth)      \
  X(weights)             \
  X(primary_color)       \
  X(pixel_image)         \
  X(sample)              \
  X(modulate)            \
  X(combine)             \
  X(color_sum)           \
  X(fog)                 \
  X(antialias)           \
  X(alpha_test)          \
  X(depth_stencil_test)  \
  X(count_samples)       \
  X(write_color)

namespace glreel::raster {

#define GLREEL_ENUMERATOR(name) name,
enum class StageKind : std::uint8_t { GLREEL_STAGES(GLREEL_ENUMERATOR) };
#undef GLREEL_ENUMERATOR

struct Stage {
  StageKind kind;
  std::uint8_t index;  // The texture unit, or the colour buffer.
};

// How much of the depth test runs during scan conversion, before anything is shaded.
enum class EarlyDepth : std::uint8_t {
  none,
  test,       // And again after shading, which may discard fragments.
  test_only,  // There is nothing to write.
  test_and_write
};

struct Program {
  const FragmentState* state = nullptr;  // None: this program is `clear`.
  Traits traits;
  EarlyDepth early_depth = EarlyDepth::none;
  bool fast_paths = true;
  bool tests_depth = false, tests_stencil = false;
  bool keeps_primary_color = false;  // A combiner reads it after it has been replaced.
  std::uint8_t stage_count = 0;
  std::array<Stage, 16 + 2 * texture_units> stages;
  const PixelRectangle* pixels = nullptr;
  Clear clear;
};

// A `probed` program shades every fragment before any test can drop it.
Program make_program(const FragmentState& state, const Traits& traits, const Target& target,
                     const PixelRectangle* pixels, bool probed);

// How many of its sources a combiner function reads.
constexpr int argument_count(CombineFunction function) {
  if (function == CombineFunction::replace) return 1;
  return function == CombineFunction::interpolate ? 3 : 2;
}

// Which of the previous colour and the unit's own texel a combiner multiplies. Neither, if it
// does something else.
struct Factors {
  bool previous = false, texel = false;

  explicit operator bool() const { return previous || texel; }
};
Factors rgb_factors(const TextureUnit& unit, int index);
Factors alpha_factors(const TextureUnit& unit, int index);

}  // namespace glreel::raster
