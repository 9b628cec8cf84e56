// Line charts of amounts of memory, as a standalone SVG document.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace glreel::cli {

struct ChartPoint {
  std::uint64_t x = 0, bytes = 0;
};

// Names and titles go into the document as they are, so none may come from a trace.
struct ChartLine {
  std::string name;
  std::vector<ChartPoint> points;
  std::optional<ChartPoint> mark;
};

struct LineChart {
  std::string title, x_name;
  bool x_is_bytes = false;
  bool is_logarithmic = false;  // In y.
  std::vector<ChartLine> lines;
};

// One below the other.
std::string charts_svg(std::span<const LineChart> charts);

}  // namespace glreel::cli
