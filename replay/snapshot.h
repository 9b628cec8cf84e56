// A player's whole state between two calls.
#pragma once

#include "core/gl/state.h"
#include "replay/player.h"

namespace glreel::replay {

// As made by default, it is the start of every trace.
struct Snapshot {
  Position position;
  UnsupportedCalls unsupported;
  gl::State state;
};

}  // namespace glreel::replay
