// Hashes of pictures and other contents. Users keep them, so their definitions never change.
#pragma once

#include <cstdint>
#include <string>

#include "core/raster/image.h"
#include "format/bytes.h"

namespace glreel::replay {

// XXH3's 64 bits.
std::uint64_t content_hash(format::Bytes bytes);

// Of the width and height as 32-bit numbers, then RGBA bytes from the bottom row up, with alpha
// taken as 255. So a frame and its PNG have the same hash.
std::uint64_t frame_hash(const raster::Image& picture);

// Sixteen hexadecimal digits.
std::string hash_text(std::uint64_t hash);

}  // namespace glreel::replay
