// A span of filtered content, and the predictions that writer and reader must make alike.
#pragma once

#include <algorithm>
#include <cstdint>

#include "format/bytes.h"

namespace glreel::format {

inline constexpr std::size_t lane_count = 8;
inline constexpr std::size_t word_size = 4;

struct PredictionSpan {
  enum class Method : std::uint8_t { copy, words, pixels, halved };

  std::uint64_t size = 0;
  Method method = Method::copy;
  // Residues that look alike go into the same lane, where they share zstd's statistics.
  std::uint64_t lane = 0;
  std::uint64_t stride = 0;    // Back to the last vertex or pixel, in bytes.
  std::uint64_t distance = 0;  // Back to an earlier version of the words, or to the last row.
  std::uint64_t rounding = 0;  // For a halved image: added to the sum of four pixels.

  // The bytes that are predicted together, and the size of the part that they fill.
  [[nodiscard]] std::size_t unit() const { return method == Method::words ? word_size : stride; }
  [[nodiscard]] std::size_t predicted_size() const {
    return method == Method::copy ? 0 : size / unit() * unit();
  }
};

// The earlier version of the word, moved as the same word of the last vertex has moved.
inline std::uint32_t predict_word(const std::byte* start, std::size_t at, std::size_t distance,
                                  std::size_t stride) {
  const std::byte* word = start + at;
  const auto earlier = load<std::uint32_t>(word - distance);
  if (stride == 0 || at < stride) return earlier;
  return earlier + load<std::uint32_t>(word - stride) -
         load<std::uint32_t>(word - stride - distance);
}

// Small differences of either sign become small numbers.
inline std::uint32_t fold_sign(std::uint32_t difference) {
  return difference << 1 ^ -(difference >> 31);
}
inline std::uint32_t unfold_sign(std::uint32_t folded) { return folded >> 1 ^ -(folded & 1); }

// Predicts a byte from the pixels to the left, below, and below to the left.
struct NeighbourPrediction {
  const std::byte* start;
  std::size_t stride, row_size;

  NeighbourPrediction(const std::byte* data, const PredictionSpan& span)
      : start(data), stride(span.stride), row_size(span.distance) {}

  std::uint8_t operator()(std::size_t pixel, std::size_t channel) const {
    const auto before = [&](std::size_t distance) {
      return static_cast<int>(start[pixel + channel - distance]);
    };
    if (pixel < stride) return 0;
    if (pixel < row_size + stride) return before(stride);
    return std::clamp(before(stride) + before(row_size) - before(row_size + stride), 0, 255);
  }
};

// Predicts a byte as the mean of four pixels of the image that ends where this one starts.
struct HalvedPrediction {
  const std::byte* larger;
  std::uint32_t stride, row_size, rounding;

  HalvedPrediction(const std::byte* start, const PredictionSpan& span)
      : larger(start - 4 * span.size),
        stride(span.stride),
        row_size(span.distance),
        rounding(span.rounding) {}

  std::uint8_t operator()(std::size_t pixel, std::size_t channel) const {
    const std::size_t column = static_cast<std::uint32_t>(pixel) % row_size;
    const std::byte* lower = larger + 4 * pixel - 2 * column + channel;
    const auto pair = [&](const std::byte* left) {
      return static_cast<std::size_t>(left[0]) + static_cast<std::size_t>(left[stride]);
    };
    return (pair(lower) + pair(lower + row_size + row_size) + rounding) / 4;
  }
};

}  // namespace glreel::format
