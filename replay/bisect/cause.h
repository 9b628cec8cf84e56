// Finds the fewest differing calls whose undoing repairs the blamed pixel. The clues' suspects are
// tried first. If none does it, as for a fault in a display list or in what was rendered into a
// texture, all the differences are halved until it is found.
#pragma once

#include <functional>

#include "replay/bisect/draw_state.h"

namespace glreel::replay {

struct Repair {
  std::size_t cause = 0;  // A place in Evidence::edits.
  EditSet undone;         // With the cause. Empty if it is only a guess.
  std::uint64_t remaining_pixels = 0;
};

// Without a blame, the whole picture must come right. `on_trial` is called before each replay.
std::optional<Repair> find_repair(Evidence& evidence, const std::optional<Blame>& blame,
                                  const std::vector<Clue>& clues, std::uint64_t wrong_pixels,
                                  const std::function<void()>& on_trial);

}  // namespace glreel::replay
