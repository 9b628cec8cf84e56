// The filter of data chunks: each blob is stored as its difference from a prediction. Animated
// vertex arrays differ little from the last frame's, and a texel little from its neighbour.
// docs/format.md defines the arithmetic.
#pragma once

#include <cstdint>
#include <vector>

#include "format/bytes.h"

namespace glreel::format {

struct BlobOutline {
  std::uint32_t size = 0;
  std::uint8_t channels = 0;  // 3 or 4 if it holds pixels of a byte a channel, otherwise 0.
};

// No filtered content is larger than this.
constexpr std::uint64_t max_filtered_size(std::uint64_t raw_size) { return 2 * raw_size + 32; }

// `content` is the blobs, one after the other.
void subtract_predictions(Bytes content, std::span<const BlobOutline> blobs,
                          std::vector<std::byte>& filtered);

// Fills all of `content`. False if `filtered` is malformed or has another size.
bool add_predictions(Bytes filtered, std::span<std::byte> content);

}  // namespace glreel::format
