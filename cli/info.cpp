// glreel info: what a trace holds, and whether glreel can replay all of it.
#include <fmt/core.h>

#include <memory>
#include <nlohmann/json.hpp>

#include "cli/commands.h"
#include "cli/terminal.h"
#include "cli/trace_notes.h"
#include "format/overview.h"

namespace glreel::cli {
namespace {

constexpr int info_json_version = 1;

struct InfoOptions {
  std::string trace;
  bool json = false;
};

template <typename Id>
std::uint64_t id_number(Id id) {
  return static_cast<std::uint64_t>(id);
}

std::string recorded_command(const format::Summary& summary) {
  for (const auto& [key, value] : summary.properties) {
    if (key == "command") return value;
  }
  return {};
}

std::string drawable_text(const format::DrawableOverview& drawable) {
  const format::DrawableFormat& bits = drawable.last.format;
  std::string text = fmt::format(
      "{}x{} {}, {}-buffered, RGBA {}/{}/{}/{}, depth {}, stencil {}", drawable.last.width,
      drawable.last.height, bits.off_screen ? "off-screen" : "window",
      bits.double_buffered ? "double" : "single", bits.red_bits, bits.green_bits, bits.blue_bits,
      bits.alpha_bits, bits.depth_bits, bits.stencil_bits);
  if (bits.accum_bits != 0) text += fmt::format(", accumulation {}", bits.accum_bits);
  if (drawable.resizes != 0) text += ", resized " + counted(drawable.resizes, "time");
  if (bits.samples > 1)
    text += fmt::format("; multisampled ({} samples), replays single-sampled", bits.samples);
  return text;
}

// As a SET.
std::string frames_text(const std::vector<format::FrameNumber>& frames) {
  std::string text;
  for (std::size_t first = 0, last = 0; first < frames.size(); first = ++last) {
    while (last + 1 < frames.size() && id_number(frames[last + 1]) == id_number(frames[last]) + 1)
      ++last;
    text += fmt::format("{}{}", first > 0 ? "," : "", id_number(frames[first]));
    if (last > first) text += fmt::format("-{}", id_number(frames[last]));
  }
  return text;
}

void print_info_text(const format::Summary& summary, const format::Overview& overview) {
  const auto line = [](std::string_view label, const std::string& value) {
    if (!value.empty()) fmt::print("{:<13}{}\n", label, printable(value));
  };
  line("command", recorded_command(summary));
  line("renderer", overview.renderer);
  line("GL version", overview.version);
  line("frames", std::to_string(overview.frames));
  line("calls", std::to_string(overview.calls));
  line("complete", !overview.damage.empty() ? "no, it is damaged"
                   : summary.complete       ? "yes"
                                            : "no, it is cut off");
  line("threads", std::to_string(overview.threads.size()));
  line("contexts", std::to_string(overview.contexts.size()));
  for (const auto& [id, drawable] : overview.drawables)
    line(fmt::format("drawable {} ", id_number(id)), drawable_text(drawable));
  line("screenshots", frames_text(overview.screenshots));
  for (const auto& call : overview.unfinished) {
    line("unfinished", fmt::format("call {}, {}: the program ended inside it",
                                   id_number(call.number), call.function));
  }
  const auto unsupported = unsupported_functions(summary);
  line("unsupported", unsupported.empty() ? "none"
                                          : counted(unsupported.size(), "function") +
                                                "; a recording with --limit-gl may do without");
  for (const auto& use : unsupported)
    fmt::print("{:>11}  {}\n", use.calls, printable(use.function->name));
}

nlohmann::ordered_json drawable_json(const format::DrawableOverview& drawable) {
  const format::DrawableFormat& bits = drawable.last.format;
  return {{"id", id_number(drawable.last.drawable)},
          {"width", drawable.last.width},
          {"height", drawable.last.height},
          {"resizes", drawable.resizes},
          {"red_bits", bits.red_bits},
          {"green_bits", bits.green_bits},
          {"blue_bits", bits.blue_bits},
          {"alpha_bits", bits.alpha_bits},
          {"depth_bits", bits.depth_bits},
          {"stencil_bits", bits.stencil_bits},
          {"accum_bits", bits.accum_bits},
          {"samples", bits.samples},
          {"replays_single_sampled", bits.samples > 1},
          {"double_buffered", bits.double_buffered},
          {"off_screen", bits.off_screen}};
}

void print_info_json(const format::Summary& summary, const format::Overview& overview) {
  using Json = nlohmann::ordered_json;
  const auto text_or_null = [](const std::string& text) {
    return text.empty() ? Json() : Json(text);
  };
  Json report = {
      {"version", info_json_version},
      {"frames", overview.frames},
      {"calls", overview.calls},
      {"complete", summary.complete && overview.damage.empty()},
      {"problem", text_or_null(overview.damage.empty() ? summary.problem : overview.damage)},
      {"command", text_or_null(recorded_command(summary))},
      {"renderer", text_or_null(overview.renderer)},
      {"gl_version", text_or_null(overview.version)},
      {"threads", overview.threads.size()}};
  for (const char* list : {"unsupported", "unfinished", "drawables", "contexts", "screenshots"})
    report[list] = Json::array();
  for (const auto& use : unsupported_functions(summary))
    report["unsupported"].push_back({{"name", use.function->name}, {"calls", use.calls}});
  for (const auto& call : overview.unfinished)
    report["unfinished"].push_back({{"call", id_number(call.number)}, {"name", call.function}});
  for (const auto& [id, drawable] : overview.drawables)
    report["drawables"].push_back(drawable_json(drawable));
  for (const auto& [id, partner] : overview.contexts) {
    report["contexts"].push_back(
        {{"id", id_number(id)},
         {"shares_with", partner == format::ContextId::none ? Json() : Json(id_number(partner))}});
  }
  for (const format::FrameNumber frame : overview.screenshots)
    report["screenshots"].push_back(id_number(frame));
  fmt::print("{}\n", report.dump(2, ' ', true, Json::error_handler_t::replace));
}

Status show_info(const InfoOptions& options) {
  format::Reader reader(options.trace);
  const format::Overview overview = format::survey(reader);
  (options.json ? print_info_json : print_info_text)(reader.summary(), overview);
  std::fflush(stdout);
  if (!overview.damage.empty()) throw format::TraceError(overview.damage);
  if (!reader.summary().complete) tell(reader.summary().problem);
  return Status::fine;
}

}  // namespace

Command info_command() {
  auto options = std::make_shared<InfoOptions>();
  return {
      .name = "info",
      .summary = "Say what a trace holds, and check it for damage",
      .details =
          "Reports the frames, calls, threads, contexts, drawables and screenshots, and the "
          "functions that glreel cannot replay.",
      .example = "glreel info gears.reel",
      .options = {{"trace", &options->trace, "TRACE", "The trace", true},
                  {"--json", &options->json, "", "Print JSON"}},
      .run = [options] { return show_info(*options); },
  };
}

}  // namespace glreel::cli
