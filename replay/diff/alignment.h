// Lines up the calls of two traces, frame by frame, in bounded memory.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "replay/diff/call_digest.h"
#include "replay/player.h"

namespace glreel::replay {

// On the way from the first trace to the second.
enum class Change : std::uint8_t { same, changed, removed, inserted };

// "same", "changed" and so on, as above.
std::string_view change_name(Change change);

struct AlignedSide {
  // A side that lacks the call has no digest, and the number after that of its previous call.
  const CallDigest* digest = nullptr;
  CallNumber call{};
  FrameNumber frame{};
  std::span<const ObjectName> names;
};

struct AlignedCall {
  Change change = Change::same;
  AlignedSide first, second;

  [[nodiscard]] format::Function function() const {
    return (second.digest ? second : first).digest->function;
  }
};

enum class FramePairing : std::uint8_t {
  by_number,
  // If one trace has more frames, and passing over some of them makes the calls agree again, those
  // count as inserted or removed.
  by_content
};

// It gets the names as they are paired after the call, and returns whether to go on.
using OnAlignedCall = std::function<bool(const AlignedCall&, const NamePairs&)>;

// Gives every call of both, in order. Throws as format::Reader does.
NamePairs align_calls(const std::string& first, const std::string& second, FramePairing pairing,
                      const OnAlignedCall& on_call);

}  // namespace glreel::replay
