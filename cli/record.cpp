// glreel record: runs a program with the capture library preloaded, and waits for its traces.
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/personality.h>
#include <unistd.h>

#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <thread>

#include "cli/child_process.h"
#include "cli/commands.h"
#include "cli/installation.h"
#include "cli/size.h"
#include "cli/terminal.h"
#include "cli/trace_notes.h"
#include "format/call_set.h"
#include "format/output_file.h"
#include "format/packer.h"
#include "format/reader.h"

namespace glreel::cli {
namespace {

namespace fs = std::filesystem;

// An environment variable holds 128 KiB at most.
constexpr std::size_t max_screenshot_set_size = 100'000;

struct RecordOptions {
  std::optional<std::string> output, screenshots;
  std::optional<std::uint64_t> frames;
  bool limit_gl = false, deterministic = false, force = false;
  std::vector<std::string> program;
};

// A temporary file to which each recorded process adds the path of its trace.
class Session {
 public:
  Session() : path_(fs::absolute(fs::temp_directory_path() / "glreel-record-XXXXXX")) {
    const int file = mkstemp(path_.data());
    if (file < 0) throw std::system_error(errno, std::generic_category(), "cannot create " + path_);
    close(file);
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() { unlink(path_.c_str()); }

  [[nodiscard]] const std::string& path() const { return path_; }

  [[nodiscard]] std::vector<std::string> traces() const {
    std::vector<std::string> paths;
    const std::string list = format::File(path_, O_RDONLY | O_CREAT).read_text(SIZE_MAX);
    for (std::size_t at = 0; at < list.size(); at += paths.back().size() + 1)
      paths.emplace_back(&list[at]);
    return paths;
  }

 private:
  std::string path_;
};

// PROGRAM.reel, or the first free name after it.
fs::path unused_trace_name(const std::string& program) {
  const std::string stem = fs::path(program).filename();
  fs::path name = stem + ".reel";
  for (int number = 1; fs::exists(fs::symlink_status(name)); ++number)
    name = fmt::format("{}.{}.reel", stem, number);
  return name;
}

bool is_being_recorded(const std::string& trace) {
  try {
    return !format::settle_journal(trace);
  } catch (const std::runtime_error&) {
    return false;  // Whoever opens the trace is told.
  }
}

std::string choose_trace(const RecordOptions& options) {
  const fs::path name =
      options.output ? fs::path(*options.output) : unused_trace_name(options.program[0]);
  const fs::path path = fs::weakly_canonical(fs::absolute(name));
  const std::string refusal = "cannot record to " + name.string();
  if (fs::exists(path) && !fs::is_regular_file(path))
    throw std::runtime_error(refusal + ": it is not a regular file");
  if (access(path.parent_path().c_str(), W_OK | X_OK) != 0)
    throw std::system_error(errno, std::generic_category(), refusal);
  if (is_being_recorded(path))
    throw std::runtime_error(refusal + ": another program is being recorded there");
  if (fs::exists(path) && fs::file_size(path) != 0 && !options.force)
    throw std::runtime_error(refusal + ": it exists; add --force to replace it");
  return path;
}

// LD_PRELOAD cannot hold a path with a space, but the search path can.
std::string preload_entry(const std::string& library) {
  if (library.find_first_of(": ") == std::string::npos) return library;
  add_to_library_path(fs::path(library).parent_path());
  return fs::path(library).filename();
}

// Where there is a 32-bit library too, the loader chooses for each process.
std::string capture_library() {
  std::string library = library_file("libglreel-capture.so");
  if (!fs::exists(library_folder() + "/libglreel-capture32.so")) return library;
  return library_folder() + "/platform/$PLATFORM/libglreel-capture.so";
}

// Ours come last, so that they record what other preloaded libraries draw, and none of those is
// handed our wrapper when it looks for the real function.
std::string preload_list(const RecordOptions& options) {
  const char* others = std::getenv("LD_PRELOAD");
  std::string list = others != nullptr && *others != '\0' ? others + std::string(":") : "";
  if (options.deterministic)
    list += preload_entry(library_file("libglreel-deterministic.so")) + ":";
  return list + preload_entry(capture_library());
}

// Programs order things by their addresses. A sandbox may forbid this, which does no other harm.
void fix_addresses_of_children() {
  constexpr unsigned long only_ask = 0xFFFFFFFF;
  personality(personality(only_ask) | ADDR_NO_RANDOMIZE);
}

std::optional<format::CallSet> screenshot_frames(const RecordOptions& options) {
  if (!options.screenshots) return std::nullopt;
  const auto last = options.frames ? std::optional(*options.frames - 1) : std::nullopt;
  format::CallSet set = format::CallSet::parse(*options.screenshots, last);
  if (last && set.first() > *last) {
    throw std::runtime_error(fmt::format(
        "--screenshots names no frame that is recorded: with --frames {}, the last is {}",
        *options.frames, *last));
  }
  return set;
}

std::string screenshot_set(const std::optional<format::CallSet>& frames) {
  std::string text = frames ? frames->text() : "";
  if (text.size() > max_screenshot_set_size)
    throw std::runtime_error("--screenshots has too many ranges");
  return text;
}

void set_capture_variables(const RecordOptions& options, const Session& session,
                           const std::optional<format::CallSet>& screenshots) {
  const std::pair<const char*, std::string> variables[] = {
      {"GLREEL_SCREENSHOTS", screenshot_set(screenshots)},
      {"GLREEL_TRACE", choose_trace(options)},
      {"GLREEL_SESSION", session.path()},
      {"GLREEL_FRAMES", options.frames ? std::to_string(*options.frames) : ""},
      {"GLREEL_LIMIT_GL", options.limit_gl ? "1" : ""},
      {"LD_PRELOAD", preload_list(options)},
  };
  for (const auto& [name, value] : variables)
    value.empty() ? unsetenv(name) : setenv(name, value.c_str(), 1);
}

void wait_for_trace(const std::string& trace) {
  using namespace std::chrono_literals;
  constexpr int polls_before_telling = 100;
  for (int polls = 0; is_being_recorded(trace); ++polls) {
    if (polls == polls_before_telling) tell("waiting for the process that still records " + trace);
    std::this_thread::sleep_for(10ms);
  }
}

void report_trace(const std::string& trace, bool limit_gl,
                  const std::optional<format::CallSet>& screenshots) {
  const format::Reader reader(trace);
  const format::Summary& summary = reader.summary();
  const fs::path relative = fs::path(trace).lexically_proximate(fs::current_path());
  tell(fmt::format("recorded {} and {} in {} ({})", counted(summary.frames, "frame"),
                   counted(summary.calls, "call"),
                   relative.string().starts_with("..") ? trace : relative.string(),
                   size_text(fs::file_size(trace))));
  if (!summary.complete) tell(summary.problem);
  if (screenshots && screenshots->first() >= summary.frames) {
    tell(fmt::format("it has no screenshot, since the program ended before frame {}",
                     screenshots->first()));
  }
  if (const auto missing = unsupported_functions(summary); !missing.empty()) {
    tell(fmt::format(
        "it uses {} that glreel cannot replay, such as {}; {}", counted(missing.size(), "function"),
        missing[0].function->name,
        limit_gl ? "`glreel info` has the list" : "with --limit-gl the program may do without"));
  }
}

Status record(const RecordOptions& options) {
  if (options.frames == 0U) throw std::runtime_error("--frames must be at least 1");
  const std::optional<format::CallSet> screenshots = screenshot_frames(options);
  const Session session;
  set_capture_variables(options, session, screenshots);
  if (options.deterministic) fix_addresses_of_children();
  const int status = run_child(options.program);
  std::size_t reported = 0;
  for (auto traces = session.traces(); reported < traces.size(); traces = session.traces()) {
    const std::string& trace = traces[reported++];
    wait_for_trace(trace);
    try {
      report_trace(trace, options.limit_gl, screenshots);
    } catch (const std::runtime_error& error) {
      tell(error.what());
    }
  }
  if (reported == 0) tell("nothing was recorded: " + why_not_preloaded(options.program[0], status));
  return static_cast<Status>(status);
}

}  // namespace

Command record_command() {
  auto options = std::make_shared<RecordOptions>();
  return {
      .name = "record",
      .summary = "Record a program's OpenGL calls in a trace",
      .details =
          "Runs the program and writes every OpenGL call that it makes, on GLX or EGL, with the "
          "data that each call reads. Each process that uses GL gets a trace of its own, which is "
          "whole even if the program crashes. The exit status is the program's.",
      .example =
          "glreel record -o gears.reel --frames 100 --screenshots 99 -- glxgears\n"
          "glreel record --deterministic --limit-gl -- ./game --level 2",
      .options = {{"-o,--output", &options->output, "TRACE",
                   "The trace to write (default: PROGRAM.reel, or the next free name)"},
                  {"--force", &options->force, "", "Replace the trace if it exists"},
                  {"--deterministic", &options->deterministic, "",
                   "Give the program a clock that moves 1/60 s each frame, and fixed seeds"},
                  {"--frames", &options->frames, "N",
                   "End the program after N frames, with status 0"},
                  {"--screenshots", &options->screenshots, "SET",
                   "Also store what the real driver drew in these frames"},
                  {"--limit-gl", &options->limit_gl, "",
                   "Show the program only the version and extensions that glreel replays"},
                  {"program", &options->program, "PROGRAM", "The program and its arguments", true}},
      .run = [options] { return record(*options); },
  };
}

}  // namespace glreel::cli
