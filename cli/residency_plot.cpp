// The charts of a residency report.
#include <fmt/core.h>

#include "cli/line_chart.h"
#include "cli/residency_report.h"
#include "cli/size.h"

namespace glreel::cli {
namespace {

template <typename Bytes>
ChartLine line_over_frames(std::string name, const replay::Residency& residency, Bytes bytes) {
  ChartLine line{std::move(name)};
  for (const replay::FrameResidency& frame : residency.frames) {
    line.points.push_back({replay::number(frame.frame), bytes(frame)});
  }
  return line;
}

LineChart occupancy_chart(const replay::Residency& residency) {
  LineChart chart{"In use, with " + memory_text(residency), "frame"};
  chart.lines = {
      line_over_frames("working set", residency,
                       [](auto& frame) { return frame.working_set_bytes; }),
      line_over_frames("resident", residency, [](auto& frame) { return frame.resident_bytes; })};
  // A budget far above the rest would flatten it.
  const std::optional<std::uint64_t> budget = residency.memory.budget;
  if (budget && *budget / 2 <= residency.peak_bytes) {
    chart.lines.push_back(line_over_frames("budget", residency, [&](auto&) { return *budget; }));
  }
  return chart;
}

LineChart loads_chart(const replay::Residency& residency) {
  LineChart chart{"Loaded in each frame", "frame"};
  chart.lines = {line_over_frames("all loads", residency,
                                  [](auto& frame) { return frame.traffic.bytes_loaded; }),
                 line_over_frames("reloads", residency,
                                  [](auto& frame) { return frame.traffic.bytes_reloaded; })};
  return chart;
}

LineChart sweep_chart(const ResidencyReport& report) {
  LineChart chart{.title = "Loaded over the trace; a dot is the smallest budget with no reload",
                  .x_name = report.contiguous ? "contiguous texture memory" : "texture memory",
                  .x_is_bytes = true,
                  .is_logarithmic = true};
  for (const replay::Sweep& sweep : report.sweeps) {
    ChartLine line{
        fmt::format("{} ({})", policy_name(sweep.policy), size_text(sweep.smallest.bytes))};
    for (const auto& [budget, traffic] : sweep.points) {
      line.points.push_back({budget, traffic.bytes_loaded});
      if (budget == sweep.smallest.bytes) line.mark = line.points.back();
    }
    chart.lines.push_back(std::move(line));
  }
  return chart;
}

}  // namespace

std::string residency_svg(const ResidencyReport& report) {
  std::vector<LineChart> charts;
  if (report.residency)
    charts = {occupancy_chart(*report.residency), loads_chart(*report.residency)};
  if (!report.sweeps.empty()) charts.push_back(sweep_chart(report));
  return charts_svg(charts);
}

}  // namespace glreel::cli
