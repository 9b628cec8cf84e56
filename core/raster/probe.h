// A look inside the renderer: what happened to each fragment of one pixel, and maps of the whole
// target. A probed renderer is slower, and draws the same bits.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/raster/numeric.h"
#include "core/raster/primitive.h"

namespace glreel::raster {

// One texel that a filter read.
struct TexelReport {
  int level = 0, face = 0;
  std::array<int, 3> position{};  // -1 and the size are the border.
  bool border_color = false;
  Vec4 value{};      // After any sRGB decoding or depth comparison.
  float weight = 0;  // A unit's weights add up to 1.
};

struct UnitReport {
  int unit = 0;
  Vec3 coordinates{};         // Divided by q; for a cube map, the direction.
  float level_of_detail = 0;  // Biased and clamped.
  std::vector<TexelReport> texels;
  Vec4 filtered{}, combined{};
};

enum class Fate : std::uint8_t {
  written,
  cleared,  // Not a fragment: the pixel was in a clear.
  scissor_test,
  stipple,
  no_coverage,  // Of an antialiased primitive, or a bitmap's 0 bit.
  alpha_test,
  stencil_test,
  depth_test
};

// What the target holds at the pixel. A buffer that it lacks reads as 0.
struct PixelValues {
  Texel color = 0, depth = 0, stencil = 0;

  bool operator==(const PixelValues&) const = default;
};

struct FragmentReport {
  std::uint64_t draw = 0;  // Probe::draw at the time.
  Shape shape = Shape::triangle;
  std::uint32_t provoking_vertex = 0;  // Its number in the batch, which tells primitives apart.
  std::array<Vec3, 3> corners{};       // In window coordinates, after clipping.
  Texel depth = 0;
  Vec4 primary_color{};
  std::vector<UnitReport> units;       // None if it was dropped before texturing.
  std::optional<Vec4> summed, fogged;  // The colour after these stages, if they are on.
  Vec4 color{};                        // As it reaches the tests.
  Fate fate = Fate::written;
  PixelValues before, after;
};

// One pixel of the maps.
struct PixelSurvey {
  std::uint32_t fragments = 0;  // Rasterized, whatever their fate.
  std::uint32_t written = 0;
  std::uint64_t last_rasterized = 0, last_written = 0;  // Probe::draw, if the count is not 0.
  float level = -1;  // The mipmap level that the last written one took of its first texture.
};

struct Probe {
  // A label for what is queued from now on. The caller may change it at any time.
  std::uint64_t draw = 0;

  // The rest belongs to the renderer until it has finished.
  int x = -1, y = -1;
  std::vector<FragmentReport> fragments;  // Of that pixel, in order.
  // Rows of `survey_width`, from the bottom. Pixels that it has no room for are not surveyed.
  std::vector<PixelSurvey> survey;
  int survey_width = 0;
};

}  // namespace glreel::raster
