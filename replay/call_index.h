// What lets a list show any stretch of a trace's calls at once: which numbers there are, where the
// frames lie, and which calls draw or match a search.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "replay/player.h"

namespace glreel::replay {

// Call numbers in rising order. Consecutive ones take no memory.
class CallList {
 public:
  void append(CallNumber call);

  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] CallNumber operator[](std::uint64_t row) const;
  // The row of the first call from that one on, or `size()`.
  [[nodiscard]] std::uint64_t row_of(CallNumber call) const;
  [[nodiscard]] bool contains(CallNumber call) const;

 private:
  struct Run {
    std::uint64_t call, row;  // Of its first.
  };

  std::vector<Run> runs_;
  std::uint64_t size_ = 0;
};

struct FrameSpan {
  CallNumber first{}, last{};
};

struct CallIndex {
  CallList calls;
  CallList draws;                  // Without those that are only compiled into a display list.
  std::vector<FrameSpan> frames;   // The calls after the last frame's end count as one more.
  std::uint64_t whole_frames = 0;  // Without that one.
  std::string damage;              // The error at which the index ends, if any.

  // For a call of the trace.
  [[nodiscard]] FrameNumber frame_of(CallNumber call) const;
};

// Called now and then with the number of calls that have been read.
using OnCallsRead = std::function<void(std::uint64_t)>;

// All three move the reader, and leave it without blobs.

CallIndex index_calls(format::Reader& reader, const OnCallsRead& on_progress = {});

// Those of `among` whose text, as `glreel dump` has it but without the numbers in front, holds
// every word of `words` in any order and case. A number matches only a whole number. Damage ends
// the list.
CallList search_calls(format::Reader& reader, std::string_view words, const CallList& among,
                      const OnCallsRead& on_progress = {});

// Gives `action` the calls in rows `first` to `first + count - 1`, as far as the list has them.
void read_rows(format::Reader& reader, const CallList& list, std::uint64_t first,
               std::uint64_t count, const std::function<void(const format::Call&)>& action);

}  // namespace glreel::replay
