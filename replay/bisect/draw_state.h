// What differs between two traces at one draw, leaving out what cannot matter to it, and which of
// the differing calls changed each of those things.
#pragma once

#include <vector>

#include "replay/bisect/blame.h"
#include "replay/diff/state.h"

namespace glreel::replay {

struct Clue {
  StateDifference difference;
  // Places in Evidence::edits: the one since which it differs, then the latest few that changed it.
  std::vector<std::size_t> suspects;
};

// None unless both traces make the blamed draw. This moves the players.
std::vector<Clue> find_clues(Evidence& evidence, const Blame& blame);

}  // namespace glreel::replay
