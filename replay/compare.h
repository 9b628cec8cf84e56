// Compares pictures that two conformant OpenGLs drew, forgiving what the specification leaves open:
// rounding, and which pixels an edge or a line takes.
#pragma once

#include <cstdint>

#include "core/raster/image.h"

namespace glreel::replay {

struct Mismatch {
  std::uint64_t pixels = 0;  // That are off.
  int worst = 0;             // The furthest that a channel of one lies outside its range.
  raster::Rect bounds;       // Around them.
};

// A pixel is off when its red, green or blue lies more than `tolerance` outside the range of the
// other picture's 3x3 pixels around it, either way round. Throws if the sizes differ.
Mismatch compare_forgivingly(const raster::Image& first, const raster::Image& second,
                             int tolerance);

}  // namespace glreel::replay
