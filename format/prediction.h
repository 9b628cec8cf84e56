// The filter of data chunks: each blob is stored as its difference from a prediction. Animated
// vertex arrays differ little from the last frame's, a texel little from its neighbours, and a
// mipmap level hardly at all from the level before it. docs/format.md defines the arithmetic.
#pragma once

#include <cstdint>
#include <vector>

#include "format/bytes.h"

namespace glreel::format {

struct BlobOutline {
  std::uint32_t size = 0;
  std::uint8_t channels = 0;   // 3 or 4 if it holds pixels of a byte a channel, otherwise 0.
  std::uint32_t row_size = 0;  // For pixels: from one row to the next, in bytes.

  // Whether it has the shape of the mipmap level after `larger`.
  [[nodiscard]] bool is_half_of(const BlobOutline& larger) const {
    return channels != 0 && channels == larger.channels && size % row_size == 0 &&
           larger.row_size == 2 * row_size && larger.size == std::uint64_t{4} * size;
  }
};

struct Filtered {
  std::vector<std::byte> bytes;
  std::vector<std::size_t> breaks;  // Where one kind of byte gives way to another, in order.
};

// No filtered content is larger than this.
constexpr std::uint64_t max_filtered_size(std::uint64_t raw_size) { return 2 * raw_size + 256; }

// `content` is the blobs, one after the other.
void subtract_predictions(Bytes content, std::span<const BlobOutline> blobs, Filtered& filtered);

// Fills all of `content`. False if `filtered` is malformed or has another size.
bool add_predictions(Bytes filtered, std::span<std::byte> content);

}  // namespace glreel::format
