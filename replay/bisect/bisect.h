// From "the picture changed" to the call that did it: the first frame in which two traces differ,
// the draw to blame, the state that differs there, and the cause, confirmed by undoing it.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "replay/diff/calls.h"
#include "replay/diff/frames.h"
#include "replay/diff/state.h"

namespace glreel::replay {

// In all of this, "first" is the good trace and "second" the bad one.

struct BlamedDraw {
  CallChange call;          // Its `change` is `same` unless the call itself differs.
  std::uint32_t index = 0;  // Among the call's draws, if it runs display lists.
  GLuint list = 0;
  Point pixel;  // One that it spoils.
  raster::Texel good_color = 0, bad_color = 0;
};

struct BisectCause {
  CallChange call;
  // Replaying the bad trace without it, and without `others`, restores the blamed pixel.
  bool confirmed = false;
  std::uint64_t undone = 0;            // Calls in all.
  std::vector<CallChange> others;      // The first few.
  std::uint64_t remaining_pixels = 0;  // That still differ then, for other reasons.
};

struct Bisection {
  std::uint64_t frames_compared = 0;
  std::optional<FrameComparison> frame;  // None if no frame that both have differs.
  std::optional<BlamedDraw> draw;        // None if the sizes differ, or no draw is at fault.
  StateDifferences state;                // At that draw, as far as it matters to it.
  std::optional<BisectCause> cause;
  std::uint64_t differing_calls = 0;  // Up to the end of the frame.
  std::uint64_t trials = 0;           // Replays with some of them undone.
};

struct BisectOptions {
  int tolerance = 0;                      // Errors up to this are no difference.
  std::optional<format::CallSet> frames;  // Only these are compared.
  OnProgress on_progress;                 // While frames are compared.
  std::function<void(std::uint64_t)> on_trial;
};

// The players must not have started, and are left at the end of the last frame that was compared.
// Throws format::TraceError if it meets damage.
Bisection bisect(Player& good, Player& bad, const BisectOptions& options = {});

// docs/bisect.md lists the keys.
Json bisect_report(const Bisection& bisection);

}  // namespace glreel::replay
