#include "core/texture/mipmap.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace glreel::texture {
namespace {

using raster::Image;
using raster::Texel;

int halve(int size, int border) { return std::max(1, (size - 2 * border) / 2) + 2 * border; }

// The old texels under one new texel, along one axis.
struct Footprint {
  int first, count;
  std::array<double, 3> weights;
};

std::vector<Footprint> footprints(int size, int border) {
  const int inner = size - 2 * border, half = inner / 2;
  std::vector<Footprint> result;
  if (border != 0) result.push_back({0, 1, {1}});
  if (inner == 1) result.push_back({border, 1, {1}});
  const double share = 1.0 / inner;
  for (int i = 0; i < half; ++i) {
    const int first = border + 2 * i;
    result.push_back(
        inner % 2 == 0 ? Footprint{first, 2, {0.5, 0.5}}
                       : Footprint{first, 3, {(half - i) * share, half * share, (i + 1) * share}});
  }
  if (border != 0) result.push_back({size - 1, 1, {1}});
  return result;
}

struct SrgbTables {
  std::array<double, 256> linear;
  std::array<double, 255> thresholds;  // Between each code and the next.

  SrgbTables() {
    for (int i = 0; i < 256; ++i) linear[i] = srgb_to_linear(i / 255.0);
    for (int i = 0; i < 255; ++i) thresholds[i] = srgb_to_linear((i + 0.5) / 255.0);
  }
};

// A weighted sum of texels.
class Mean {
 public:
  explicit Mean(const InternalFormat& format)
      : is_depth_(has_depth(format.base)), srgb_(format.srgb ? &srgb_tables() : nullptr) {}

  void add(Texel texel, double weight) {
    if (is_depth_) {
      sums_[0] += weight * (texel & raster::depth_max);
      return;
    }
    for (int c = 0; c < 4; ++c) {
      const Texel code = texel >> 8 * c & 0xFF;
      sums_[c] += weight * (srgb_ && c < 3 ? srgb_->linear[code] : code);
    }
  }

  [[nodiscard]] Texel result(Texel first) const {
    if (is_depth_) return (first & ~raster::depth_max) | nearest(sums_[0]);
    Texel texel = 0;
    for (int c = 0; c < 4; ++c) {
      texel |= (srgb_ && c < 3 ? encode_srgb(sums_[c]) : nearest(sums_[c])) << 8 * c;
    }
    return texel;
  }

 private:
  static const SrgbTables& srgb_tables() {
    static const SrgbTables tables;
    return tables;
  }

  // Halves go up, as in mean_of_four.
  static Texel nearest(double value) { return static_cast<Texel>(std::floor(value + 0.5)); }

  [[nodiscard]] Texel encode_srgb(double linear) const {
    return std::ranges::upper_bound(srgb_->thresholds, linear) - srgb_->thresholds.begin();
  }

  bool is_depth_;
  const SrgbTables* srgb_;
  std::array<double, 4> sums_{};
};

Texel filter(const Image& image, const InternalFormat& format, const Footprint& x,
             const Footprint& y, const Footprint& z) {
  Mean mean(format);
  for (int k = 0; k < z.count; ++k) {
    for (int j = 0; j < y.count; ++j) {
      const Texel* row = image.row(y.first + j, z.first + k) + x.first;
      for (int i = 0; i < x.count; ++i)
        mean.add(row[i], x.weights[i] * y.weights[j] * z.weights[k]);
    }
  }
  return mean.result(image.row(y.first, z.first)[x.first]);
}

// Two channels at a time, each in 16 bits.
Texel mean_of_four(Texel a, Texel b, Texel c, Texel d) {
  constexpr Texel lanes = 0x00FF00FF, half = 0x00020002;
  const auto mean = [&](int at) {
    return ((a >> at & lanes) + (b >> at & lanes) + (c >> at & lanes) + (d >> at & lanes) + half) >>
               2 &
           lanes;
  };
  return mean(0) | mean(8) << 8;
}

void halve_even_colors(const Image& image, Image& next) {
  for (int y = 0; y < next.height; ++y) {
    const Texel *lower = image.row(2 * y), *upper = image.row(2 * y + 1);
    Texel* to = next.row(y);
    for (int x = 0; x < next.width; ++x) {
      to[x] = mean_of_four(lower[2 * x], lower[2 * x + 1], upper[2 * x], upper[2 * x + 1]);
    }
  }
}

}  // namespace

Extent next_level_extent(Extent extent, Offset border) {
  return {halve(extent.width, border.x), halve(extent.height, border.y),
          halve(extent.depth, border.z)};
}

Image next_level(const Image& image, const InternalFormat& format, Offset border) {
  const Extent extent = next_level_extent(extent_of(image), border);
  Image next(extent.width, extent.height, extent.depth);
  const bool is_even_2d = image.width % 2 == 0 && image.height % 2 == 0 && image.depth == 1;
  if (is_even_2d && border.x == 0 && is_color(format.base) && !format.srgb) {
    halve_even_colors(image, next);
    return next;
  }
  const auto columns = footprints(image.width, border.x), rows = footprints(image.height, border.y);
  Texel* to = next.texels.data();
  for (const Footprint& z : footprints(image.depth, border.z)) {
    for (const Footprint& y : rows) {
      for (const Footprint& x : columns) *to++ = filter(image, format, x, y, z);
    }
  }
  return next;
}

}  // namespace glreel::texture
