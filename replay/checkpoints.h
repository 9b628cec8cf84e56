// A trace's checkpoints in the user's cache. Nothing here can fail a replay: a checkpoint that
// cannot be written is left out, and one that cannot be read is removed.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "replay/player.h"

namespace glreel::replay {

struct CacheOptions {
  std::string folder;                                // For all traces. Empty for no cache.
  std::uint64_t max_bytes = std::uint64_t{2} << 30;  // Likewise.
  std::chrono::milliseconds spacing{20};             // Of playing, between two checkpoints.
};

// $XDG_CACHE_HOME/glreel/checkpoints, by default under ~/.cache. Empty if there is no home.
std::string user_cache_folder();

// What a question needs to be right.
enum class Need : std::uint8_t {
  state,  // All but the contents of drawables and renderbuffers.
  pixels
};

class Checkpoints {
 public:
  // Each setting of texture memory has its own, as what is resident is part of the state.
  Checkpoints(const CacheOptions& options, const format::Summary& summary,
              const texture::MemorySettings& memory = {});
  ~Checkpoints();

  // Moves the player to the latest sound one that meets the need, is no later than the goal and is
  // later than `beyond`. Says what that one is good for; none if there is no such checkpoint.
  std::optional<Need> restore(Player& player, Goal goal, Need need, const Position& beyond);
  // Learns of those that other players have saved meanwhile.
  void look_again();

  // Whether one at that call would be within the trace's share of the cache, spread evenly.
  [[nodiscard]] bool has_room(CallNumber call) const;
  // Writes on another thread, once the one before is written. The reader is the player's.
  void save(Snapshot snapshot, Need good_for, format::Reader& reader);

 private:
  class Folder;
  std::unique_ptr<Folder> folder_;  // None without a cache.
};

}  // namespace glreel::replay
