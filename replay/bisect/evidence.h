// What is known of two traces once a frame differs, and what the stages of a bisection share.
#pragma once

#include <map>
#include <vector>

#include "replay/diff/alignment.h"
#include "replay/diff/frames.h"
#include "replay/snapshot.h"

namespace glreel::replay {

template <typename T>
struct Sides {
  T good, bad;
};

// Both traces at the start of a frame.
struct Landmark {
  FrameNumber frame{};
  Sides<Snapshot> snapshots;
};

// One step of the alignment. A side that lacks the call has the number that it would have had.
struct Edit {
  CallNumber good{}, bad{};
  std::uint32_t frame = 0;
  std::uint32_t signature = 0;  // The same for edits that do the same.
  Change change = Change::same;
  bool joins_previous = false;   // No common call lies between them.
  bool keeps_addresses = false;  // When it is undone, those of the bad call stay.
};

using EditSet = std::vector<std::size_t>;  // Places in Evidence::edits, in rising order.

struct Evidence {
  static constexpr std::size_t most_edits = std::size_t{1} << 24;

  Sides<Player&> players;
  int tolerance = 0;
  std::vector<Landmark> landmarks;  // A few. The first is frame 0, the last the one that differs.
  Picture good_picture;
  format::DrawableId swapped{};  // By the bad trace, at the end of that frame.

  std::vector<Edit> edits;  // The calls that differ, up to the end of that frame.
  // For each edit whose good call names objects: their names in the bad trace.
  std::map<std::size_t, std::vector<std::uint32_t>> renamed;
  std::vector<Edit> draws;  // The calls of that frame that may change pixels, differing or not.
  NamePairs names;

  [[nodiscard]] FrameNumber frame() const { return landmarks.back().frame; }
  // The latest one from which that edit is still to come.
  [[nodiscard]] const Landmark& landmark_before(const Edit& edit) const;
  void rewind_to(const Landmark& landmark);
};

// Fills in the edits, the draws and the names, while the players are at the end of the frame that
// differs. Throws if there are too many edits.
void collect_edits(Evidence& evidence);

}  // namespace glreel::replay
