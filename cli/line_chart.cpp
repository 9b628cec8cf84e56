#include "cli/line_chart.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "cli/size.h"

namespace glreel::cli {
namespace {

constexpr int chart_width = 860, chart_height = 340;
constexpr int plot_left = 84, plot_right = 824, plot_top = 64, plot_bottom = 288;
constexpr int legend_letter_width = 7;
constexpr std::uint64_t most_x_intervals = 8, most_y_intervals = 5;

// Told apart with any colour vision. Later lines are thinner, so that equal lines all show.
constexpr std::array line_colors{"#0072b2", "#e69f00", "#009e73", "#cc79a7"};
constexpr std::array line_widths{3.5, 2.0, 1.5, 1.5};

// Runs from its first tick to its last.
struct ChartAxis {
  std::vector<std::uint64_t> ticks;
  bool is_logarithmic = false;
  double start = 0, end = 0;  // On the page.

  [[nodiscard]] double place(std::uint64_t value) const {
    const auto scaled = [&](std::uint64_t each) {
      const auto real = static_cast<double>(std::max(each, ticks.front()));
      return is_logarithmic ? std::log2(real) : real;
    };
    const double low = scaled(ticks.front());
    return std::lerp(start, end, (scaled(value) - low) / (scaled(ticks.back()) - low));
  }
};

// 1, 2 or 5 times a power of ten.
std::uint64_t decimal_stride(std::uint64_t least) {
  for (std::uint64_t power = 1;; power *= 10) {
    for (const std::uint64_t factor : {1, 2, 5}) {
      if (factor * power >= least) return factor * power;
    }
  }
}

std::vector<std::uint64_t> even_ticks(std::uint64_t highest, std::uint64_t intervals,
                                      bool of_bytes) {
  const std::uint64_t least = (highest + intervals - 1) / intervals;
  const std::uint64_t stride = of_bytes ? std::bit_ceil(least) : decimal_stride(least);
  std::vector<std::uint64_t> ticks{0, stride};
  while (ticks.back() < highest) ticks.push_back(ticks.back() + stride);
  return ticks;
}

std::vector<std::uint64_t> doubling_ticks(std::uint64_t lowest, std::uint64_t highest) {
  constexpr int last_power = 63;
  const int first = std::max(1, static_cast<int>(std::bit_width(lowest))) - 1;
  const int last = std::max(first + 1, static_cast<int>(std::bit_width(highest)));
  const int stride = (last - first - 1) / static_cast<int>(most_y_intervals + 1) + 1;
  std::vector<std::uint64_t> ticks;
  for (int power = first; power < last + stride; power += stride) {
    ticks.push_back(std::uint64_t{1} << std::min(power, last_power));
  }
  return ticks;
}

std::pair<ChartAxis, ChartAxis> axes_of(const LineChart& chart) {
  ChartPoint highest;
  std::optional<std::uint64_t> lowest;
  for (const ChartLine& line : chart.lines) {
    for (const auto& [x, bytes] : line.points) {
      highest = {std::max(highest.x, x), std::max(highest.bytes, bytes)};
      lowest = std::min(lowest.value_or(bytes), bytes);
    }
  }
  return {{even_ticks(highest.x, most_x_intervals, chart.x_is_bytes), false, plot_left, plot_right},
          {chart.is_logarithmic ? doubling_ticks(lowest.value_or(0), highest.bytes)
                                : even_ticks(highest.bytes, most_y_intervals, true),
           chart.is_logarithmic, plot_bottom, plot_top}};
}

std::string svg_text(double x, double y, std::string_view anchor, std::string_view text) {
  return fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}'>{}</text>\n", x, y, anchor,
                     text);
}

std::string svg_rule(double x1, double y1, double x2, double y2, const char* color = "#ddd",
                     int width = 1) {
  return fmt::format(
      "<line x1='{:.1f}' y1='{:.1f}' x2='{:.1f}' y2='{:.1f}' stroke='{}' stroke-width='{}'/>\n", x1,
      y1, x2, y2, color, width);
}

std::string svg_grid(const LineChart& chart, const ChartAxis& x, const ChartAxis& y) {
  std::string svg;
  for (const std::uint64_t tick : x.ticks) {
    svg += svg_rule(x.place(tick), plot_top, x.place(tick), plot_bottom);
    svg += svg_text(x.place(tick), plot_bottom + 18, "middle",
                    chart.x_is_bytes ? size_text(tick) : std::to_string(tick));
  }
  for (const std::uint64_t tick : y.ticks) {
    svg += svg_rule(plot_left, y.place(tick), plot_right, y.place(tick));
    svg += svg_text(plot_left - 8, y.place(tick) + 4, "end", size_text(tick));
  }
  return svg + svg_text((plot_left + plot_right) / 2.0, plot_bottom + 38, "middle", chart.x_name);
}

std::string svg_line(const ChartLine& line, std::size_t style, const ChartAxis& x,
                     const ChartAxis& y) {
  std::string points;
  for (const ChartPoint& point : line.points) {
    points += fmt::format("{:.1f},{:.1f} ", x.place(point.x), y.place(point.bytes));
  }
  std::string svg = fmt::format(
      "<polyline points='{}' fill='none' stroke='{}' stroke-width='{}' stroke-linejoin='round'/>\n",
      points, line_colors.at(style), line_widths.at(style));
  if (const auto mark = line.points.size() == 1 ? line.points.front() : line.mark) {
    svg +=
        fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='{}' fill='{}'/>\n", x.place(mark->x),
                    y.place(mark->bytes), 2 + 1.3 * line_widths.at(style), line_colors.at(style));
  }
  return svg;
}

std::string svg_chart(const LineChart& chart) {
  const auto [x, y] = axes_of(chart);
  std::string svg =
      fmt::format("<text x='{}' y='26' font-size='15'>{}</text>\n", plot_left, chart.title) +
      svg_grid(chart, x, y);
  double legend = plot_left;
  for (std::size_t at = 0; at < chart.lines.size(); ++at) {
    const ChartLine& line = chart.lines[at];
    const std::size_t style = at % line_colors.size();
    svg += svg_line(line, style, x, y);
    svg += svg_rule(legend, 44, legend + 18, 44, line_colors.at(style), 3);
    svg += svg_text(legend + 24, 48, "start", line.name);
    legend += 44 + legend_letter_width * static_cast<double>(line.name.size());
  }
  return svg;
}

}  // namespace

std::string charts_svg(std::span<const LineChart> charts) {
  std::string svg = fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' width='{0}' height='{1}' viewBox='0 0 {0} {1}' "
      "font-family='sans-serif' font-size='12' fill='#222'>\n"
      "<rect width='{0}' height='{1}' fill='#fff'/>\n",
      chart_width, chart_height * charts.size());
  for (std::size_t at = 0; at < charts.size(); ++at) {
    svg += fmt::format("<g transform='translate(0,{})'>\n{}</g>\n", chart_height * at,
                       svg_chart(charts[at]));
  }
  return svg + "</svg>\n";
}

}  // namespace glreel::cli
