#include "replay/check/check.h"

#include <fmt/core.h>

#include <fcntl.h>
#include <algorithm>
#include <filesystem>
#include <mutex>

#include "format/output_file.h"
#include "replay/check/goldens.h"
#include "replay/png.h"
#include "replay/revision.h"
#include "replay/selection.h"

namespace glreel::replay::checking {
namespace {

namespace fs = std::filesystem;

struct CannotRun : std::runtime_error {
  explicit CannotRun(const std::string& why, std::string printed = {})
      : std::runtime_error(why), output(std::move(printed)) {}
  std::string output;
};

// Its last lines.
std::string end_of_output(const std::string& path) {
  constexpr std::uint64_t most_bytes = 4096;
  if (!fs::exists(path)) return {};
  const format::File file(path, O_RDONLY);
  const std::uint64_t size = file.size();
  std::string text(std::min(size, most_bytes), '\0');
  text.resize(file.read_at(size - text.size(), std::as_writable_bytes(std::span(text))));
  if (size > most_bytes) text.erase(0, text.find('\n') + 1);
  std::erase(text, '\0');
  return text;
}

void launch_or_give_up(const CheckOptions& options, const Launch& launch, const std::string& output,
                       std::string_view what) {
  if (const auto problem = options.launch(launch, output))
    throw CannotRun(fmt::format("{} {}", what, *problem), end_of_output(output));
}

// How many it takes to reach the entry's last frame. None if that depends on how many there are.
std::optional<std::uint64_t> frames_wanted(const Entry& entry) {
  std::string problem;  // There is one if the set says "last".
  const auto frames = format::CallSet::try_parse(entry.frames, std::nullopt, problem);
  if (!frames || frames->last() == format::CallSet::unlimited) return std::nullopt;
  return frames->last() + 1;
}

Launch recording_of(const Entry& entry, const std::string& glreel, const std::string& trace) {
  Launch launch = entry.command;
  launch.words = {glreel, "record", "--force", "-o", fs::absolute(trace)};
  if (const auto frames = frames_wanted(entry))
    launch.words.insert(launch.words.end(), {"--frames", std::to_string(*frames)});
  if (entry.deterministic) launch.words.emplace_back("--deterministic");
  if (entry.limit_gl) launch.words.emplace_back("--limit-gl");
  launch.words.emplace_back("--");
  launch.words.insert(launch.words.end(), entry.command.words.begin(), entry.command.words.end());
  return launch;
}

// The golden frames, and those that the entry chooses of the trace.
std::vector<FrameNumber> frames_to_compare(const Entry& entry, const Goldens& goldens,
                                           const format::Summary& summary) {
  std::vector<FrameNumber> frames = goldens.frames;
  const auto chosen =
      format::CallSet::parse(entry.frames, std::max<std::uint64_t>(summary.frames, 1) - 1);
  for (auto frame = next_frame(chosen, {}, summary); frame;
       frame = next_frame(chosen, FrameNumber{number(*frame) + 1}, summary)) {
    frames.push_back(*frame);
  }
  std::ranges::sort(frames);
  frames.erase(std::unique(frames.begin(), frames.end()), frames.end());
  return frames;
}

Picture picture_at(Player& player, FrameNumber frame) {
  if (!player.run_to({.frame = frame})) {
    if (!player.damage().empty()) throw std::runtime_error(player.damage());
    return nullptr;
  }
  Picture picture = player.picture();
  return picture && !picture->texels.empty() ? picture : nullptr;
}

std::string frame_text(const FrameComparison& comparison) {
  switch (comparison.verdict) {
    case Verdict::same: return {};
    case Verdict::only_in_first: return "it is golden, but was not drawn";
    case Verdict::only_in_second: return "it has no golden picture";
    default: return comparison_text(comparison);
  }
}

void save_picture(const std::string& folder, FrameNumber frame, const Picture& picture) {
  if (!picture) return;
  fs::create_directories(folder);
  write_png(frame_path(folder, frame), *picture, Channels::rgb);
}

std::string frames_text(std::size_t count) {
  return fmt::format("{} frame{}", count, count == 1 ? "" : "s");
}

// The work on one entry. It throws CannotRun, or any other exception for an error.
class EntryCheck {
 public:
  EntryCheck(const Suite& suite, const Entry& entry, const CheckOptions& options)
      : suite_(suite),
        entry_(entry),
        options_(options),
        folder_(options.results_folder, entry.name),
        golden_folder_(golden_folder_of(suite, entry)),
        threads_(options.jobs > 1 ? 1 : 0),
        result_{entry.name} {}

  Result run() {
    if (options_.update) {
      update(trace());
    } else {
      const Goldens goldens = read_goldens(golden_folder_);
      if (goldens.set != entry_.frames) {
        throw std::runtime_error(
            fmt::format("its golden frames are {}, not {}; --update makes them anew", goldens.set,
                        entry_.frames));
      }
      judge(goldens, trace());
    }
    heed_unsupported_calls();
    if (result_.outcome <= Outcome::upgraded) fs::remove(folder_.recording());
    return result_;
  }

 private:
  // Gives the golden picture that has that place among them.
  using Expected = std::function<Picture(std::size_t)>;

  [[nodiscard]] std::string trace() const {
    if (!entry_.trace.empty()) {
      if (!suite_.build.words.empty() && !fs::exists(entry_.trace))
        throw CannotRun("the build left no " + entry_.trace);
      return entry_.trace;
    }
    const std::string& program = entry_.command.words[0];
    std::string path = folder_.recording();
    launch_or_give_up(options_, recording_of(entry_, options_.glreel, path), folder_.output(),
                      "the recording of " + program);
    if (!fs::exists(path) || format::Reader(path).summary().frames == 0)
      throw CannotRun(program + " drew no frame", end_of_output(folder_.output()));
    return path;
  }

  static Expected pictures_of(const Goldens& goldens) {
    return [&goldens](std::size_t at) {
      return std::make_shared<raster::Image>(
          read_png(frame_path(goldens.folder, goldens.frames[at])));
    };
  }

  // Returns how many frames differ.
  std::size_t compare(const Goldens& goldens, const Expected& expected, const std::string& path,
                      const Tolerance& tolerance) {
    forget_frames();
    Player player(path, threads_);
    std::size_t next_golden = 0, differing = 0;
    for (const FrameNumber frame : frames_to_compare(entry_, goldens, player.summary())) {
      const bool is_golden = std::ranges::binary_search(goldens.frames, frame);
      const Picture golden = is_golden ? expected(next_golden++) : nullptr;
      const Picture drawn = picture_at(player, frame);
      const FrameComparison comparison = compare_frame(frame, golden.get(), drawn.get(), tolerance);
      result_.frames.push_back({frame, comparison.verdict, frame_text(comparison)});
      if (comparison.differs()) ++differing;
      if (comparison.verdict == Verdict::same) continue;
      save_picture(folder_.expected(), frame, golden);
      save_picture(folder_.actual(), frame, drawn);
    }
    unsupported_ = player.unsupported();
    return differing;
  }

  void forget_frames() {
    result_.frames.clear();
    remove_frames(folder_.expected());
    remove_frames(folder_.actual());
  }

  void conclude(Outcome outcome, std::string message) {
    result_.outcome = outcome;
    result_.message = std::move(message);
  }

  void judge(const Goldens& goldens, const std::string& path) {
    const std::size_t differing = compare(goldens, pictures_of(goldens), path, entry_.tolerance);
    if (differing == 0) return conclude(Outcome::passed, frames_text(result_.frames.size()));
    if (goldens.renderer_revision != renderer_revision) return judge_after_upgrade(goldens, path);
    conclude(Outcome::failed,
             fmt::format("{} of {} changed", differing, frames_text(result_.frames.size())));
  }

  // Today's renderer draws the golden calls too, so that only the program can make a difference.
  void judge_after_upgrade(const Goldens& goldens, const std::string& path) {
    const std::string revisions =
        fmt::format("the golden frames are of renderer revision {} and this is {}",
                    goldens.renderer_revision, renderer_revision);
    if (!fs::exists(goldens.trace())) {
      throw std::runtime_error(
          fmt::format("{}; without {}, an upgrade cannot be told from a regression", revisions,
                      goldens.trace()));
    }
    Player golden(goldens.trace(), threads_);
    const Expected redrawn = [&](std::size_t at) { return picture_at(golden, FrameNumber{at}); };
    const std::size_t differing = compare(goldens, redrawn, path, entry_.tolerance);
    if (differing == 0) {
      return conclude(Outcome::upgraded,
                      "only glreel has changed: " + revisions + "; --update refreshes them");
    }
    conclude(Outcome::failed, fmt::format("{} of {} changed; {}, but that is not why", differing,
                                          frames_text(result_.frames.size()), revisions));
  }

  // A recording never repeats byte for byte, so files that still hold are left alone.
  bool goldens_hold(const std::string& path) {
    try {
      const Goldens goldens = read_goldens(golden_folder_);
      return goldens.renderer_revision == renderer_revision && goldens.set == entry_.frames &&
             fs::exists(goldens.trace()) && compare(goldens, pictures_of(goldens), path, {}) == 0;
    } catch (const std::runtime_error&) {
      return false;  // They are missing or damaged, and are replaced.
    }
  }

  void update(const std::string& path) {
    if (goldens_hold(path)) return conclude(Outcome::passed, frames_text(result_.frames.size()));
    forget_frames();
    Player player(path, threads_);
    const Goldens goldens = write_goldens(golden_folder_, entry_, player, threads_);
    unsupported_ = player.unsupported();
    conclude(Outcome::updated,
             fmt::format("{} in {}", frames_text(goldens.frames.size()), golden_folder_));
    if (frames_wanted(entry_) > player.summary().frames)
      result_.message +=
          "; there are only " + frames_text(player.summary().frames) + " to choose from";
  }

  void heed_unsupported_calls() {
    if (unsupported_.empty()) return;
    result_.message +=
        fmt::format("; calls such as {} cannot be replayed", unsupported_.begin()->first);
    if (!entry_.allow_unsupported)
      result_.outcome = std::max(result_.outcome, Outcome::unsupported);
  }

  const Suite& suite_;
  const Entry& entry_;
  const CheckOptions& options_;
  ResultFolder folder_;
  std::string golden_folder_;
  unsigned threads_;
  Result result_;
  UnsupportedCalls unsupported_;
};

Result outcome_of(const Suite& suite, const Entry& entry, const CheckOptions& options,
                  const std::optional<CannotRun>& failed_build) {
  if (failed_build)
    return {entry.name, Outcome::cannot_run, failed_build->what(), {}, failed_build->output};
  try {
    return EntryCheck(suite, entry, options).run();
  } catch (const CannotRun& reason) {
    return {entry.name, Outcome::cannot_run, reason.what(), {}, reason.output};
  } catch (const std::exception& error) {
    return {entry.name, Outcome::error, error.what()};
  }
}

std::optional<CannotRun> try_to_build(const Suite& suite, const CheckOptions& options,
                                      const ResultFolder& folder) {
  try {
    if (options.build && !suite.build.words.empty())
      launch_or_give_up(options, suite.build, folder.output(), "the build");
    return std::nullopt;
  } catch (const CannotRun& reason) {
    return reason;
  }
}

}  // namespace

std::vector<Result> check_suite(const Suite& suite, const CheckOptions& options) {
  std::vector<const Entry*> entries;
  for (std::size_t at = 0; at < suite.entries.size(); ++at) {
    if (at % options.shard.count + 1 == options.shard.index) entries.push_back(&suite.entries[at]);
  }
  if (entries.empty()) return {};
  const auto folder_of = [&](const Entry* entry) {
    return ResultFolder(options.results_folder, entry->name);
  };
  for (const Entry* entry : entries) folder_of(entry).reset();
  const auto failed_build = try_to_build(suite, options, folder_of(entries[0]));

  std::vector<Result> results(entries.size());
  std::mutex reporting;
  BackgroundJobs jobs(options.jobs, SIZE_MAX);
  for (std::size_t at = 0; at < entries.size(); ++at) {
    jobs.add(0, [&, at] {
      using Clock = std::chrono::steady_clock;
      const Clock::time_point start = Clock::now();
      Result& result = results[at] = outcome_of(suite, *entries[at], options, failed_build);
      result.seconds = std::chrono::duration<double>(Clock::now() - start).count();
      folder_of(entries[at]).write(result);
      const std::scoped_lock lock(reporting);
      if (options.on_result) options.on_result(result);
    });
  }
  jobs.finish();
  return results;
}

}  // namespace glreel::replay::checking
