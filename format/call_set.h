// A SET of calls or frames, as the command line gives it: `7`, `10-20`, `10-`, `*`, `0-99/2`,
// `*/draw`, `*/frame`, `last` and `@file`, joined by commas.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "format/call.h"

namespace glreel::format {

class CallSet {
 public:
  // Throws std::invalid_argument, whose message gives the place. `last` stands for the number
  // given here; without one it is refused.
  static CallSet parse(std::string_view text, std::optional<std::uint64_t> last);

  // The same for code without exceptions: none, and the message in `error`.
  static std::optional<CallSet> try_parse(std::string_view text, std::optional<std::uint64_t> last,
                                          std::string& error);

  [[nodiscard]] bool contains(const Call& call) const;
  // `/draw` and `/frame` leave out no frame.
  [[nodiscard]] bool contains(FrameNumber frame) const;

  // No member is outside these bounds. An open range ends at `unlimited`.
  static constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();
  [[nodiscard]] std::uint64_t first() const { return ranges_.front().first; }
  [[nodiscard]] std::uint64_t last() const { return ranges_.back().reach; }

  // The same set as text, with files read and `last` replaced.
  [[nodiscard]] std::string text() const;

 private:
  enum class Filter { all, draws, frame_ends };
  struct Range {
    std::uint64_t first = 0, last = unlimited, step = 1;
    Filter filter = Filter::all;
    std::uint64_t reach = 0;  // The largest `last` of this range and those before it.
  };
  class Parser;

  CallSet() = default;
  [[nodiscard]] bool contains(std::uint64_t number, bool is_draw, bool ends_frame) const;

  std::vector<Range> ranges_;  // Sorted by `first`, and never empty.
};

}  // namespace glreel::format
