#include "replay/thumbnail.h"

#include <algorithm>
#include <array>

namespace glreel::replay {
namespace {

constexpr int most_samples_across = 4;

// Spread evenly over the places that each of `to` takes up among `from`.
struct SampleGrid {
  SampleGrid(int from_size, int to_size)
      : from(from_size), to(to_size), count(std::min((from + to - 1) / to, most_samples_across)) {}

  [[nodiscard]] int place(int cell, int sample) const {
    return static_cast<int>(std::int64_t{2 * (cell * count + sample) + 1} * from /
                            (2 * count * to));
  }

  int from, to, count;
};

raster::Texel depth_as_grey(raster::Texel texel) {
  return ((texel & raster::depth_max) >> 16) * 0x010101U | 0xFF000000U;
}

}  // namespace

raster::Image thumbnail(const raster::Image& image, int most_width, int most_height, bool is_depth,
                        int slice) {
  const double scale = std::min({1.0, static_cast<double>(most_width) / image.width,
                                 static_cast<double>(most_height) / image.height});
  const auto scaled = [&](int size) { return std::max(1, static_cast<int>(size * scale + 1e-6)); };
  raster::Image small(scaled(image.width), scaled(image.height));
  const SampleGrid across(image.width, small.width), up(image.height, small.height);
  const unsigned samples = across.count * up.count;
  for (int y = 0; y < small.height; ++y) {
    for (int x = 0; x < small.width; ++x) {
      std::array<unsigned, 4> sums{};
      for (int row = 0; row < up.count; ++row) {
        const raster::Texel* texels = image.row(up.place(y, row), slice);
        for (int column = 0; column < across.count; ++column) {
          const raster::Texel stored = texels[across.place(x, column)];
          const raster::Texel texel = is_depth ? depth_as_grey(stored) : stored;
          for (int at = 0; at < 4; ++at) sums[at] += texel >> (8 * at) & 0xFF;
        }
      }
      for (int at = 0; at < 4; ++at) {
        small.row(y)[x] |= (sums[at] + samples / 2) / samples << (8 * at);
      }
    }
  }
  return small;
}

}  // namespace glreel::replay
