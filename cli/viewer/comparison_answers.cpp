// About how two traces differ. Frames are paired by number, and the first trace is the good one.
#include <nlohmann/json.hpp>

#include "cli/viewer/answers.h"
#include "replay/bisect/bisect.h"
#include "replay/diff/reports.h"

namespace glreel::viewer {
namespace {

struct ComparedTraces {
  explicit ComparedTraces(const Question& question)
      : first(*question.traces.front()),
        second(*question.traces.back()),
        tolerance{static_cast<int>(question.query.number("tolerance", 255, 0))},
        frames(std::max(first.index().frames.size(), second.index().frames.size())) {
    if (&first == &second) throw BadRequest("there is one trace; `glreel view A B` compares two");
  }

  ViewedTrace &first, &second;
  replay::Tolerance tolerance;
  std::uint64_t frames;  // That either has.
};

replay::Picture picture_of_frame(ViewedTrace& trace, std::uint64_t frame, const Report& report) {
  const std::vector<replay::FrameSpan>& frames = trace.index().frames;
  return frame < frames.size() ? trace.moment_at(frames[frame].last, report)->images.color
                               : nullptr;
}

}  // namespace

// It has no pixels unless both traces have the frame, in one size.
Response answer_heat_map(const Question& question) {
  const ComparedTraces traces(question);
  const std::uint64_t frame = question.query.number("frame", traces.frames - 1);
  const replay::Picture first = picture_of_frame(traces.first, frame, question.report);
  const replay::Picture second = picture_of_frame(traces.second, frame, question.report);
  if (!first && !second) return image_response({{"text", "neither has a picture"}}, {});
  const replay::FrameComparison comparison =
      compare_frame(replay::FrameNumber{frame}, first.get(), second.get(), traces.tolerance);
  Json json = replay::comparison_json(comparison);
  json["text"] = comparison_text(comparison);
  const bool are_alike = first && second && comparison.difference.has_one_size();
  return image_response(std::move(json),
                        are_alike ? heat_map(*first, *second, traces.tolerance) : raster::Image());
}

Response answer_differences(const Question& question) {
  const ComparedTraces traces(question);
  replay::Player first(traces.first.path(), 1), second(traces.second.path(), 1);
  return json_response(diff_report(diff_frames(
      *rendered_frames(first), *rendered_frames(second), traces.tolerance, {},
      [&](const replay::FrameComparison& comparison, auto*, auto*) {
        question.report("Comparing frames", replay::number(comparison.frame), traces.frames);
      })));
}

Response answer_bisect(const Question& question) {
  const ComparedTraces traces(question);
  replay::Player good(traces.first.path()), bad(traces.second.path());
  const replay::BisectOptions options{
      .tolerance = traces.tolerance.error,
      .on_progress = traces.second.by_frame(question.report, "Bisecting: comparing frames"),
      .on_trial = [&](std::uint64_t trial) {
        question.report("Bisecting: undoing calls", trial, 0);
      }};
  return json_response(bisect_report(bisect(good, bad, options)));
}

}  // namespace glreel::viewer
