#include "replay/diff/pictures.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace glreel::replay {
namespace {

using raster::Texel;

constexpr int channel_of(Texel color, int index) {
  return static_cast<int>(color >> 8 * index & 0xFF);
}

constexpr Texel opaque_color(Texel red, Texel green, Texel blue) {
  return red | green << 8 | blue << 16 | 0xFF000000;
}

int squared_error(Texel one, Texel other) {
  int sum = 0;
  for (int index = 0; index < 3; ++index) {
    const int error = channel_of(one, index) - channel_of(other, index);
    sum += error * error;
  }
  return sum;
}

// How far a channel of the pixel lies outside the range of the other picture's 3x3 around x,y.
int distance_from_neighbourhood(Texel pixel, const raster::Image& other, int x, int y) {
  const raster::Rect around =
      raster::Rect{x - 1, y - 1, x + 2, y + 2}.intersect({0, 0, other.width, other.height});
  int furthest = 0;
  for (int index = 0; index < 3; ++index) {
    int least = 0xFF, most = 0;
    for (int row = around.y0; row < around.y1; ++row) {
      for (int column = around.x0; column < around.x1; ++column) {
        least = std::min(least, channel_of(other.row(row)[column], index));
        most = std::max(most, channel_of(other.row(row)[column], index));
      }
    }
    const int channel = channel_of(pixel, index);
    furthest = std::max({furthest, least - channel, channel - most});
  }
  return furthest;
}

// For the pixel at x,y from the bottom left, whose two colours differ by `error`.
bool is_off(const raster::Image& first, const raster::Image& second, int x, int y, int error,
            const Tolerance& tolerance) {
  if (error <= tolerance.error) return false;
  return !tolerance.forgiving ||
         distance_from_neighbourhood(first.row(y)[x], second, x, y) > tolerance.error ||
         distance_from_neighbourhood(second.row(y)[x], first, x, y) > tolerance.error;
}

Box box_from_top(const raster::Rect& rect, int height) {
  if (rect.empty()) return {};
  return {rect.x0, height - rect.y1, rect.x1 - rect.x0, rect.y1 - rect.y0};
}

// Even an error of 1 is bright, and the square root spreads the small ones out.
Texel heat_color(int error) {
  const auto heat = static_cast<Texel>(510 * std::sqrt(error / 255.0));
  return heat < 255 ? opaque_color(255, heat, 0) : opaque_color(255, 255, heat - 255);
}

Texel dim_grey(Texel color) {
  const Texel grey = (channel_of(color, 0) + 2 * channel_of(color, 1) + channel_of(color, 2)) / 12;
  return opaque_color(grey, grey, grey);
}

// It keeps its distance, so that a single pixel is easy to find and is not covered.
void draw_outline(raster::Image& map, const Box& box) {
  constexpr int gap = 4;
  const auto plot = [&](int x, int y) {
    if (x < 0 || y < 0 || x >= map.width || y >= map.height) return;
    map.row(map.height - 1 - y)[x] = opaque_color(0, 230, 160);
  };
  const int left = box.x - gap, right = box.x + box.width - 1 + gap;
  const int top = box.y - gap, bottom = box.y + box.height - 1 + gap;
  for (int x = left; x <= right; ++x) plot(x, top), plot(x, bottom);
  for (int y = top; y <= bottom; ++y) plot(left, y), plot(right, y);
}

}  // namespace

int color_error(Texel one, Texel other) {
  int error = 0;
  for (int index = 0; index < 3; ++index) {
    error = std::max(error, std::abs(channel_of(one, index) - channel_of(other, index)));
  }
  return error;
}

std::string color_text(Texel color, bool with_alpha) {
  std::string text = "#";
  for (int index = 0; index < (with_alpha ? 4 : 3); ++index) {
    text += fmt::format("{:02x}", channel_of(color, index));
  }
  return text;
}

PictureDifference compare_pictures(const raster::Image& first, const raster::Image& second,
                                   const Tolerance& tolerance) {
  PictureDifference result{.differs = true,
                           .first = {0, 0, first.width, first.height},
                           .second = {0, 0, second.width, second.height}};
  if (!result.has_one_size()) return result;
  raster::Rect bounds{first.width, first.height, 0, 0};
  std::uint64_t squares = 0;
  for (int y = first.height - 1; y >= 0; --y) {
    const Texel *ones = first.row(y), *others = second.row(y);
    if (std::equal(ones, ones + first.width, others)) continue;
    for (int x = 0; x < first.width; ++x) {
      const int error = color_error(ones[x], others[x]);
      if (error == 0) continue;
      ++result.changed;
      squares += squared_error(ones[x], others[x]);
      const bool off = is_off(first, second, x, y, error, tolerance);
      if (off) {
        if (result.pixels++ == 0) result.largest_error = 0;
        bounds = {std::min(bounds.x0, x), y, std::max(bounds.x1, x + 1),
                  std::max(bounds.y1, y + 1)};
      }
      if ((off || result.pixels == 0) && error > result.largest_error) {
        result.largest_error = error;
        result.worst = {x, first.height - 1 - y};
      }
    }
  }
  result.bounds = box_from_top(bounds, first.height);
  result.differs = result.pixels > tolerance.pixels;
  const double peak = 3.0 * 255 * 255 * first.width * first.height;
  result.psnr = squares != 0 ? 10 * std::log10(peak / static_cast<double>(squares))
                             : std::numeric_limits<double>::infinity();
  return result;
}

std::string difference_text(const PictureDifference& difference) {
  if (!difference.has_one_size()) {
    return fmt::format("the sizes are {}x{} and {}x{}", difference.first.width,
                       difference.first.height, difference.second.width, difference.second.height);
  }
  if (difference.changed == 0) return "identical";
  const auto& [x, y, width, height] = difference.bounds;
  std::string text = "no pixel differs";
  if (difference.pixels != 0) {
    text = fmt::format("{} {} in {}x{} at {},{}", difference.pixels,
                       difference.pixels == 1 ? "pixel differs" : "pixels differ", width, height, x,
                       y);
  }
  if (difference.changed != difference.pixels) {
    text += fmt::format(" ({} tolerated)", difference.changed - difference.pixels);
  }
  return fmt::format("{}; largest error {}; PSNR {:.1f} dB", text, difference.largest_error,
                     difference.psnr);
}

raster::Image heat_map(const raster::Image& first, const raster::Image& second,
                       const Tolerance& tolerance) {
  raster::Image map(first.width, first.height);
  std::ranges::transform(first.texels, map.texels.begin(), dim_grey);
  const PictureDifference difference = compare_pictures(first, second, tolerance);
  if (!difference.has_one_size()) return map;
  if (difference.pixels != 0) draw_outline(map, difference.bounds);
  for (int y = 0; y < map.height; ++y) {
    for (int x = 0; x < map.width; ++x) {
      const int error = color_error(first.row(y)[x], second.row(y)[x]);
      if (error == 0) continue;
      const bool off = is_off(first, second, x, y, error, tolerance);
      map.row(y)[x] = off ? heat_color(error) : opaque_color(40, 80, 190);
    }
  }
  return map;
}

}  // namespace glreel::replay
