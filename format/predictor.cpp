#include "format/predictor.h"

#include <climits>
#include <cstdlib>

namespace glreel::format {
namespace {

using Method = PredictionSpan::Method;

// Words that have an earlier version take lanes 1 to 3, by how well it predicts them.
enum Lane : std::uint8_t { copy_lane = 0, vertex_lane = 4, halved_lane, pixel_lane };

constexpr std::size_t max_candidates = 12, sample_size = 48;

// How many bytes of the sample carry information. It gives up on reaching `limit`.
unsigned sampled_cost(const std::byte* data, const PredictionSpan& span, unsigned limit) {
  const std::size_t step = (span.size / word_size / sample_size | 1) * word_size;
  unsigned bytes = 0;
  for (std::size_t at = 0; at + word_size <= span.size && bytes < limit; at += step) {
    auto word = load<std::uint32_t>(data + at);
    if (span.method == Method::words)
      word = fold_sign(word - predict_word(data, at, span.distance, span.stride));
    // Bytes of all zeros or all ones cost next to nothing. In any other, two neighbouring bits
    // differ.
    const std::uint32_t varied = (((word ^ word >> 1) & 0x7F7F7F7F) + 0x7F7F7F7F) >> 7 & 0x01010101;
    bytes += varied * 0x01010101 >> 24;
  }
  return bytes;
}

template <typename Predict>
unsigned sampled_error(const std::byte* data, const PredictionSpan& span, Predict predict) {
  const std::size_t step = (span.size / span.stride / sample_size | 1) * span.stride;
  unsigned error = 0;
  for (std::size_t at = 0; at + span.stride <= span.size; at += step) {
    for (std::size_t channel = 0; channel < span.stride; ++channel)
      error += std::abs(static_cast<int>(data[at + channel]) - predict(at, channel));
  }
  return error;
}

}  // namespace

PredictionSpan Predictor::choose(const BlobOutline& blob) {
  const PredictionSpan span =
      blob.channels != 0 ? choose_for_pixels(blob) : choose_for_words(blob.size);
  position_ += blob.size;
  previous_ = blob;
  return span;
}

PredictionSpan Predictor::choose_for_pixels(const BlobOutline& blob) const {
  const std::byte* data = content_ + position_;
  PredictionSpan best = {blob.size, Method::pixels, pixel_lane, blob.channels, blob.row_size};
  if (!blob.is_half_of(previous_) || blob.row_size % blob.channels != 0) return best;
  unsigned best_error = sampled_error(data, best, NeighbourPrediction(data, best));
  for (const std::uint64_t rounding : {0, 2}) {
    const PredictionSpan span = {blob.size,     Method::halved, halved_lane,
                                 blob.channels, blob.row_size,  rounding};
    const unsigned error = sampled_error(data, span, HalvedPrediction(data, span));
    if (error >= best_error) continue;
    best = span;
    best_error = error;
  }
  return best;
}

PredictionSpan Predictor::choose_for_words(std::uint32_t size) {
  const std::byte* data = content_ + position_;
  PredictionSpan best = {size, Method::copy, copy_lane};
  const unsigned plain_cost = sampled_cost(data, best, UINT_MAX);
  unsigned best_cost = plain_cost * 17 / 20;  // Plain data has more repeats for zstd to find.
  const auto consider = [&](std::uint64_t lane, std::uint64_t distance, std::uint64_t stride) {
    const PredictionSpan span = {size, Method::words, lane, stride, distance};
    if (distance > position_ || stride > size) return;
    const unsigned cost = sampled_cost(data, span, best_cost);
    if (cost >= best_cost) return;
    best = span;
    best_cost = cost;
  };

  // The latest come first: they are the likeliest, and a good one cuts the other trials short.
  std::vector<std::uint32_t>& earlier = positions_by_size_[size];
  for (std::size_t age = 1; age <= std::min(earlier.size(), max_candidates); ++age)
    consider(1, position_ - earlier[earlier.size() - age], 0);
  earlier.push_back(position_);

  if (best.method == Method::copy) {  // With no earlier version, the last vertex may serve.
    best_cost = plain_cost / 2;
    for (const std::uint64_t vertex : {4, 8, 12, 16, 24, 32}) consider(vertex_lane, vertex, 0);
    return best;
  }
  best.lane += std::min<std::size_t>(best_cost * 3 / (plain_cost + 1), 2);
  best_cost /= 3;  // A second difference adds noise, and pays only where all vertices move alike.
  for (const std::uint64_t stride : {4, 8, 12, 16, 32}) consider(best.lane, best.distance, stride);
  return best;
}

}  // namespace glreel::format
