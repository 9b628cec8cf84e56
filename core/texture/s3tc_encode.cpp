// The encoder takes the ends of a block's colours along their principal axis, then moves them by
// least squares for as long as that helps.
#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <optional>
#include <span>
#include <utility>

#include "core/texture/s3tc.h"

namespace glreel::texture {
namespace {

using raster::Texel;
using Ends = std::pair<Vec3, Vec3>;

int channel_of(Texel texel, int index) { return static_cast<int>(texel >> 8 * index & 0xFF); }

Vec3 to_point(Texel texel) {
  return {static_cast<float>(channel_of(texel, 0)), static_cast<float>(channel_of(texel, 1)),
          static_cast<float>(channel_of(texel, 2))};
}

float dot(const Vec3& a, const Vec3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

int squared_distance(Texel a, Texel b) {
  int sum = 0;
  for (int c = 0; c < 3; ++c) {
    const int difference = channel_of(a, c) - channel_of(b, c);
    sum += difference * difference;
  }
  return sum;
}

unsigned to_565(const Vec3& point) {
  const auto scaled = [&](int c, float most) {
    return round_to_int(clamp01(point[c] / 255) * most);
  };
  return scaled(0, 31) << 11 | scaled(1, 63) << 5 | scaled(2, 31);
}

Vec3 principal_axis(std::span<const Vec3> points) {
  Vec3 mean{};
  for (const Vec3& point : points) {
    for (int c = 0; c < 3; ++c) mean[c] += point[c] / static_cast<float>(points.size());
  }
  std::array<Vec3, 3> covariance{};
  for (const Vec3& point : points) {
    for (int i = 0; i < 9; ++i) {
      covariance[i / 3][i % 3] += (point[i / 3] - mean[i / 3]) * (point[i % 3] - mean[i % 3]);
    }
  }
  // Power iteration, from the longest row: unlike a fixed start, it cannot be square to the axis.
  Vec3 axis =
      *std::ranges::max_element(covariance, {}, [](const Vec3& row) { return dot(row, row); });
  for (int step = 0; step < 3; ++step) {
    const float length = std::max(1.0F, std::abs(axis[0]) + std::abs(axis[1]) + std::abs(axis[2]));
    axis = {dot(covariance[0], axis) / length, dot(covariance[1], axis) / length,
            dot(covariance[2], axis) / length};
  }
  return axis;
}

class ColorEncoder {
 public:
  ColorEncoder(Compression compression, const BlockTexels& texels)
      : compression_(compression), texels_(texels) {
    for (const Texel texel : texels) {
      if (!is_transparent(texel)) points_[point_count_++] = to_point(texel);
    }
  }

  [[nodiscard]] std::uint64_t encode() const {
    Fit best = fit(point_count_ == 0 ? Ends{} : extremes());
    for (int step = 0; step < 2 && best.error > 0; ++step) {
      const auto ends = least_squares(best);
      const Fit refined = ends ? fit(*ends) : best;
      if (refined.error >= best.error) break;
      best = refined;
    }
    return best.first | best.second << 16 | std::uint64_t{best.codes} << 32;
  }

 private:
  struct Fit {
    unsigned first = 0, second = 0;
    std::uint32_t codes = 0;
    int error = 0;
  };

  [[nodiscard]] bool is_transparent(Texel texel) const {
    return compression_ == Compression::dxt1_rgba && channel_of(texel, 3) < 128;
  }

  [[nodiscard]] Ends extremes() const {
    const auto points = std::span(points_).first(point_count_);
    const Vec3 axis = principal_axis(points);
    const auto [low, high] = std::ranges::minmax_element(
        points, {}, [&](const Vec3& point) { return dot(point, axis); });
    return {*high, *low};
  }

  [[nodiscard]] Fit fit(const Ends& ends) const {
    Fit result{to_565(ends.first), to_565(ends.second)};
    // The order of the ends chooses between four colours, and three with transparency.
    const bool needs_transparency = point_count_ < texels_.size();
    if ((result.first > result.second) == needs_transparency)
      std::swap(result.first, result.second);
    const auto palette = color_palette(compression_, result.first, result.second);
    const unsigned usable = result.first > result.second ? 4 : 3;
    for (int i = 0; i < 16; ++i) {
      unsigned code = 3;
      if (!is_transparent(texels_[i])) {
        const auto distance = [&](Texel color) { return squared_distance(color, texels_[i]); };
        code = std::ranges::min_element(palette.begin(), palette.begin() + usable, {}, distance) -
               palette.begin();
        result.error += distance(palette[code]);
      }
      result.codes |= code << 2 * i;
    }
    return result;
  }

  // The ends that suit these codes best. None if all the texels have one code.
  [[nodiscard]] std::optional<Ends> least_squares(const Fit& coded) const {
    const Vec4 shares =
        coded.first > coded.second ? Vec4{1, 0, 2.0F / 3, 1.0F / 3} : Vec4{1, 0, 0.5F};
    float aa = 0, ab = 0, bb = 0;
    Vec3 a_sum{}, b_sum{};
    for (int i = 0; i < 16; ++i) {
      if (is_transparent(texels_[i])) continue;
      const float a = shares[coded.codes >> 2 * i & 3], b = 1 - a;
      aa += a * a;
      ab += a * b;
      bb += b * b;
      const Vec3 point = to_point(texels_[i]);
      for (int c = 0; c < 3; ++c) {
        a_sum[c] += a * point[c];
        b_sum[c] += b * point[c];
      }
    }
    const float determinant = aa * bb - ab * ab;
    if (determinant < 0.01F) return std::nullopt;
    Ends ends;
    for (int c = 0; c < 3; ++c) {
      ends.first[c] = (a_sum[c] * bb - b_sum[c] * ab) / determinant;
      ends.second[c] = (b_sum[c] * aa - a_sum[c] * ab) / determinant;
    }
    return ends;
  }

  Compression compression_;
  const BlockTexels& texels_;
  std::array<Vec3, 16> points_{};  // The colours of the texels that are not transparent.
  std::size_t point_count_ = 0;
};

std::uint64_t encode_explicit_alpha(const BlockTexels& texels) {
  std::uint64_t word = 0;
  for (int i = 0; i < 16; ++i) {
    word |= static_cast<std::uint64_t>((channel_of(texels[i], 3) + 8) / 17) << 4 * i;
  }
  return word;
}

// The squared error, and the encoded alphas.
std::pair<int, std::uint64_t> fit_alpha(const BlockTexels& texels, unsigned first,
                                        unsigned second) {
  const auto palette = alpha_palette(first, second);
  int error = 0;
  std::uint64_t word = first | second << 8;
  for (int i = 0; i < 16; ++i) {
    const auto distance = [&](int alpha) { return std::abs(alpha - channel_of(texels[i], 3)); };
    const auto* nearest = std::ranges::min_element(palette, {}, distance);
    error += distance(*nearest) * distance(*nearest);
    word |= static_cast<std::uint64_t>(nearest - palette.data()) << (16 + 3 * i);
  }
  return {error, word};
}

// Tries both modes: eight steps over all the alphas, and six over those besides 0 and 255.
std::uint64_t encode_interpolated_alpha(const BlockTexels& texels) {
  int low = 255, high = 0, inner_low = 255, inner_high = 0;
  for (const Texel texel : texels) {
    const int alpha = channel_of(texel, 3);
    low = std::min(low, alpha);
    high = std::max(high, alpha);
    if (alpha != 0) inner_low = std::min(inner_low, alpha);
    if (alpha != 255) inner_high = std::max(inner_high, alpha);
  }
  const auto eight_steps = fit_alpha(texels, high, low);
  if (eight_steps.first == 0) return eight_steps.second;
  return std::min(eight_steps, fit_alpha(texels, inner_low, inner_high)).second;
}

}  // namespace

void encode_block(Compression compression, const BlockTexels& texels, std::byte* block) {
  if (compression >= Compression::dxt3) {
    const std::uint64_t alphas = compression == Compression::dxt3
                                     ? encode_explicit_alpha(texels)
                                     : encode_interpolated_alpha(texels);
    std::memcpy(block, &alphas, sizeof alphas);
    block += sizeof alphas;
  }
  const std::uint64_t colors = ColorEncoder(compression, texels).encode();
  std::memcpy(block, &colors, sizeof colors);
}

}  // namespace glreel::texture
