// Tells where the time of a replay goes, without reading a clock for each call.
#pragma once

#include <chrono>
#include <cstdint>
#include <thread>

#include "replay/player.h"

namespace glreel::replay {

// In seconds. The stages are summed over all threads, so together they can exceed `elapsed`.
struct Profile {
  double elapsed = 0;
  double decode = 0, state = 0, geometry = 0, binning = 0, fragments = 0;
};

// Watches a player that has not started yet. The renderer times its own stages, a thread samples
// whether the player is decoding, and the rest of the process's time is state.
class Profiler {
 public:
  explicit Profiler(Player& player);

  // Waits for the renderer, and stops watching.
  Profile finish();

 private:
  Player& player_;
  std::chrono::steady_clock::time_point start_;
  double processor_start_;
  std::uint64_t samples_ = 0, decoding_samples_ = 0;  // The sampler's, until it is joined.
  std::jthread sampler_;
};

}  // namespace glreel::replay
