#include "cli/stops.h"

namespace glreel::cli {

using replay::FrameNumber;
using replay::Goal;
using replay::number;

Stops::Stops(const std::string& trace, const format::Summary& summary,
             const std::optional<std::string>& frames, const std::optional<std::string>& calls)
    : summary_(summary) {
  if (frames) frames_ = replay::parse_frames(*frames, summary);
  if (calls) calls_.emplace(trace, replay::parse_calls(*calls, summary));
  find_frame(FrameNumber{0});
  pass_call();
}

bool Stops::any_left() const {
  return number(next_.call) != Goal::never || number(next_.frame) != Goal::never;
}

void Stops::pass_frame() { find_frame(FrameNumber{number(next_.frame) + 1}); }

void Stops::pass_call() {
  next_.call = (calls_ ? calls_->next() : std::nullopt).value_or(Goal{}.call);
}

void Stops::find_frame(FrameNumber from) {
  if (frames_) next_.frame = replay::next_frame(*frames_, from, summary_).value_or(Goal{}.frame);
}

}  // namespace glreel::cli
