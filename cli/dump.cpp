// glreel dump: a trace's calls as text.
#include <regex.h>

#include <cstdio>
#include <memory>
#include <system_error>
#include <unordered_map>

#include "cli/commands.h"
#include "cli/conversion.h"
#include "cli/terminal.h"
#include "format/call_set.h"
#include "format/call_text.h"
#include "format/call_text_cache.h"
#include "format/output_file.h"
#include "format/reader.h"
#include "format/text/exact_writer.h"

namespace glreel::cli {
namespace {

struct DumpOptions {
  std::string trace;
  std::optional<std::string> calls, frames, grep, output;
  bool events = false, exact = false;
};

// Each function's name is matched once.
class NameFilter {
 public:
  explicit NameFilter(const std::string& pattern) {
    if (const int error = regcomp(&regex_, pattern.c_str(), REG_EXTENDED | REG_NOSUB)) {
      std::array<char, 128> cause{};
      regerror(error, &regex_, cause.data(), cause.size());
      throw std::runtime_error("--grep '" + pattern + "': " + cause.data());
    }
  }
  NameFilter(const NameFilter&) = delete;
  NameFilter& operator=(const NameFilter&) = delete;
  ~NameFilter() { regfree(&regex_); }

  bool passes(const format::FunctionInfo& function) {
    const auto [verdict, is_new] = verdicts_.try_emplace(&function);
    if (is_new)
      verdict->second = regexec(&regex_, std::string(function.name).c_str(), 0, nullptr, 0) == 0;
    return verdict->second;
  }

 private:
  regex_t regex_{};
  std::unordered_map<const format::FunctionInfo*, bool> verdicts_;
};

class Dump {
 public:
  explicit Dump(const DumpOptions& options)
      : reader_(options.trace),
        calls_(format::CallSet::parse(options.calls.value_or("*"),
                                      static_cast<std::uint64_t>(reader_.summary().last_call))),
        frames_(format::CallSet::parse(options.frames.value_or("*"),
                                       std::max<std::uint64_t>(reader_.summary().frames, 1) - 1)),
        takes_all_(!options.calls && !options.frames),
        shows_events_(options.events) {
    if (options.grep) filter_.emplace(*options.grep);
    if (options.output) output_.emplace(Conversion{options.trace, options.output}.output_path({}));
    const bool is_to_file = output_ && output_->file().path() != options.output;
    if (options.exact) exact_.emplace(is_to_file ? options.output : std::nullopt);
    reader_.load_blobs(shows_events_ || options.exact);
  }

  void run() {
    check_bounds();
    if (exact_) format::text::ExactWriter::append_properties(text_, reader_.summary().properties);
    try {
      print_calls();
    } catch (const format::TraceError&) {
      finish();
      throw;
    }
    finish();
    if (!reader_.summary().complete) tell(reader_.summary().problem);
  }

 private:
  void check_bounds() const {
    const format::Summary& summary = reader_.summary();
    const auto last_call = static_cast<std::uint64_t>(summary.last_call);
    if (calls_.first() > last_call)
      throw std::runtime_error("--calls names no call of " + reader_.path() + ", whose last is " +
                               std::to_string(last_call));
    if (frames_.first() > summary.frames)
      throw std::runtime_error("--frames names no frame of " + reader_.path() + ", which has " +
                               std::to_string(summary.frames));
  }

  void print_calls() {
    frames_.first() > 0 ? reader_.seek(format::FrameNumber{frames_.first()})
                        : reader_.seek(format::CallNumber{calls_.first()});
    while (const format::Call* call = reader_.next()) {
      if (call->number > format::CallNumber{calls_.last()} ||
          reader_.frame() > format::FrameNumber{frames_.last()})
        return;
      if (filter_ && !filter_->passes(format::function_info(*call))) continue;
      if (takes_all_ || (calls_.contains(*call) && frames_.contains(reader_.frame()))) print(*call);
    }
    reader_.verify();  // The images and arrays were not read.
  }

  void print(const format::Call& call) {
    constexpr std::size_t flush_size = 60 << 10;
    exact_ ? exact_->append_call(text_, call) : print_briefly(call);
    if (call.ends_frame && !filter_) text_ += '\n';
    if (text_.size() >= flush_size) flush();
  }

  void print_briefly(const format::Call& call) {
    brief_.append(text_, call);
    text_ += '\n';
    for (const format::Event& event : shows_events_ ? call.events : decltype(call.events)()) {
      format::append_event_text(text_ += "    ", event);
      text_ += '\n';
    }
  }

  void finish() {
    flush();
    if (output_) output_->commit();
  }

  void flush() {
    if (output_) {
      output_->write(text_);
    } else if (std::fwrite(text_.data(), 1, text_.size(), stdout) != text_.size() ||
               std::fflush(stdout) != 0) {
      throw std::system_error(errno, std::generic_category(), "cannot write the dump");
    }
    text_.clear();
  }

  format::Reader reader_;
  format::CallSet calls_, frames_;
  std::optional<NameFilter> filter_;
  bool takes_all_, shows_events_;
  std::optional<format::text::ExactWriter> exact_;
  std::optional<format::OutputFile> output_;
  format::CallTextCache brief_;
  std::string text_;
};

}  // namespace

Command dump_command() {
  auto options = std::make_shared<DumpOptions>();
  return {
      .name = "dump",
      .summary = "Print a trace's calls",
      .details =
          "Prints a line for each call, as apitrace does, and an empty line after each frame.",
      .example =
          "glreel dump gears.reel --frames 10 --grep 'Tex|Draw'\n"
          "glreel dump gears.reel --exact -o gears.txt",
      .options = {{"trace", &options->trace, "TRACE", "The trace", true},
                  {"--calls", &options->calls, "SET", "Only these calls"},
                  {"--frames", &options->frames, "SET", "Only the calls of these frames"},
                  {"--grep", &options->grep, "REGEX",
                   "Only functions whose name matches, as with grep -E"},
                  {"--events", &options->events, "",
                   "Also show the memory and window-system events that calls carry"},
                  {"--exact", &options->exact, "",
                   "Write all that the calls hold, as a text that `glreel assemble` takes"},
                  {"-o,--output", &options->output, "X.txt",
                   "Write to a file; with --exact, images and arrays go into X.blobs/"}},
      .run =
          [options] {
            Dump(*options).run();
            return Status::fine;
          },
  };
}

}  // namespace glreel::cli
