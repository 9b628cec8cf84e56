// About a trace as a whole, its calls, and the state after one.
#include <nlohmann/json.hpp>

#include "cli/report.h"
#include "cli/terminal.h"
#include "cli/trace_notes.h"
#include "cli/viewer/answers.h"
#include "format/call_text.h"
#include "replay/diff/reports.h"
#include "replay/state_report.h"

namespace glreel::viewer {
namespace {

constexpr std::uint64_t rows_in_a_page = 128;
constexpr std::size_t most_row_characters = 2000;

Json trace_json(const ViewedTrace& trace) {
  const format::Summary& summary = trace.summary();
  const replay::CallIndex& index = trace.index();
  Json frames = Json::array(), properties = Json::array(), unsupported = Json::array();
  for (const auto& [first, last] : index.frames) {
    const CallNumber next{replay::number(last) + 1};
    frames.push_back({first, last, index.draws.row_of(next) - index.draws.row_of(first)});
  }
  for (const auto& [name, value] : summary.properties) {
    properties.push_back(Json::array({cli::printable(name), cli::printable(value)}));
  }
  for (const auto& [function, calls] : cli::unsupported_functions(summary)) {
    unsupported.push_back({{"function", cli::printable(function->name)}, {"calls", calls}});
  }
  return {{"path", cli::printable(trace.path())},
          {"calls", index.calls.size()},
          {"draws", index.draws.size()},
          {"whole_frames", index.whole_frames},
          {"problem", cli::printable(index.damage.empty() ? summary.problem : index.damage)},
          {"properties", std::move(properties)},
          {"unsupported", std::move(unsupported)},
          {"frames", std::move(frames)}};
}

Json row_json(const format::Call& call, const replay::CallIndex& index) {
  std::string text;
  format::append_call_expression(text, call);
  if (text.size() > most_row_characters) text.replace(most_row_characters, text.npos, "...");
  const format::FunctionInfo& function = format::function_info(call);
  return {{"call", call.number},           {"text", std::move(text)},
          {"thread", call.thread},         {"draws", index.draws.contains(call.number)},
          {"ends_frame", call.ends_frame}, {"supported", function.is_supported}};
}

}  // namespace

Response answer_traces(const Question& question) {
  Json traces = Json::array();
  for (const auto& trace : question.traces) traces.push_back(trace_json(*trace));
  return json_response({{"traces", std::move(traces)}, {"rows_in_a_page", rows_in_a_page}});
}

Response answer_checkpoints(const Question& question) {
  question.trace().save_checkpoints(question.report);
  return json_response(Json::object());
}

// The page of the list that has the row; or the first row from the call on, or else the last.
Response answer_calls(const Question& question) {
  const Query& query = question.query;
  ViewedTrace& trace = question.trace();
  const auto list = trace.call_list(query.text("search"), query.flag("draws"), question.report);
  const std::uint64_t row =
      query.has("call") ? list->row_of(CallNumber{query.number("call")}) : query.number("row");
  const std::uint64_t shown = std::min(row, std::max<std::uint64_t>(list->size(), 1) - 1);
  const std::uint64_t first = shown - shown % rows_in_a_page;
  Json rows = Json::array();
  trace.with_reader([&](format::Reader& reader) {
    replay::read_rows(reader, *list, first, rows_in_a_page, [&](const format::Call& call) {
      rows.push_back(row_json(call, trace.index()));
    });
  });
  return json_response(
      {{"total", list->size()}, {"row", row}, {"first", first}, {"rows", std::move(rows)}});
}

// With each finding's row in the list of all calls, and in that of draws.
Response answer_lint(const Question& question) {
  const ViewedTrace& trace = question.trace();
  replay::Player player(trace.path(), 1);
  const auto findings = replay::lint(player, {}, trace.by_frame(question.report, "Linting"));
  Json json = cli::findings_json(findings);
  Json call_rows = Json::array(), draw_rows = Json::array();
  for (const replay::Finding& finding : findings) {
    const CallNumber call = finding.place.call;
    call_rows.push_back(trace.index().calls.row_of(call));
    if (trace.index().draws.contains(call)) draw_rows.push_back(trace.index().draws.row_of(call));
  }
  json["call_rows"] = std::move(call_rows);
  json["draw_rows"] = std::move(draw_rows);
  return json_response(json);
}

Response answer_state(const Question& question) {
  const auto moment = question.moment();
  const auto& [before, after, images] = *moment;
  const replay::StateDiff diff =
      replay::diff_states(before.state, before.position, after.state, after.position);
  return json_response({{"state", replay::report_without_textures(after.state, after.position)},
                        {"initial", replay::initial_context_report()},
                        {"changes", replay::differences_json(diff.differences)}});
}

}  // namespace glreel::viewer
