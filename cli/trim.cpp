// glreel trim: some frames of a trace, as a small trace that stands alone.
#include "replay/trim/trim.h"

#include <fmt/core.h>

#include <filesystem>
#include <memory>

#include "cli/commands.h"
#include "cli/playback.h"
#include "cli/size.h"
#include "cli/trace_notes.h"
#include "replay/hash.h"
#include "replay/json.h"
#include "replay/selection.h"

namespace glreel::cli {
namespace {

struct TrimArguments {
  std::string trace, frames, output;
  std::optional<std::uint64_t> threads;
  bool json = false, no_cache = false;
};

void print_trimmed_json(const std::vector<replay::TrimmedFrame>& frames, std::uint64_t bytes) {
  fmt::print(R"({{"version":{},"bytes":{},"frames":[)", replay::json_version, bytes);
  for (std::size_t at = 0; at < frames.size(); ++at) {
    const auto& [original, hash] = frames[at];
    fmt::print(R"({}{{"frame":{},"original_frame":{},"hash":{}}})", at == 0 ? "" : ",", at,
               replay::number(original), hash ? '"' + replay::hash_text(*hash) + '"' : "null");
  }
  fmt::print("]}}\n");
}

std::vector<replay::TrimmedFrame> trim_with_progress(replay::Player& player,
                                                     const TrimArguments& arguments) {
  const format::CallSet frames = replay::parse_frames(arguments.frames, player.summary());
  Progress progress("frame", std::min(frames.last(), player.summary().frames));
  return replay::trim(
      player, frames, arguments.output,
      {cache_options(arguments.no_cache), shown_in(progress), renderer_threads(arguments.threads)});
}

Status trim_trace(const TrimArguments& arguments) {
  replay::Player player(arguments.trace, renderer_threads(arguments.threads));
  tell_if_cut_off(player.summary());
  try {
    const std::vector<replay::TrimmedFrame> frames = trim_with_progress(player, arguments);
    const std::uint64_t bytes = std::filesystem::file_size(arguments.output);
    if (arguments.json) {
      print_trimmed_json(frames, bytes);
    } else {
      fmt::print("{}: {} in {}, verified against the original of {}\n", printable(arguments.output),
                 counted(frames.size(), "frame"), size_text(bytes),
                 size_text(std::filesystem::file_size(arguments.trace)));
    }
  } catch (const replay::TrimMismatch& mismatch) {
    tell(mismatch.what());
    return Status::finding;
  }
  return conclude(player);
}

}  // namespace

Command trim_command() {
  auto arguments = std::make_shared<TrimArguments>();
  return {
      .name = "trim",
      .summary = "Cut frames out of a trace into a small one that stands alone",
      .details =
          "The state at the cut is rebuilt by ordinary GL calls. The output is written only if it "
          "draws the same frames, bit for bit; otherwise the exit status is 1.",
      .example = "glreel trim game.reel --frames 300 -o bug.reel",
      .options = {{"trace", &arguments->trace, "TRACE", "The trace to cut from", true},
                  {"--frames", &arguments->frames, "SET",
                   "The frames to keep; in the output they count from 0", true},
                  {"-o,--output", &arguments->output, "OUT", "The trace to write, or to replace",
                   true},
                  {"--json", &arguments->json, "", "Print the frames and their hashes as JSON"},
                  {"--threads", &arguments->threads, "N",
                   "Render on this many threads (default: one for each core)"},
                  no_cache_option(&arguments->no_cache)},
      .run = [arguments] { return trim_trace(*arguments); },
  };
}

}  // namespace glreel::cli
