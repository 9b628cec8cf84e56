// The JSON forms of the three diffs; docs/diff.md lists the keys.
#pragma once

#include "replay/diff/calls.h"
#include "replay/diff/frames.h"
#include "replay/diff/state.h"

namespace glreel::replay {

Json diff_report(const FrameDiff& diff);
Json diff_report(const CallDiff& diff);
Json diff_report(const StateDiff& diff);

// Their parts, for other reports. `first` and `second` are the keys for the two sides.
struct SideKeys {
  const char *first = "first", *second = "second";
};
Json comparison_json(const FrameComparison& comparison, SideKeys keys = {});
Json change_json(const CallChange& change, SideKeys keys = {});
Json differences_json(const StateDifferences& differences, SideKeys keys = {});

}  // namespace glreel::replay
