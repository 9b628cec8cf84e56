// glreel replay: renders a trace, and writes or hashes the pictures that are asked for.
#include <fmt/format.h>

#include <filesystem>
#include <memory>
#include <stdexcept>

#include "cli/commands.h"
#include "cli/playback.h"
#include "cli/stops.h"
#include "cli/terminal.h"
#include "cli/trace_notes.h"
#include "core/raster/renderer.h"
#include "replay/hash.h"
#include "replay/png.h"
#include "replay/profiler.h"
#include "replay/seeker.h"
#include "replay/selection.h"

namespace glreel::cli {
namespace {

using replay::FrameNumber;
using replay::Goal;
using replay::number;

struct ReplayOptions {
  std::string trace;
  std::optional<std::string> frames, calls, folder, simd;
  std::optional<std::uint64_t> threads;
  bool hash = false, recorded = false, benchmark = false, no_cache = false, no_fast_paths = false;

  [[nodiscard]] bool selects() const { return frames || calls; }
  [[nodiscard]] bool writes() const {
    return folder || (!hash && !benchmark && (selects() || recorded));
  }
  [[nodiscard]] bool wants_pictures() const { return writes() || hash; }
  // Hashes and timings vouch for the renderer, so they always come from rendering.
  [[nodiscard]] bool uses_cache() const { return selects() && !hash && !benchmark && !no_cache; }
};

// Where pictures go: to files, to lines of hashes, or both.
class PictureOutput {
 public:
  PictureOutput(const ReplayOptions& options, Progress& progress)
      : hash_(options.hash), progress_(progress), path_(options.folder.value_or(".")) {
    if (options.writes()) folder_.emplace(path_);
  }

  void add(FrameNumber frame, const raster::Image* picture) {
    add(picture, "frame", number(frame), fmt::format("frame-{:06}.png", number(frame)), "");
  }
  void add(replay::CallNumber call, const raster::Image* picture) {
    add(picture, "call", number(call), fmt::format("call-{:010}.png", number(call)), "call ");
  }

  // How many pictures there were.
  std::uint64_t finish() {
    if (folder_) folder_->finish();
    progress_.erase();
    if (missing_ != 0) {
      tell(fmt::format("no picture for {}{}: nothing is current to draw to", first_missing_,
                       missing_ > 1 ? fmt::format(" and {} more", missing_ - 1) : ""));
    }
    if (folder_ && pictures_ != 0) {
      tell(fmt::format("wrote {}{}", (path_ / first_file_).lexically_normal().string(),
                       pictures_ > 1 ? fmt::format(" and {} more", pictures_ - 1) : ""));
    }
    return pictures_;
  }

 private:
  void add(const raster::Image* picture, std::string_view noun, std::uint64_t at,
           const std::string& file, std::string_view hash_prefix) {
    if (!picture || picture->texels.empty()) {
      if (missing_++ == 0) first_missing_ = fmt::format("{} {}", noun, at);
      return;
    }
    if (pictures_++ == 0) first_file_ = file;
    if (folder_) folder_->write(file, *picture, replay::Channels::rgb);
    if (!hash_) return;
    progress_.erase();
    fmt::print("{}{} {}\n", hash_prefix, at, replay::hash_text(replay::frame_hash(*picture)));
  }

  bool hash_;
  Progress& progress_;
  std::filesystem::path path_;
  std::optional<replay::PngFolder> folder_;
  std::uint64_t pictures_ = 0, missing_ = 0;
  std::string first_file_, first_missing_;
};

// Without a SET, pictures are of every frame.
Stops stops_for(const ReplayOptions& options, const format::Summary& summary) {
  const bool every_frame = !options.selects() && options.wants_pictures();
  return {options.trace, summary, every_frame ? "*" : options.frames, options.calls};
}

void select_simd(const std::string& name) {
  if (raster::select_simd_target(name)) return;
  throw std::runtime_error(fmt::format("there is no SIMD target '{}' here; choose from {}", name,
                                       fmt::join(raster::simd_targets(), ", ")));
}

Status write_recorded(const ReplayOptions& options) {
  if (options.calls || options.benchmark) {
    throw std::runtime_error("--recorded renders nothing, so it takes no --calls or --benchmark");
  }
  format::Reader reader(options.trace);
  tell_if_cut_off(reader.summary());
  Stops stops = stops_for(options, reader.summary());
  Progress progress("reading frame", reader.summary().frames);
  PictureOutput output(options, progress);
  for (; stops.any_left(); stops.pass_frame()) {
    const FrameNumber frame = stops.next().frame;
    if (const auto picture = replay::recorded_picture(reader, frame)) output.add(frame, &*picture);
    progress.update(number(frame));
  }
  if (output.finish() != 0) return Status::fine;
  throw std::runtime_error(fmt::format("{} has no screenshot{}; record with --screenshots",
                                       options.trace, options.frames ? " of those frames" : ""));
}

std::uint64_t frames_played(const replay::Position& position) {
  return number(position.frame) + (position.ends_frame ? 1 : 0);
}

void print_profile(const replay::Profile& profile, std::uint64_t frames) {
  fmt::print("{} frames in {:.3f} s, {:.1f} frames a second\n", frames, profile.elapsed,
             static_cast<double>(frames) / profile.elapsed);
  const std::array<std::pair<std::string_view, double>, 5> stages{
      {{"decode", profile.decode},
       {"state", profile.state},
       {"geometry", profile.geometry},
       {"binning", profile.binning},
       {"fragments", profile.fragments}}};
  double sum = 0;
  for (const auto& [name, seconds] : stages) sum += seconds;
  for (const auto& [name, seconds] : stages) {
    fmt::print("{:<10}{:8.3f} s {:4.0f}%\n", name, seconds, sum > 0 ? 100 * seconds / sum : 0);
  }
}

Status render(const ReplayOptions& options) {
  if (options.simd) select_simd(*options.simd);
  raster::allow_fast_paths(!options.no_fast_paths);
  replay::Player player(options.trace, renderer_threads(options.threads));
  tell_if_cut_off(player.summary());
  Stops stops = stops_for(options, player.summary());
  if (options.selects() && !stops.any_left()) {
    throw std::runtime_error("the trace has no call or frame in that set");
  }
  Progress progress("replaying frame", player.summary().frames);
  PictureOutput output(options, progress);
  replay::Seeker seeker(player, cache_options(!options.uses_cache()), shown_in(progress));
  std::optional<replay::Profiler> profiler;
  if (options.benchmark) profiler.emplace(player);

  const replay::Position& position = player.position();
  while (stops.any_left() && seeker.go_to(stops.next(), replay::Need::pixels)) {
    if (position.call == stops.next().call) {
      if (options.wants_pictures()) output.add(position.call, player.picture().get());
      stops.pass_call();
    } else {
      if (options.wants_pictures()) output.add(position.frame, player.picture().get());
      stops.pass_frame();
    }
  }
  if (!options.selects()) seeker.go_to(Goal{}, replay::Need::pixels);
  player.device().finish();
  const std::uint64_t pictures = output.finish();

  if (profiler) {
    print_profile(profiler->finish(), frames_played(position));
  } else if (!options.wants_pictures()) {
    fmt::print("replayed {}\n", counted(frames_played(position), "frame"));
  }
  const Status status = conclude(player);
  return options.wants_pictures() && pictures == 0 ? Status::bad_input : status;
}

}  // namespace

Command replay_command() {
  auto options = std::make_shared<ReplayOptions>();
  return {
      .name = "replay",
      .summary = "Render a trace in software, to PNGs or hashes",
      .details =
          "It needs no GPU and no display, and gives the same pixels on every machine. Pictures "
          "are named like frame-000039.png and call-0000005644.png. With no option, the trace is "
          "rendered and nothing is written.",
      .example =
          "glreel replay gears.reel --frames 0-9,last -o frames\n"
          "glreel replay gears.reel --calls '5000-6000/draw' -o steps\n"
          "glreel replay gears.reel --hash",
      .options = {{"trace", &options->trace, "TRACE", "The trace", true},
                  {"--frames", &options->frames, "SET",
                   "Take the picture at the end of these frames"},
                  {"--calls", &options->calls, "SET", "Take the picture after these calls"},
                  {"-o,--output", &options->folder, "DIR",
                   "Write PNGs here; without a SET, every frame's"},
                  {"--hash", &options->hash, "", "Print a hash of each picture"},
                  {"--recorded", &options->recorded, "",
                   "Take the driver's stored screenshots instead"},
                  {"--benchmark", &options->benchmark, "", "Print where the time went"},
                  {"--threads", &options->threads, "N",
                   "Render on this many threads (default: one for each core)"},
                  {"--simd", &options->simd, "TARGET",
                   "Use these instructions, such as AVX2 or SSE4", false, raster::simd_targets()},
                  {"--no-fast-paths", &options->no_fast_paths, "",
                   "Draw with the general code alone, which gives the same pictures"},
                  no_cache_option(&options->no_cache)},
      .run = [options] { return options->recorded ? write_recorded(*options) : render(*options); },
  };
}

}  // namespace glreel::cli
