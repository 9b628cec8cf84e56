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

HWY_INLINE float texels_in_unit(const Texture& texture, int size) {
  return texture.kind == TextureKind::rectangle ? 1 : static_cast<float>(size);
}

// The two texels along one axis that a linear filter mixes. They may lie outside the image.
struct Taps {
  Ints first, second;
  Ints position;  // In subtexels from the centre of texel 0.
};

// The second tap's, for `times`.
HWY_INLINE Shorts weight_at(Ints position) {
  return halved(hn::ShiftLeft<16 - subtexel_bits>(doubled(position)));
}

// The part of wrapping that is the same for every level. Filters take folded coordinates.
HWY_INLINE Floats fold(Floats coordinate, Wrap wrap) {
  if (wrap == Wrap::repeat) return coordinate - hn::Floor(coordinate);
  if (wrap != Wrap::mirrored_repeat) return coordinate;
  const Floats pairs = coordinate * floats(0.5F);
  return floats(1) - hn::Abs(floats(1) - (pairs - hn::Floor(pairs)) * floats(2));
}

// One axis of an image, without its border. Lanes may be in different images.
struct Extent {
  Ints size;
  Floats scale;  // The texels in a unit of the coordinate.
};

// The coordinate in subtexels, where the wrap mode lets it go.
HWY_INLINE Ints wrapped(Floats coordinate, Wrap wrap, Extent extent) {
  const Floats beyond = floats(wrap == Wrap::clamp_to_border ? 0.5F : 0);
  const Floats texels = at_least(coordinate * extent.scale, hn::Neg(beyond));
  return nearest_int(at_most(texels, to_floats(extent.size) + beyond) * floats(subtexels));
}

HWY_INLINE Ints nearest_tap(Floats coordinate, Wrap wrap, Extent extent) {
  const Ints tap = hn::ShiftRight<subtexel_bits>(wrapped(coordinate, wrap, extent));
  if (wrap == Wrap::repeat) return hn::IfThenZeroElse(tap == extent.size, tap);
  return wrap == Wrap::clamp_to_border ? tap : hn::Min(tap, extent.size - ints(1));
}

HWY_INLINE Taps linear_taps(Floats coordinate, Wrap wrap, Extent extent) {
  Ints position = wrapped(coordinate, wrap, extent) - ints(1 << (subtexel_bits - 1));
  const bool stays_inside = wrap == Wrap::clamp_to_edge || wrap == Wrap::mirrored_repeat;
  const Ints last = extent.size - ints(1);
  if (stays_inside)
    position = hn::Min(hn::Max(position, ints(0)), hn::ShiftLeft<subtexel_bits>(last));
  const Ints first = hn::ShiftRight<subtexel_bits>(position), second = first + ints(1);
  if (wrap == Wrap::repeat) {
    return {first + (hn::BroadcastSignBit(first) & extent.size),
            hn::IfThenZeroElse(second == extent.size, second), position};
  }
  return {first, stays_inside ? hn::Min(second, last) : second, position};
}

// Four 8-bit texels: the lower left one, the one to its right, and the two above them.
struct TexelSquare {
  Ints texels[4];
};

// The second tap's weight in 256ths, in both halves of each lane.
HWY_INLINE Shorts fraction_at(Ints position) {
  return pick_bytes<0, zero_byte, 0, zero_byte>(position);
}

// Stays in 8 bits until the last step, which saves widening each texel. Weights go up to 256.
HWY_INLINE Colors mix_square(const TexelSquare& square, Shorts x_weight, Shorts y_weight) {
  using Words = hn::Vec<decltype(u16)>;
  const Words right = hn::BitCast(u16, x_weight), left = hn::Set(u16, 256) - right;
  const Words up = hn::BitCast(u16, y_weight);
  // 255 * 256, times this, over 2^16, is color_one.
  constexpr std::uint16_t whole = 0x8080;
  const Words upper = hn::ShiftLeft<7>(up) + hn::ShiftRight<1>(up);
  const Words lower = hn::Set(u16, whole) - upper;
  const auto mixed = [&](auto channels) HWY_ATTR {
    const auto row = [&](int first) HWY_ATTR {
      return channels(hn::BitCast(u16, square.texels[first])) * left +
             channels(hn::BitCast(u16, square.texels[first + 1])) * right;
    };
    return hn::BitCast(i16, hn::MulHigh(row(0), lower) + hn::MulHigh(row(2), upper));
  };
  return {mixed([](Words bytes) HWY_ATTR { return bytes & hn::Set(u16, 0xFF); }),
          mixed([](Words bytes) HWY_ATTR { return hn::ShiftRight<8>(bytes); })};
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
    border_texel_ = texture.texel_kind == TexelKind::depth ? to_depth24(texture.border_color[0])
                                                           : to_texel(texture.border_color);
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
    if constexpr (dimensions == 2) return mix_slice(image, x, y, at);
    const Span z = linear_along(2, image.depth, image.width * image.height, at.r);
    const auto slice = [&](Address start) HWY_ATTR {
      return mix_slice(image, x, {y.first + start, y.second + start, y.position}, at);
    };
    return mix(slice(z.first), slice(z.second), weight_at(z.position));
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
        Ints tap = nearest_tap(coordinate[axis], texture_.wrap[axis], extent(stored[axis]));
        if (is_linear) {
          const Taps taps =
              linear_taps(coordinate[axis], texture_.wrap[axis], extent(stored[axis]));
          const float share = static_cast<float>(lane_of(taps.position, lane) & 0xFF) / subtexels;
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
    Ints position;
  };

  [[nodiscard]] HWY_INLINE Extent extent(int stored) const {
    const int size = stored - 2 * border_;
    return {ints(size), floats(texels_in_unit(texture_, size))};
  }

  // `stored` counts the border texels.
  [[nodiscard]] HWY_INLINE Address address(Ints tap, int stored, int stride) const {
    if constexpr (plain) return {stride == 1 ? tap : tap * ints(stride), negative(ints(0))};
    const Ints inside = hn::Min(hn::Max(tap + ints(border_), ints(0)), ints(stored - 1));
    return {inside * ints(stride), border_ != 0 ? negative(ints(0)) : inside != tap};
  }

  [[nodiscard]] HWY_INLINE Address nearest_along(int axis, int stored, int stride,
                                                 Floats at) const {
    return address(nearest_tap(at, texture_.wrap[axis], extent(stored)), stored, stride);
  }

  [[nodiscard]] HWY_INLINE Span linear_along(int axis, int stored, int stride, Floats at) const {
    const Taps taps = linear_taps(at, texture_.wrap[axis], extent(stored));
    return {address(taps.first, stored, stride), address(taps.second, stored, stride),
            taps.position};
  }

  [[nodiscard]] HWY_INLINE Colors mix_row(const Image& image, const Span& x, Address row,
                                          const Coordinates& at) const {
    return mix(fetch(image, row + x.first, at), fetch(image, row + x.second, at),
               weight_at(x.position));
  }

  [[nodiscard]] HWY_INLINE Colors mix_slice(const Image& image, const Span& x, const Span& y,
                                            const Coordinates& at) const {
    if (!plain && texture_.texel_kind != TexelKind::color) {
      return mix(mix_row(image, x, y.first, at), mix_row(image, x, y.second, at),
                 weight_at(y.position));
    }
    return mix_square({read(image, y.first + x.first), read(image, y.first + x.second),
                       read(image, y.second + x.first), read(image, y.second + x.second)},
                      fraction_at(x.position), fraction_at(y.position));
  }

  [[nodiscard]] HWY_INLINE Ints read(const Image& image, Address texel) const {
    const Ints texels = gather(image.texels.data(), texel.offset);
    return plain ? texels : hn::IfThenElse(texel.outside, ints(border_texel_), texels);
  }

  [[nodiscard]] HWY_INLINE Colors fetch(const Image& image, Address texel,
                                        const Coordinates& at) const {
    const Ints texels = read(image, texel);
    if (plain || texture_.texel_kind == TexelKind::color) return from_texels(texels);
    if (texture_.texel_kind == TexelKind::depth) return from_depth(texels, at.r);
    return select(texel.outside, border_color_, from_srgb(texels));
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
      const Mask failed = Comparison(texture_.compare_function).fails(reference, depth);
      value = hn::AndNot(as_shorts(hn::VecFromMask(i32, failed)), ones());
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
  Texel border_texel_ = 0;
};

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
