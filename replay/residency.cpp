#include "replay/residency.h"

#include <algorithm>

#include "replay/residency_run.h"

namespace glreel::replay {
namespace {

using texture::Move;
using texture::MoveKind;

// Counts all but the hits, which are the uses that were no misses.
class TrafficCounter : public ResidencyRun {
 public:
  TrafficCounter(const ResidencyLog& log, const texture::MemorySettings& memory, Policy policy)
      : ResidencyRun(log, memory, policy), was_sent_(log.versions.size()) {}

  Traffic total() {
    std::uint64_t uses = 0;
    for (const ResidencyLog::Step& step : log().steps) {
      take(step);
      const auto* each = std::get_if<ResidencyLog::Draws>(&step);
      if (each != nullptr) uses += std::uint64_t{each->use_count} * each->calls;
    }
    total_.hits = uses - total_.misses;
    return total_;
  }

  void moved(const Move& move) override { total_ += count(move); }

 protected:
  Traffic count(const Move& move) {
    if (move.kind == MoveKind::evicted) {
      return {.evictions = 1, .fragmentation_evictions = move.for_a_gap ? 1U : 0U};
    }
    const bool is_streamed = move.kind == MoveKind::streamed;
    if (!is_streamed && move.kind != MoveKind::loaded) return {};
    const LogIndex version = version_of(move.texture.key);
    const std::uint64_t misses = is_streamed ? draws().calls : 1;
    const std::uint64_t reloads = was_sent_[version] ? misses : misses - 1;
    was_sent_[version] = true;
    return {.misses = misses,
            .reloads = reloads,
            .streamed = is_streamed ? misses : 0,
            .bytes_loaded = misses * move.texture.bytes,
            .bytes_reloaded = reloads * move.texture.bytes};
  }

 private:
  std::vector<bool> was_sent_;
  Traffic total_;
};

class ResidencyChronicle : public TrafficCounter {
 public:
  ResidencyChronicle(const ResidencyLog& log, const texture::MemorySettings& memory, Policy policy)
      : TrafficCounter(log, memory, policy),
        result_{memory, policy},
        counted_(log.textures.size()) {
    result_.textures.resize(log.textures.size());
    for (const ResidencyLog::Step& step : log.steps) {
      if (const auto* end = std::get_if<ResidencyLog::FrameEnd>(&step)) {
        result_.frames.push_back({end->frame});
      }
    }
    // Releases may follow the last frame.
    const std::uint64_t next = result_.frames.empty() ? 0 : number(result_.frames.back().frame) + 1;
    result_.frames.push_back({FrameNumber{next}});
  }

  Residency run() && {
    for (const ResidencyLog::Step& step : log().steps) {
      std::visit([this](const auto& each) { note(each); }, step);
      take(step);
    }
    result_.frames.pop_back();
    for (const FrameResidency& each : result_.frames) result_.total += each.traffic;
    return std::move(result_);
  }

  void moved(const Move& move) override {
    const Traffic traffic = count(move);
    TextureResidency& texture = result_.textures[texture_of(move.texture.key)];
    for (Traffic* sum : {&frame().traffic, &texture.traffic}) {
      *sum += traffic;
      sum->hits -= traffic.misses;
    }
    const auto& [key, bytes, offset] = move.texture;
    if (move.kind == MoveKind::loaded) {
      texture.intervals.push_back({call_, frame().frame, bytes, offset});
      result_.peak_bytes = std::max({result_.peak_bytes, memory().used, offset + bytes});
    } else if (move.kind == MoveKind::evicted) {
      ++texture.evicted_for[texture_of(move.evicted_for)];
      texture.intervals.back().end = {call_, frame().frame, move.kind,
                                      texture_of(move.evicted_for)};
    } else if (move.kind != MoveKind::streamed) {
      texture.intervals.back().end = {call_, frame().frame, move.kind};
    }
  }

 private:
  // A texture's share of a frame's working set: its greatest size in that frame.
  struct Counted {
    std::optional<std::size_t> frame;
    std::uint64_t bytes = 0;
  };

  FrameResidency& frame() { return result_.frames[frame_]; }
  [[nodiscard]] LogIndex texture_of(texture::TextureKey key) const {
    return log().versions[version_of(key)].texture;
  }

  // Every use counts as a hit until it is found to be a miss.
  void note(const ResidencyLog::Draws& step) {
    call_ = step.call;
    for (const ResidencyLog::Use& use : log().uses_of(step)) {
      const ResidencyLog::Version& version = log().versions[use.version];
      frame().traffic.hits += step.calls;
      result_.textures[version.texture].traffic.hits += step.calls;
      Counted& counted = counted_[version.texture];
      if (counted.frame != frame_) {
        counted = {frame_};
        ++frame().working_set;
      }
      if (version.bytes <= counted.bytes) continue;
      frame().working_set_bytes += version.bytes - std::exchange(counted.bytes, version.bytes);
    }
  }
  void note(const ResidencyLog::Release& step) { call_ = step.call; }
  void note(const ResidencyLog::Priority& /*step*/) {}
  void note(const ResidencyLog::Asked& step) {
    result_.answers.push_back(memory().is_resident(texture::TextureKey{step.version}));
  }
  void note(const ResidencyLog::FrameEnd& /*step*/) {
    frame().resident_bytes = memory().used;
    ++frame_;
  }

  Residency result_;
  std::vector<Counted> counted_;
  std::size_t frame_ = 0;
  CallNumber call_{};
};

}  // namespace

std::string_view policy_name(Policy policy) {
  constexpr std::array<std::string_view, all_policies.size()> names{"priority", "lru", "mru",
                                                                    "furthest"};
  return names.at(static_cast<std::size_t>(policy));
}

Traffic& Traffic::operator+=(const Traffic& other) {
  hits += other.hits;
  misses += other.misses;
  reloads += other.reloads;
  streamed += other.streamed;
  evictions += other.evictions;
  fragmentation_evictions += other.fragmentation_evictions;
  bytes_loaded += other.bytes_loaded;
  bytes_reloaded += other.bytes_reloaded;
  return *this;
}

Residency simulate(const ResidencyLog& log, const texture::MemorySettings& memory, Policy policy) {
  return ResidencyChronicle(log, memory, policy).run();
}

Traffic total_traffic(const ResidencyLog& log, const texture::MemorySettings& memory,
                      Policy policy) {
  return TrafficCounter(log, memory, policy).total();
}

std::vector<LogIndex> thrashing_textures(const Residency& residency) {
  std::vector<LogIndex> found;
  for (LogIndex at = 0; at < residency.textures.size(); ++at) {
    if (residency.textures[at].traffic.reloads != 0) found.push_back(at);
  }
  std::ranges::stable_sort(found, std::ranges::greater{}, [&](LogIndex at) {
    return residency.textures[at].traffic.bytes_reloaded;
  });
  return found;
}

}  // namespace glreel::replay
