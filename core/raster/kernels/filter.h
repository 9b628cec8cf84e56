// Wrapping, fetching and filtering within one image of a texture (OpenGL 2.1, sections 3.8.7 to
// 3.8.9). Positions are rounded to 1/256 of a texel.
#pragma once

#include "core/raster/kernels/probing.h"
#include "core/raster/texture.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {

inline constexpr int subtexel_bits = 8;
inline constexpr float subtexels = 1 << subtexel_bits;

// For a cube map, `s` and `t` are on the face. For a depth texture, `r` is what is compared.
struct Coordinates {
  Floats s, t, r;
};

// The two texels along one axis that a linear filter mixes. They may lie outside the image.
struct Taps {
  Ints first, second;
  Shorts weight;  // Of the second.
};

// The coordinate in subtexels, where the wrap mode lets it go. `scale` is the texels in a unit.
HWY_INLINE Floats wrap_coordinate(Floats coordinate, Wrap wrap, float size, float scale) {
  if (wrap == Wrap::repeat) {
    coordinate -= hn::Floor(coordinate);
  } else if (wrap == Wrap::mirrored_repeat) {
    const Floats pairs = coordinate * floats(0.5F);
    coordinate = floats(1) - hn::Abs(floats(1) - (pairs - hn::Floor(pairs)) * floats(2));
  }
  const float beyond = wrap == Wrap::clamp_to_border ? subtexels / 2 : 0;
  return clamp(coordinate * floats(scale * subtexels), -beyond, size * subtexels + beyond);
}

HWY_INLINE Ints nearest_tap(Floats coordinate, Wrap wrap, int size, float scale) {
  const Ints tap = hn::ShiftRight<subtexel_bits>(
      nearest_int(wrap_coordinate(coordinate, wrap, static_cast<float>(size), scale)));
  if (wrap == Wrap::repeat) return hn::IfThenZeroElse(tap == ints(size), tap);
  return wrap == Wrap::clamp_to_border ? tap : hn::Min(tap, ints(size - 1));
}

HWY_INLINE Taps linear_taps(Floats coordinate, Wrap wrap, int size, float scale) {
  const Ints position =
      nearest_int(wrap_coordinate(coordinate, wrap, static_cast<float>(size), scale)) -
      ints(1 << (subtexel_bits - 1));
  const Ints first = hn::ShiftRight<subtexel_bits>(position), second = first + ints(1);
  const Shorts weight = halved(hn::ShiftLeft<16 - subtexel_bits>(doubled(position)));
  if (wrap == Wrap::repeat) {
    return {first + (hn::BroadcastSignBit(first) & ints(size)),
            hn::IfThenZeroElse(second == ints(size), second), weight};
  }
  if (wrap == Wrap::clamp || wrap == Wrap::clamp_to_border) return {first, second, weight};
  return {hn::Max(first, ints(0)), hn::Min(second, ints(size - 1)), weight};
}

// One axis's share of a texel's address.
struct Address {
  Ints offset;
  Mask outside;  // The border colour is used.
};

HWY_INLINE Address operator+(Address a, Address b) {
  return {a.offset + b.offset, hn::Or(a.outside, b.outside)};
}

// `plain` promises 8-bit colour texels, no border texels, and wrap modes that stay in the image.
template <int dimensions, bool plain>
class ImageFilter {
 public:
  HWY_INLINE explicit ImageFilter(const Texture& texture)
      : texture_(texture), border_(plain ? 0 : texture.border) {
    if constexpr (plain) return;
    border_color_ = colors(to_fixed(texture.border_color));
    border_depth_ = to_depth24(texture.border_color[0]);
  }

  [[nodiscard]] HWY_INLINE Colors nearest(const Image& image, const Coordinates& at) const {
    Address texel = nearest_along(0, image.width, 1, at.s);
    if constexpr (dimensions > 1) texel = texel + nearest_along(1, image.height, image.width, at.t);
    if constexpr (dimensions > 2) {
      texel = texel + nearest_along(2, image.depth, image.width * image.height, at.r);
    }
    return fetch(image, texel, at);
  }

  [[nodiscard]] HWY_INLINE Colors linear(const Image& image, const Coordinates& at) const {
    const Span x = linear_along(0, image.width, 1, at.s);
    if constexpr (dimensions == 1) return mix_row(image, x, {ints(0), negative(ints(0))}, at);
    const Span y = linear_along(1, image.height, image.width, at.t);
    if constexpr (dimensions == 2) {
      return mix(mix_row(image, x, y.first, at), mix_row(image, x, y.second, at), y.weight);
    }
    const Span z = linear_along(2, image.depth, image.width * image.height, at.r);
    const auto slice = [&](Address start) HWY_ATTR {
      return mix(mix_row(image, x, y.first + start, at), mix_row(image, x, y.second + start, at),
                 y.weight);
    };
    return mix(slice(z.first), slice(z.second), z.weight);
  }

  // Adds the texels that one lane reads, sharing out the weight of `like` among them.
  HWY_NOINLINE void report(const Image& image, const Coordinates& at, bool is_linear, int lane,
                           const TexelReport& like, std::vector<TexelReport>& texels) const {
    const int stored[] = {image.width, image.height, image.depth};
    const Floats coordinate[] = {at.s, at.t, at.r};
    for (int corner = 0; corner < (is_linear ? 1 << dimensions : 1); ++corner) {
      TexelReport texel = like;
      Address sum{ints(0), negative(ints(0))};
      for (int axis = 0, stride = 1; axis < dimensions; stride *= stored[axis++]) {
        const int size = stored[axis] - 2 * border_;
        Ints tap = nearest_tap(coordinate[axis], texture_.wrap[axis], size, scale(size));
        if (is_linear) {
          const Taps taps = linear_taps(coordinate[axis], texture_.wrap[axis], size, scale(size));
          const float share = static_cast<float>(lane_of(taps.weight, 2 * lane)) / (color_one + 1);
          const bool second = (corner >> axis & 1) != 0;
          tap = second ? taps.second : taps.first;
          texel.weight *= second ? share : 1 - share;
        }
        texel.position[axis] = lane_of(tap, lane);
        sum = sum + address(tap, stored[axis], stride);
      }
      texel.border_color = is_set(sum.outside, lane);
      texel.value = color_in_lane(fetch(image, sum, at), lane);
      if (texel.weight > 0) texels.push_back(texel);
    }
  }

 private:
  struct Span {
    Address first, second;
    Shorts weight;
  };

  [[nodiscard]] HWY_INLINE float scale(int size) const {
    return texture_.kind == TextureKind::rectangle ? 1 : static_cast<float>(size);
  }

  // `stored` counts the border texels.
  [[nodiscard]] HWY_INLINE Address address(Ints tap, int stored, int stride) const {
    if constexpr (plain) return {stride == 1 ? tap : tap * ints(stride), negative(ints(0))};
    const Ints inside = hn::Min(hn::Max(tap + ints(border_), ints(0)), ints(stored - 1));
    return {inside * ints(stride), border_ != 0 ? negative(ints(0)) : inside != tap};
  }

  [[nodiscard]] HWY_INLINE Address nearest_along(int axis, int stored, int stride,
                                                 Floats at) const {
    const int size = stored - 2 * border_;
    return address(nearest_tap(at, texture_.wrap[axis], size, scale(size)), stored, stride);
  }

  [[nodiscard]] HWY_INLINE Span linear_along(int axis, int stored, int stride, Floats at) const {
    const int size = stored - 2 * border_;
    const Taps taps = linear_taps(at, texture_.wrap[axis], size, scale(size));
    return {address(taps.first, stored, stride), address(taps.second, stored, stride), taps.weight};
  }

  [[nodiscard]] HWY_INLINE Colors mix_row(const Image& image, const Span& x, Address row,
                                          const Coordinates& at) const {
    return mix(fetch(image, row + x.first, at), fetch(image, row + x.second, at), x.weight);
  }

  [[nodiscard]] HWY_INLINE Colors fetch(const Image& image, Address texel,
                                        const Coordinates& at) const {
    const Ints texels = gather(image.texels.data(), texel.offset);
    if constexpr (plain) return from_texels(texels);
    switch (texture_.texel_kind) {
      case TexelKind::color: return select(texel.outside, border_color_, from_texels(texels));
      case TexelKind::srgb: return select(texel.outside, border_color_, from_srgb(texels));
      default: return from_depth(hn::IfThenElse(texel.outside, ints(border_depth_), texels), at.r);
    }
  }

  static HWY_NOINLINE Colors from_srgb(Ints texels) {
    const std::uint32_t* const table = srgb_decoding().data();
    const Ints red = gather(table, texels & ints(0xFF));
    const Ints green = gather(table, hn::ShiftRight<8>(texels) & ints(0xFF));
    const Ints blue = gather(table, hn::ShiftRight<16>(texels) & ints(0xFF));
    return with_alpha({as_shorts(red | hn::ShiftLeft<16>(blue)), as_shorts(green)},
                      from_texels(texels));
  }

  [[nodiscard]] HWY_NOINLINE Colors from_depth(Ints texels, Floats r) const {
    const Ints depth = texels & ints(depth_max);
    Shorts value = doubled(hn::ShiftRight<9>(depth));
    if (texture_.compare) {
      const Ints reference = nearest_int(saturate(r) * floats(depth_max));
      const Ints failures = Comparison(texture_.compare_function).failures(reference, depth);
      value = hn::AndNot(as_shorts(hn::BroadcastSignBit(failures)), ones());
    }
    switch (texture_.depth_mode) {
      case DepthMode::luminance: return with_alpha({value, value}, {ones(), ones()});
      case DepthMode::intensity: return {value, value};
      default: return with_alpha(colors({}), {value, value});
    }
  }

  Colors border_color_ = colors({});
  const Texture& texture_;
  int border_;
  Texel border_depth_ = 0;
};

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
