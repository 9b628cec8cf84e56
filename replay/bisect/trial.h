// Replays the bad trace with some of its differences undone: inserted calls are left out, and the
// good trace's calls stand in for changed and removed ones.
#pragma once

#include "replay/bisect/evidence.h"

namespace glreel::replay {

class Trial {
 public:
  // Earlier frames are only drawn if their pixels can reach the one that differs. Say so with
  // `draws_history` if they do that by staying in a window's buffers.
  Trial(Evidence& evidence, bool draws_history)
      : evidence_(evidence), draws_history_(draws_history) {}

  // The picture of the frame that differs, if it has one. `undone` is not empty.
  // This moves the players.
  Picture replay_without(const EditSet& undone);

 private:
  Evidence& evidence_;
  bool draws_history_;
};

}  // namespace glreel::replay
