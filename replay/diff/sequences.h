// Aligns two sequences of numbers, in time that grows little faster than their length.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace glreel::replay {

// A stretch of each sequence, of which one may be empty.
struct Gap {
  std::size_t first_begin = 0, first_end = 0, second_begin = 0, second_end = 0;

  [[nodiscard]] std::size_t first_size() const { return first_end - first_begin; }
  [[nodiscard]] std::size_t second_size() const { return second_end - second_begin; }
};

// In order. Outside them the sequences are equal. The gaps are as small as can be if they hold no
// more than a few hundred elements. Otherwise the elements that each has only once lead the way.
std::vector<Gap> find_gaps(std::span<const std::uint64_t> first,
                           std::span<const std::uint64_t> second);

}  // namespace glreel::replay
