// What a texture memory of some size and policy would do with a trace, worked out from its log.
#pragma once

#include <array>
#include <map>
#include <string_view>

#include "replay/residency_log.h"

namespace glreel::replay {

// Which texture is evicted first. Among equals it is the least recently used.
enum class Policy : std::uint8_t {
  priority,  // The lowest priority, as OpenGL and the software GL do.
  lru,
  mru,
  furthest  // The one whose next use is furthest away.
};
inline constexpr std::array all_policies{Policy::priority, Policy::lru, Policy::mru,
                                         Policy::furthest};
std::string_view policy_name(Policy policy);

// Each texture of each draw call is a hit or a miss.
struct Traffic {
  std::uint64_t hits = 0, misses = 0;
  std::uint64_t reloads = 0;   // Misses of a texture that was sent before, as it now is.
  std::uint64_t streamed = 0;  // Misses after which it was still not resident.
  std::uint64_t evictions = 0;
  std::uint64_t fragmentation_evictions = 0;  // Made although enough bytes were free.
  std::uint64_t bytes_loaded = 0, bytes_reloaded = 0;

  Traffic& operator+=(const Traffic& other);
  bool operator==(const Traffic&) const = default;
};

struct FrameResidency {
  FrameNumber frame{};
  std::uint64_t working_set = 0, working_set_bytes = 0;  // The textures that it drew with.
  std::uint64_t resident_bytes = 0;                      // At its end.
  Traffic traffic;
};

// A stay in memory.
struct Interval {
  struct End {
    CallNumber call{};
    FrameNumber frame{};
    texture::MoveKind why{};          // Evicted, respecified or deleted.
    LogIndex evicted_for = no_index;  // A texture.
  };

  CallNumber call{};
  FrameNumber frame{};
  std::uint64_t bytes = 0, offset = 0;  // The offset in contiguous memory only.
  std::optional<End> end;               // None if it lasts as long as the trace.
};

struct TextureResidency {
  Traffic traffic;                                // The evictions are those that it suffered.
  std::map<LogIndex, std::uint64_t> evicted_for;  // How often, for each other texture.
  std::vector<Interval> intervals;
};

struct Residency {
  texture::MemorySettings memory;
  Policy policy{};
  Traffic total;
  std::uint64_t peak_bytes = 0;  // In contiguous memory, the highest address in use.
  std::vector<FrameResidency> frames;
  std::vector<TextureResidency> textures;  // As the log's `textures`.
  std::vector<bool> answers;               // To the log's `questions`.
};

Residency simulate(const ResidencyLog& log, const texture::MemorySettings& memory, Policy policy);
// Only the total, which is quicker.
Traffic total_traffic(const ResidencyLog& log, const texture::MemorySettings& memory,
                      Policy policy);

// The textures that were reloaded, those that cost the most bytes first.
std::vector<LogIndex> thrashing_textures(const Residency& residency);

}  // namespace glreel::replay
