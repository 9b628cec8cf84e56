// glreel diff: how the frames, the calls or the state of two traces differ.
#include <fmt/core.h>

#include <filesystem>
#include <list>
#include <nlohmann/json.hpp>

#include "cli/commands.h"
#include "cli/comparing.h"
#include "cli/output_path.h"
#include "cli/playback.h"
#include "cli/report.h"
#include "cli/trace_notes.h"
#include "replay/diff/html_report.h"
#include "replay/diff/reports.h"
#include "replay/png.h"
#include "replay/seeker.h"
#include "replay/selection.h"

namespace glreel::cli {
namespace {

struct DiffOptions {
  std::string first;
  std::optional<std::string> second, frames, state, html, folder;
  std::optional<std::uint64_t> tolerance, max_pixels, limit;
  bool recorded = false, forgiving = false, calls = false, json = false, no_cache = false;

  [[nodiscard]] bool is_about_pictures() const {
    return recorded || forgiving || tolerance || max_pixels || html || folder;
  }
};

Status finding_if(bool differs) { return differs ? Status::finding : Status::fine; }

// Opens traces, folders and PNGs, and keeps the players of the traces.
class FrameSources {
 public:
  std::unique_ptr<replay::FrameSource> open(const std::string& path) {
    if (std::filesystem::is_directory(path)) return replay::folder_frames(path);
    if (path.ends_with(".png")) return replay::png_frame(path);
    replay::Player& player = owned_.emplace_back(path);
    tell_if_cut_off(player.summary());
    players.push_back(&player);
    return replay::rendered_frames(player);
  }

  std::vector<const replay::Player*> players;

 private:
  std::list<replay::Player> owned_;
};

// All that is made of each frame as it is compared.
class FrameOutput {
 public:
  FrameOutput(const DiffOptions& options, const replay::Tolerance& tolerance, std::uint64_t frames)
      : options_(options), tolerance_(tolerance), progress_("comparing frame", frames) {
    if (options.folder) heat_maps_.emplace(*options.folder);
    check_can_write(options.html);
    const std::string second = options.second.value_or("its recorded screenshots");
    report_.begin_section(options.first + " and " + second, options.first, second, tolerance);
  }

  void add(const replay::FrameComparison& comparison, const raster::Image* first,
           const raster::Image* second) {
    const std::uint64_t frame = replay::number(comparison.frame);
    progress_.update(frame);
    if (options_.html) report_.add_frame(comparison, first, second);
    if (lacking_ && lacking_->verdict != comparison.verdict) print_lacking();
    if (!comparison.differs()) return;
    if (heat_maps_ && first && second && comparison.difference.has_one_size()) {
      heat_maps_->write(fmt::format("diff-{:06}.png", frame),
                        replay::heat_map(*first, *second, tolerance_), replay::Channels::rgb);
    }
    if (options_.json) return;
    if (!first || !second) return add_lacking(comparison);
    progress_.erase();
    fmt::print("frame {}: {}\n", frame, replay::comparison_text(comparison));
  }

  void finish() {
    if (lacking_) print_lacking();
    if (heat_maps_) heat_maps_->finish();
    if (options_.html) report_.write(*options_.html);
    progress_.erase();
  }

 private:
  // One trace is often much longer, so frames in a row that one side lacks share a line.
  void add_lacking(const replay::FrameComparison& comparison) {
    const std::uint64_t frame = replay::number(comparison.frame);
    if (lacking_ && frame != last_lacking_ + 1) print_lacking();
    if (!lacking_) lacking_ = comparison;
    last_lacking_ = frame;
  }

  void print_lacking() {
    const std::uint64_t first = replay::number(lacking_->frame);
    progress_.erase();
    fmt::print("{}: {}\n",
               first == last_lacking_ ? fmt::format("frame {}", first)
                                      : fmt::format("frames {}-{}", first, last_lacking_),
               replay::comparison_text(*lacking_));
    lacking_.reset();
  }

  const DiffOptions& options_;
  replay::Tolerance tolerance_;
  Progress progress_;
  replay::HtmlReport report_{"glreel diff"};
  std::optional<replay::PngFolder> heat_maps_;
  std::optional<replay::FrameComparison> lacking_;  // The first of such a row, not yet printed.
  std::uint64_t last_lacking_ = 0;
};

void print_frames_summary(const replay::FrameDiff& diff) {
  const std::string frames = counted(diff.frames.size(), "frame");
  const auto tolerated = std::ranges::count(diff.frames, replay::Verdict::tolerated,
                                            &replay::FrameComparison::verdict);
  if (diff.count_differing() != 0) {
    fmt::print("a difference in {} of {}\n", diff.count_differing(), frames);
  } else {
    fmt::print("no difference in {}{}\n", frames, tolerated != 0 ? " beyond the tolerance" : "");
  }
}

Status compare_frames(const DiffOptions& options) {
  if (options.recorded == options.second.has_value()) {
    throw std::runtime_error("give either a second trace or folder, or --recorded");
  }
  const replay::Tolerance tolerance{
      tolerance_value(options.tolerance,
                      options.forgiving ? replay::Tolerance::usual_when_forgiving : 0),
      options.forgiving, options.max_pixels.value_or(0)};
  FrameSources sources;
  const auto first = sources.open(options.first);
  const auto second =
      options.recorded ? replay::recorded_frames(options.first) : sources.open(*options.second);
  const std::uint64_t end = std::max(first->end(), second->end());
  std::optional<format::CallSet> only;
  if (options.frames) only = replay::parse_frames(*options.frames, {.frames = end});

  FrameOutput output(options, tolerance, end);
  const replay::FrameDiff diff = replay::diff_frames(*first, *second, tolerance, only,
                                                     std::bind_front(&FrameOutput::add, &output));
  if (diff.frames.empty()) {
    throw std::runtime_error(options.recorded
                                 ? "there is no screenshot to compare; record with --screenshots"
                                 : "there is no frame to compare");
  }
  output.finish();
  if (options.json) {
    print_json(replay::diff_report(diff));
  } else {
    print_frames_summary(diff);
  }
  if (options.recorded && !options.forgiving && !options.tolerance && diff.count_differing() != 0) {
    tell("drivers may differ in rounding and at edges; --forgiving overlooks that");
  }
  return conclude_all(sources.players, finding_if(diff.count_differing() != 0));
}

void print_call_diff(const replay::CallDiff& diff) {
  std::optional<std::pair<replay::FrameNumber, replay::FrameNumber>> heading;
  for (const replay::CallChange& change : diff.changes) {
    const std::pair frames{change.first.frame, change.second.frame};
    if (std::exchange(heading, frames) != frames) {
      fmt::print("frame {}{}\n", replay::number(frames.second),
                 frames.first != frames.second
                     ? fmt::format(" ({} in the first)", replay::number(frames.first))
                     : "");
    }
    print_change(change, "");
  }
  if (diff.count_differing() > diff.changes.size()) {
    fmt::print("and {} more; --limit shows them\n", diff.count_differing() - diff.changes.size());
  }
  fmt::print("{} the same, {} changed, {} removed, {} inserted\n", counted(diff.same, "call"),
             diff.changed, diff.removed, diff.inserted);
}

Status compare_calls(const DiffOptions& options) {
  if (!options.second) throw std::runtime_error("--calls compares two traces");
  const format::Reader first(options.first), second(*options.second);
  tell_if_cut_off(first.summary());
  tell_if_cut_off(second.summary());
  Progress progress("comparing frame", second.summary().frames);
  replay::CallDiffOptions wanted{.on_progress = shown_in(progress)};
  if (options.limit) wanted.most_listed = *options.limit;
  if (options.frames) wanted.frames = replay::parse_frames(*options.frames, second.summary());
  const replay::CallDiff diff = replay::diff_calls(options.first, *options.second, wanted);
  progress.erase();
  if (options.json) {
    print_json(replay::diff_report(diff));
  } else {
    print_call_diff(diff);
  }
  return finding_if(diff.count_differing() != 0);
}

replay::CallNumber one_call(std::string_view text, const replay::Player& player) {
  const format::CallSet calls = replay::parse_calls(text, player.summary());
  if (calls.first() != calls.last()) throw std::runtime_error("--state takes CALL or CALL,CALL");
  return replay::CallNumber{calls.first()};
}

void skim_to_call(replay::Player& player, replay::CallNumber call, const DiffOptions& options) {
  Progress progress("replaying frame", player.summary().frames);
  replay::Seeker seeker(player, cache_options(options.no_cache), shown_in(progress));
  if (seeker.go_to({call}, replay::Need::state)) return;
  throw std::runtime_error(player.damage().empty() ? fmt::format("{} has no call {}", player.path(),
                                                                 replay::number(call))
                                                   : player.damage());
}

void print_state_diff(const replay::StateDiff& diff) {
  const auto place = [](const replay::Position& at) {
    return fmt::format("call {} ({}, frame {})", replay::number(at.call), printable(at.function),
                       replay::number(at.frame));
  };
  fmt::print("{} -> {}\n", place(diff.first), place(diff.second));
  for (const replay::StateDifference& difference : diff.differences) {
    fmt::print("  {}{}\n", printable(replay::difference_text(difference)),
               difference.set_by
                   ? fmt::format(" (last written by call {})", replay::number(*difference.set_by))
                   : "");
  }
  fmt::print("{}\n", counted(diff.differences.size(), "difference"));
}

Status compare_states(const DiffOptions& options) {
  const std::string_view calls = *options.state;
  const std::size_t comma = calls.find(',');
  if (!options.second && comma == calls.npos) {
    throw std::runtime_error("within one trace, --state takes two calls, as in --state 100,250");
  }
  replay::Player first(options.first), second(options.second.value_or(options.first));
  tell_if_cut_off(first.summary());
  if (options.second) tell_if_cut_off(second.summary());
  const replay::CallNumber first_call = one_call(calls.substr(0, comma), first);
  std::optional<replay::CallNumber> second_call;
  if (comma != calls.npos) second_call = one_call(calls.substr(comma + 1), second);
  if (calls == "last") second_call = second.summary().last_call;
  std::optional<replay::AlignedPlace> place;
  if (options.second) {
    place = replay::find_aligned_place(options.first, *options.second, first_call, second_call);
  }
  skim_to_call(first, first_call, options);
  skim_to_call(second, place ? place->second_call : *second_call, options);
  if (first.device().state().contexts.empty()) {
    tell("no context exists at that call, so there is no GL state; choose an earlier one");
  }
  const replay::StateDiff diff =
      replay::diff_states(first.device().state(), first.position(), second.device().state(),
                          second.position(), place ? &place->names : nullptr);
  if (options.json) {
    print_json(replay::diff_report(diff));
  } else {
    print_state_diff(diff);
  }
  return conclude_all({&first, &second}, finding_if(!diff.differences.empty()));
}

Status compare_as_asked(const DiffOptions& options) {
  if (options.limit && !options.calls) throw std::runtime_error("--limit goes with --calls");
  if (!options.calls && !options.state) return compare_frames(options);
  if (options.is_about_pictures() || (options.state && (options.calls || options.frames))) {
    throw std::runtime_error(
        "compare one of frames, --calls and --state at a time, with only its own options");
  }
  return options.calls ? compare_calls(options) : compare_states(options);
}

}  // namespace

Command diff_command() {
  auto options = std::make_shared<DiffOptions>();
  return {
      .name = "diff",
      .summary = "Compare the frames, calls or state of two traces, or folders of PNGs",
      .details =
          "Frames are paired by number. Calls are aligned, so that addresses and renumbered "
          "objects are no difference. The exit status is 1 if there is a difference.",
      .example =
          "glreel diff before.reel after.reel --html report.html\n"
          "glreel diff game.reel --recorded --forgiving\n"
          "glreel diff before.reel after.reel --calls\n"
          "glreel diff game.reel --state 100,250",
      .options =
          {{"a", &options->first, "A", "A trace, a folder of PNGs or a PNG", true},
           {"b", &options->second, "B", "Another"},
           {"--recorded", &options->recorded, "", "Compare A with its stored screenshots"},
           {"--frames", &options->frames, "SET", "Compare only these frames"},
           {"--tolerance", &options->tolerance, "N", "Accept errors up to N of 255 in a channel"},
           {"--forgiving", &options->forgiving, "",
            "For two drivers: accept edges one pixel apart, and errors up to 8"},
           {"--max-pixels", &options->max_pixels, "N", "Accept N wrong pixels in a frame"},
           {"--html", &options->html, "FILE", "Write a report with the pictures"},
           {"-o,--output", &options->folder, "DIR", "Write a heat map of each frame that differs"},
           {"--calls", &options->calls, "", "Compare the calls instead"},
           {"--limit", &options->limit, "N", "List this many calls (default: 100)"},
           {"--state", &options->state, "CALL[,CALL]", "Compare the state after these instead"},
           {"--json", &options->json, "", "Print JSON"},
           no_cache_option(&options->no_cache)},
      .run = [options] { return compare_as_asked(*options); },
  };
}

}  // namespace glreel::cli
