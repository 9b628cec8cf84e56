#include "replay/check/results.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "replay/check/document.h"
#include "replay/check/goldens.h"
#include "replay/diff/html_report.h"
#include "replay/json.h"
#include "replay/png.h"
#include "replay/revision.h"

namespace glreel::replay::checking {
namespace {

namespace fs = std::filesystem;

// Of an object, without its braces.
std::string json_members(const Result& result) {
  std::vector<std::string> frames;
  frames.reserve(result.frames.size());
  for (const auto& [frame, verdict, text] : result.frames) {
    frames.push_back(fmt::format(R"({{"frame":{},"verdict":"{}","text":{}}})", number(frame),
                                 verdict_name(verdict), json_string(text)));
  }
  return fmt::format(
      R"("name":{},"outcome":"{}","message":{},"seconds":{:.3f},"output":{},"frames":[{}])",
      json_string(result.name), outcome_name(result.outcome), json_string(result.message),
      result.seconds, json_string(result.output), fmt::join(frames, ","));
}

template <typename Enum>
Enum named_value(const Node& node, Enum last, std::string_view (*name_of)(Enum)) {
  for (int value = 0; value <= static_cast<int>(last); ++value) {
    if (name_of(static_cast<Enum>(value)) == node.string()) return static_cast<Enum>(value);
  }
  node.fail("this glreel does not know " + json_string(node.text));
}

Result read_result(const std::string& name, const std::string& path) {
  if (!fs::exists(path))
    throw std::runtime_error("there is no " + path + "; did its shard run, with the same -o?");
  const Node root = read_document(path);
  check_version(root);
  Result result{name, named_value(root.at("outcome"), Outcome::error, outcome_name),
                root.at("message").string()};
  result.output = root.at("output").string();
  result.seconds = root.at("seconds").real(0, UINT32_MAX);
  for (const Node& frame : root.at("frames").elements()) {
    result.frames.push_back(
        {FrameNumber{frame.at("frame").whole(0, std::uint64_t{1} << 53)},
         named_value(frame.at("verdict"), Verdict::only_in_second, verdict_name),
         frame.at("text").string()});
  }
  return result;
}

std::string xml_text(std::string_view text) { return html_text(valid_utf8(text)); }

bool is_error(const Result& result) {
  return result.outcome == Outcome::error || result.outcome == Outcome::cannot_run;
}

bool is_failure(const Result& result) {
  return result.outcome == Outcome::failed || result.outcome == Outcome::unsupported;
}

std::string junit_case(const std::string& suite_name, const Result& result) {
  std::string details;
  for (const auto& [frame, verdict, text] : result.frames) {
    if (verdict != Verdict::same) details += fmt::format("frame {}: {}\n", number(frame), text);
  }
  details += result.output;
  const std::string body =
      is_error(result) || is_failure(result)
          ? fmt::format(R"(<{0} type="{1}" message="{2}">{3}</{0}>)",
                        is_error(result) ? "error" : "failure", outcome_name(result.outcome),
                        xml_text(result.message), xml_text(details))
          : fmt::format("<system-out>{}</system-out>", xml_text(result.message + "\n" + details));
  return fmt::format(
      "    <testcase classname=\"{}\" name=\"{}\" time=\"{:.3f}\">\n      {}\n"
      "    </testcase>\n",
      suite_name, xml_text(result.name), result.seconds, body);
}

std::optional<raster::Image> saved_picture(const std::string& folder, FrameNumber frame) {
  const std::string path = frame_path(folder, frame);
  return fs::exists(path) ? std::optional(read_png(path)) : std::nullopt;
}

void add_frame_to(HtmlReport& report, const FrameResult& result, const ResultFolder& folder,
                  const Tolerance& tolerance) {
  if (result.verdict == Verdict::same) return report.add_frame({result.frame}, nullptr, nullptr);
  const auto expected = saved_picture(folder.expected(), result.frame);
  const auto actual = saved_picture(folder.actual(), result.frame);
  if (!expected && !actual)
    return report.add_note(fmt::format("frame {}: {}", number(result.frame), result.text));
  const raster::Image* first = expected ? &*expected : nullptr;
  const raster::Image* second = actual ? &*actual : nullptr;
  report.add_frame(compare_frame(result.frame, first, second, tolerance), first, second);
}

}  // namespace

std::string_view outcome_name(Outcome outcome) {
  constexpr std::string_view names[] = {"passed",     "updated", "upgraded", "unsupported",
                                        "cannot_run", "failed",  "error"};
  return names[static_cast<std::size_t>(outcome)];
}

Outcome worst_outcome(const std::vector<Result>& results) {
  Outcome worst = Outcome::passed;
  for (const Result& result : results) worst = std::max(worst, result.outcome);
  return worst;
}

void ResultFolder::reset() const {
  fs::create_directories(path);
  for (const std::string& file : {result(), recording(), output()}) fs::remove(file);
  remove_frames(expected());
  remove_frames(actual());
}

void ResultFolder::write(const Result& finished) const {
  write_text_file(result(),
                  fmt::format("{{\"version\":{},{}}}\n", suite_version, json_members(finished)));
}

std::vector<Result> read_results(const Suite& suite, const std::string& results_folder) {
  std::vector<Result> results;
  for (const Entry& entry : suite.entries) {
    try {
      results.push_back(read_result(entry.name, ResultFolder(results_folder, entry.name).result()));
    } catch (const std::runtime_error& error) {
      results.push_back({entry.name, Outcome::error, error.what()});
    }
  }
  return results;
}

std::string results_json(const std::vector<Result>& results) {
  std::vector<std::string> entries;
  entries.reserve(results.size());
  for (const Result& result : results) entries.push_back("{" + json_members(result) + "}");
  return fmt::format(R"({{"version":{},"renderer_revision":{},"outcome":"{}","entries":[{}]}})",
                     json_version, renderer_revision, outcome_name(worst_outcome(results)),
                     fmt::join(entries, ","));
}

std::string results_junit(const Suite& suite, const std::vector<Result>& results) {
  const std::string name = xml_text(fs::path(suite.path).stem().string());
  std::string cases;
  double seconds = 0;
  for (const Result& result : results) {
    cases += junit_case(name, result);
    seconds += result.seconds;
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
      "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"{}\" time=\"{:.3f}\">\n"
      "{}  </testsuite>\n</testsuites>\n",
      name, results.size(), std::ranges::count_if(results, is_failure),
      std::ranges::count_if(results, is_error), seconds, cases);
}

std::string results_html(const Suite& suite, const std::vector<Result>& results,
                         const std::string& results_folder) {
  HtmlReport report("glreel check " + valid_utf8(suite.path));
  for (const Result& result : results) {
    const Tolerance& tolerance =
        std::ranges::find(suite.entries, result.name, &Entry::name)->tolerance;
    report.begin_section(result.name, "golden", "now", tolerance);
    report.set_outcome(
        valid_utf8(fmt::format("{}: {}", outcome_name(result.outcome), result.message)),
        is_error(result) || is_failure(result));
    if (!result.output.empty()) report.add_output(valid_utf8(result.output));
    for (const FrameResult& frame : result.frames)
      add_frame_to(report, frame, {results_folder, result.name}, tolerance);
  }
  return report.html();
}

}  // namespace glreel::replay::checking
