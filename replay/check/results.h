// What became of a suite's entries. Each result has a folder of its own, so that the results of
// shards merge by lying side by side, and every report is made from them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "replay/check/suite.h"
#include "replay/diff/frames.h"

namespace glreel::replay::checking {

// The last that any entry has is the suite's.
enum class Outcome : std::uint8_t {
  passed,
  updated,      // Its golden frames were written.
  upgraded,     // It differs from its golden frames only because the renderer has changed.
  unsupported,  // Its frames pass, but some calls could not be replayed.
  cannot_run,   // The program could not be built or run.
  failed,
  error  // The suite, its golden frames or a trace is at fault.
};

// "passed", "updated" and so on, as above.
std::string_view outcome_name(Outcome outcome);

struct FrameResult {
  FrameNumber frame{};
  Verdict verdict = Verdict::same;  // The golden frame is the first.
  std::string text;                 // For a verdict other than `same`.
};

struct Result {
  std::string name;
  Outcome outcome = Outcome::passed;
  std::string message;
  std::vector<FrameResult> frames;
  std::string output;  // The end of what a program that failed printed.
  double seconds = 0;
};

Outcome worst_outcome(const std::vector<Result>& results);

// Where the result of an entry lies within the folder for results.
struct ResultFolder {
  ResultFolder(const std::string& results, const std::string& name) : path(results + "/" + name) {}

  // The frames that are not the same have their pictures in these two.
  [[nodiscard]] std::string expected() const { return path + "/expected"; }
  [[nodiscard]] std::string actual() const { return path + "/actual"; }
  [[nodiscard]] std::string recording() const { return path + "/actual.reel"; }
  [[nodiscard]] std::string output() const { return path + "/output.txt"; }
  [[nodiscard]] std::string result() const { return path + "/result.json"; }

  // Makes the folder, without any file of an earlier run.
  void reset() const;
  void write(const Result& finished) const;

  std::string path;
};

// One for every entry. An entry that has no result there gets an error.
std::vector<Result> read_results(const Suite& suite, const std::string& results_folder);

std::string results_json(const std::vector<Result>& results);
std::string results_junit(const Suite& suite, const std::vector<Result>& results);
std::string results_html(const Suite& suite, const std::vector<Result>& results,
                         const std::string& results_folder);

}  // namespace glreel::replay::checking
