// The frames and calls that --frames and --calls ask for, in the order that they come.
#pragma once

#include <optional>
#include <string>

#include "replay/player.h"
#include "replay/selection.h"

namespace glreel::cli {

class Stops {
 public:
  // `frames` and `calls` are SETs. The summary is the trace's, and must outlive this.
  Stops(const std::string& trace, const format::Summary& summary,
        const std::optional<std::string>& frames, const std::optional<std::string>& calls);

  // The next frame and the next call. A player stops at whichever comes first.
  [[nodiscard]] const replay::Goal& next() const { return next_; }
  [[nodiscard]] bool any_left() const;
  void pass_frame();
  void pass_call();

 private:
  void find_frame(replay::FrameNumber from);

  const format::Summary& summary_;
  std::optional<format::CallSet> frames_;
  std::optional<replay::SelectedCalls> calls_;
  replay::Goal next_;
};

}  // namespace glreel::cli
