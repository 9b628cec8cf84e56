// Chooses how each blob of a chunk is predicted, by trying a few ways on a sample of it.
#pragma once

#include <unordered_map>
#include <vector>

#include "format/prediction.h"
#include "format/prediction_span.h"

namespace glreel::format {

class Predictor {
 public:
  explicit Predictor(const std::byte* content) : content_(content) {}

  // For the blob that follows those it has seen.
  PredictionSpan choose(const BlobOutline& blob);

 private:
  [[nodiscard]] PredictionSpan choose_for_pixels(const BlobOutline& blob) const;
  PredictionSpan choose_for_words(std::uint32_t size);

  const std::byte* content_;
  std::size_t position_ = 0;
  BlobOutline previous_;
  std::unordered_map<std::uint32_t, std::vector<std::uint32_t>> positions_by_size_;
};

}  // namespace glreel::format
