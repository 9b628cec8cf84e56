#include "replay/hash.h"

#include <fmt/core.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <array>

namespace glreel::replay {

std::uint64_t content_hash(format::Bytes bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }

std::uint64_t frame_hash(const raster::Image& picture) {
  constexpr raster::Texel opaque = 0xFF000000;
  XXH3_state_t state{};
  XXH3_64bits_reset(&state);
  const std::array<std::int32_t, 2> size{picture.width, picture.height};
  XXH3_64bits_update(&state, size.data(), sizeof size);
  std::vector<raster::Texel> row(picture.width);
  for (int y = 0; y < picture.height; ++y) {
    std::transform(picture.row(y), picture.row(y) + picture.width, row.begin(),
                   [](raster::Texel texel) { return texel | opaque; });
    XXH3_64bits_update(&state, row.data(), row.size() * sizeof(raster::Texel));
  }
  return XXH3_64bits_digest(&state);
}

std::string hash_text(std::uint64_t hash) { return fmt::format("{:016x}", hash); }

}  // namespace glreel::replay
