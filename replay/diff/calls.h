// The calls in which two traces differ.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "format/call_set.h"
#include "replay/diff/alignment.h"

namespace glreel::replay {

struct CallSide {
  CallNumber call{};  // For a side that lacks the call, the number that it would have had.
  FrameNumber frame{};
  std::string text;  // As `glreel dump` has it, in printable ASCII. Empty if the side lacks it.
};

struct CallChange {
  Change change = Change::changed;
  CallSide first, second;
  // What the texts do not show, such as "pixels: 3 of 4096 bytes differ, the first at 72".
  std::string detail;
};

// Reads single calls of a trace.
class CallFinder {
 public:
  explicit CallFinder(const std::string& path) : reader_(path) {}

  // It lasts until the next is asked for. Throws if the trace has no such call.
  const format::Call& find(CallNumber call);

 private:
  format::Reader reader_;
  const format::Call* latest_ = nullptr;
};

// Fills in the texts and the detail. It is quickest for changes in rising order.
class ChangeDescriber {
 public:
  ChangeDescriber(const std::string& first, const std::string& second)
      : first_(first), second_(second) {}

  void describe(CallChange& change);

 private:
  CallFinder first_, second_;
};

struct CallDiffOptions {
  std::uint64_t most_listed = 100;
  std::optional<format::CallSet> frames;  // Only these count, as the second trace numbers them.
  OnProgress on_progress;
};

struct CallDiff {
  std::uint64_t same = 0, changed = 0, removed = 0, inserted = 0;
  std::vector<CallChange> changes;  // The first ones.

  [[nodiscard]] std::uint64_t count_differing() const { return changed + removed + inserted; }
};

CallDiff diff_calls(const std::string& first, const std::string& second,
                    const CallDiffOptions& options = {});

}  // namespace glreel::replay
