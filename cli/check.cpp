// glreel check: golden frames for CI and for `git bisect run`.
#include "replay/check/check.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <memory>
#include <sstream>

#include "cli/commands.h"
#include "cli/launch.h"
#include "cli/output_path.h"
#include "cli/terminal.h"
#include "replay/check/goldens.h"

namespace glreel::cli {
namespace {

namespace checking = replay::checking;
using checking::Outcome;
using checking::Result;

// `git bisect run` skips a commit that gives it.
constexpr auto cannot_be_tested = static_cast<Status>(125);

struct CheckArguments {
  std::string suite;
  std::optional<std::string> output, junit, html, shard;
  std::optional<std::uint64_t> jobs;
  bool update = false, merge = false, no_build = false, json = false;
};

// For the results, if the user has no use for them.
class TemporaryFolder {
 public:
  TemporaryFolder() : path_(std::filesystem::temp_directory_path() / "glreel-check-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr)
      throw std::system_error(errno, std::generic_category(), "cannot create " + path_);
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

checking::Shard parse_shard(const std::string& text) {
  checking::Shard shard{0, 0};
  const char* end = text.data() + text.size();
  const char* stop = std::from_chars(text.data(), end, shard.index).ptr;
  if (*stop == '/') stop = std::from_chars(stop + 1, end, shard.count).ptr;
  if (stop != end || shard.index < 1 || shard.index > shard.count)
    throw std::runtime_error("--shard needs I/N with I from 1 to N, such as 2/4, not '" + text +
                             "'");
  return shard;
}

void check_arguments(const CheckArguments& arguments) {
  if (arguments.jobs && (*arguments.jobs < 1 || *arguments.jobs > max_launches))
    throw std::runtime_error(fmt::format("--jobs must be from 1 to {}", max_launches));
  if (arguments.merge && !arguments.output)
    throw std::runtime_error("--merge needs -o, the folder that the shards wrote to");
  if (arguments.merge && (arguments.update || arguments.shard))
    throw std::runtime_error("--merge runs nothing, so it goes with neither --update nor --shard");
}

void print_result(const Result& result, bool with_output) {
  constexpr int most_frames_listed = 10;
  fmt::print("{:<12}{}: {}\n", outcome_name(result.outcome), printable(result.name),
             printable(result.message));
  for (int listed = 0; const auto& [frame, verdict, text] : result.frames) {
    if (verdict > replay::Verdict::tolerated && listed++ < most_frames_listed)
      fmt::print("  frame {}: {}\n", replay::number(frame), printable(text));
  }
  std::istringstream output(with_output ? result.output : "");
  for (std::string line; std::getline(output, line);) fmt::print("  | {}\n", printable(line));
  std::fflush(stdout);
}

void print_totals(const std::vector<Result>& results) {
  std::map<Outcome, std::size_t> counts;
  for (const Result& result : results) ++counts[result.outcome];
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [outcome, count] : counts)
    parts.push_back(fmt::format("{} {}", count, outcome_name(outcome)));
  if (parts.empty()) parts.emplace_back("this shard has no entry");
  fmt::print("{}\n", fmt::join(parts, ", "));
}

Status status_of(Outcome outcome) {
  switch (outcome) {
    case Outcome::unsupported: return Status::unsupported_calls;
    case Outcome::cannot_run: return cannot_be_tested;
    case Outcome::failed: return Status::finding;
    case Outcome::error: return Status::bad_input;
    default: return Status::fine;
  }
}

std::vector<Result> gather_results(const checking::Suite& suite, const CheckArguments& arguments,
                                   const std::string& folder) {
  // A build that fails gives every entry the same output.
  auto show = [&arguments, last_output = std::string()](const Result& result) mutable {
    if (!arguments.json)
      print_result(result, std::exchange(last_output, result.output) != result.output);
  };
  if (arguments.merge) {
    std::vector<Result> results = checking::read_results(suite, folder);
    std::ranges::for_each(results, show);
    return results;
  }
  return check_suite(suite, {.results_folder = folder,
                             .glreel = std::filesystem::read_symlink("/proc/self/exe"),
                             .launch = launch_program,
                             .update = arguments.update,
                             .build = !arguments.no_build,
                             .shard = parse_shard(arguments.shard.value_or("1/1")),
                             .jobs = static_cast<unsigned>(arguments.jobs.value_or(1)),
                             .on_result = show});
}

Status run_check(const CheckArguments& arguments) {
  check_arguments(arguments);
  const checking::Suite suite = checking::read_suite(arguments.suite);
  std::optional<TemporaryFolder> temporary;
  const std::string folder = arguments.output ? *arguments.output : temporary.emplace().path();
  std::error_code told_later;
  if (!arguments.merge)
    std::filesystem::create_directories(folder, told_later);  // Reports may go there.
  check_can_write(arguments.junit);
  check_can_write(arguments.html);
  const std::vector<Result> results = gather_results(suite, arguments, folder);
  if (arguments.json) {
    fmt::print("{}\n", results_json(results));
  } else {
    print_totals(results);
  }
  if (arguments.junit) checking::write_text_file(*arguments.junit, results_junit(suite, results));
  if (arguments.html)
    checking::write_text_file(*arguments.html, results_html(suite, results, folder));
  return status_of(worst_outcome(results));
}

}  // namespace

Command check_command() {
  auto arguments = std::make_shared<CheckArguments>();
  return {
      .name = "check",
      .summary = "Hold traces and programs against their golden frames",
      .details =
          "Replays the suite's traces, records its programs afresh, and compares chosen frames "
          "with stored pictures. The exit status fits `git bisect run`: 1 if a frame differs, and "
          "125 if a program cannot be built or run.",
      .example =
          "glreel check suite.json --update\n"
          "glreel check suite.json --jobs 4 --junit results.xml --html report.html",
      .options = {{"suite", &arguments->suite, "SUITE", "The JSON file that lists the entries",
                   true},
                  {"--update", &arguments->update, "", "Make today's frames the golden ones"},
                  {"-o,--output", &arguments->output, "DIR",
                   "Keep each entry's result here, with the pictures and recordings that differ"},
                  {"--junit", &arguments->junit, "FILE", "Write the results as JUnit XML"},
                  {"--html", &arguments->html, "FILE", "Write one page that shows the differences"},
                  {"--json", &arguments->json, "", "Print the results as JSON"},
                  {"-j,--jobs", &arguments->jobs, "N", "Work on N entries at a time (default: 1)"},
                  {"--shard", &arguments->shard, "I/N",
                   "Take only every Nth entry, from the Ith on"},
                  {"--merge", &arguments->merge, "",
                   "Run nothing, and report on the results that shards left in DIR"},
                  {"--no-build", &arguments->no_build, "", "Skip the suite's build command"}},
      .run = [arguments] { return run_check(*arguments); },
  };
}

}  // namespace glreel::cli
