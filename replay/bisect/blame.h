// Finds the draw that spoils a frame. Draws whose effect is later covered are not to blame, so this
// starts from a pixel that is wrong at the end, and follows its history in both traces.
#pragma once

#include <optional>

#include "replay/bisect/evidence.h"

namespace glreel::replay {

struct Blame {
  Point pixel;                // Of the wrong ones, the one that is finished first.
  bool is_inherited = false;  // It was wrong, if only in depth or stencil, when the frame began.
  std::optional<Edit> call;   // None if no draw of this frame made it wrong.
  std::uint32_t index = 0;    // Of the draw within that call.
  GLuint list = 0;
};

// The pictures have one size, and differ. This moves the players.
Blame blame_draw(Evidence& evidence, const raster::Image& bad_picture);

}  // namespace glreel::replay
