// Cuts frames out of a trace into a small one that stands alone.
#pragma once

#include <stdexcept>
#include <string>

#include "format/call_set.h"
#include "replay/checkpoints.h"

namespace glreel::replay {

struct TrimOptions {
  CacheOptions cache;      // For getting to the frames.
  OnProgress on_progress;  // With places in the original.
  unsigned threads = 0;    // Of the renderer.
};

struct TrimmedFrame {
  FrameNumber original{};
  std::optional<std::uint64_t> hash;  // None if the frame has no picture.

  bool operator==(const TrimmedFrame&) const = default;
};

// The trimmed trace did not draw what the original draws.
class TrimMismatch : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Writes the chosen frames of the player's trace to `output`, where they count from 0, and returns
// them. The file appears only after a replay of it has given the original's hashes.
// The player is left at the end of the last frame, knowing the unsupported calls up to there.
// Throws TrimMismatch, or another exception if the input or the output will not do.
std::vector<TrimmedFrame> trim(Player& player, const format::CallSet& frames,
                               const std::string& output, const TrimOptions& options = {});

}  // namespace glreel::replay
