#include "replay/compare.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace glreel::replay {
namespace {

int distance_from_neighbourhood(raster::Texel pixel, const raster::Image& other, int x, int y) {
  const raster::Rect around =
      raster::Rect{x - 1, y - 1, x + 2, y + 2}.intersect({0, 0, other.width, other.height});
  int furthest = 0;
  for (const int shift : {0, 8, 16}) {
    const auto channel = [shift](raster::Texel of) { return static_cast<int>(of >> shift & 0xFF); };
    int least = 0xFF, most = 0;
    for (int row = around.y0; row < around.y1; ++row) {
      for (int column = around.x0; column < around.x1; ++column) {
        least = std::min(least, channel(other.row(row)[column]));
        most = std::max(most, channel(other.row(row)[column]));
      }
    }
    furthest = std::max({furthest, least - channel(pixel), channel(pixel) - most});
  }
  return furthest;
}

void add_off_pixel(Mismatch& mismatch, int x, int y, int distance) {
  raster::Rect& bounds = mismatch.bounds;
  if (mismatch.pixels++ == 0) bounds = {x, y, x, y};
  bounds = {std::min(bounds.x0, x), bounds.y0, std::max(bounds.x1, x + 1), y + 1};
  mismatch.worst = std::max(mismatch.worst, distance);
}

}  // namespace

Mismatch compare_forgivingly(const raster::Image& first, const raster::Image& second,
                             int tolerance) {
  if (first.width != second.width || first.height != second.height) {
    throw std::invalid_argument(fmt::format("the pictures are {}x{} and {}x{}", first.width,
                                            first.height, second.width, second.height));
  }
  Mismatch mismatch;
  for (int y = 0; y < first.height; ++y) {
    for (int x = 0; x < first.width; ++x) {
      const raster::Texel one = first.row(y)[x], other = second.row(y)[x];
      if (one == other) continue;
      const int distance = std::max(distance_from_neighbourhood(one, second, x, y),
                                    distance_from_neighbourhood(other, first, x, y));
      if (distance > tolerance) add_off_pixel(mismatch, x, y, distance);
    }
  }
  return mismatch;
}

}  // namespace glreel::replay
