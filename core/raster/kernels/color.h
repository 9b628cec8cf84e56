// A vector of colours in 16-bit lanes, laid out as FixedColor, and the tests on them.
#pragma once

#include "core/raster/kernels/simd.h"
#include "core/raster/primitive.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {

struct Colors {
  Shorts red_blue, green_alpha;
};

HWY_INLINE Shorts as_shorts(Ints value) { return hn::BitCast(i16, value); }
HWY_INLINE Ints as_ints(Shorts value) { return hn::BitCast(i32, value); }
HWY_INLINE Shorts ones() { return hn::Set(i16, color_one); }

HWY_INLINE Colors colors(FixedColor color) {
  return {as_shorts(ints(color.red_blue)), as_shorts(ints(color.green_alpha))};
}

inline constexpr int zero_byte = 0x80;

// Makes each 32-bit lane of its own bytes number B0, B1, B2 and B3, or of `zero_byte`.
template <int B0, int B1, int B2, int B3>
HWY_INLINE Shorts pick_bytes(Ints value) {
  constexpr std::uint32_t first = B0 | B1 << 8 | B2 << 16 | std::uint32_t{B3} << 24,
                          next = 0x04040404;
  alignas(32) static constexpr std::uint32_t order[max_lanes] = {
      first, first + next, first + 2 * next, first + 3 * next,
      first, first + next, first + 2 * next, first + 3 * next};
  return as_shorts(hn::TableLookupBytesOr0(value, load(order)));
}

// The low 16 bits of each lane, in both its halves.
HWY_INLINE Shorts doubled(Ints value) { return pick_bytes<0, 1, 0, 1>(value); }

HWY_INLINE Shorts alpha_of(Colors color) {
  return pick_bytes<2, 3, 2, 3>(as_ints(color.green_alpha));
}

HWY_INLINE Colors with_alpha(Colors color, Colors alpha) {
  return {color.red_blue, hn::OddEven(alpha.green_alpha, color.green_alpha)};
}

// A number from -1 to 1 as a factor for `times`.
HWY_INLINE Shorts to_factor(Floats value) {
  constexpr float scale = color_one + 1;
  return doubled(nearest_int(clamp(value * floats(scale), -color_one, color_one)));
}

HWY_INLINE Shorts times(Shorts a, Shorts b) { return hn::MulFixedPoint15(a, b); }
HWY_INLINE Shorts one_minus(Shorts value) { return value ^ ones(); }
HWY_INLINE Shorts not_negative(Shorts value) { return hn::Max(value, hn::Zero(i16)); }
HWY_INLINE Shorts mix(Shorts from, Shorts to, Shorts weight) {
  return from + times(to - from, weight);
}

HWY_INLINE Colors times(Colors a, Colors b) {
  return {times(a.red_blue, b.red_blue), times(a.green_alpha, b.green_alpha)};
}
HWY_INLINE Colors one_minus(Colors color) {
  return {one_minus(color.red_blue), one_minus(color.green_alpha)};
}
HWY_INLINE Colors plus(Colors a, Colors b) {
  return {hn::SaturatedAdd(a.red_blue, b.red_blue), hn::SaturatedAdd(a.green_alpha, b.green_alpha)};
}
HWY_INLINE Colors minus(Colors a, Colors b) {
  return {not_negative(a.red_blue - b.red_blue), not_negative(a.green_alpha - b.green_alpha)};
}
HWY_INLINE Colors mix(Colors from, Colors to, Shorts weight) {
  return {mix(from.red_blue, to.red_blue, weight), mix(from.green_alpha, to.green_alpha, weight)};
}
HWY_INLINE Colors select(Mask mask, Colors yes, Colors no) {
  return {as_shorts(hn::IfThenElse(mask, as_ints(yes.red_blue), as_ints(no.red_blue))),
          as_shorts(hn::IfThenElse(mask, as_ints(yes.green_alpha), as_ints(no.green_alpha)))};
}

HWY_INLINE Shorts halved(Shorts value) {
  return hn::BitCast(i16, hn::ShiftRight<1>(hn::BitCast(u16, value)));
}

// A byte repeated is that byte times 257, and half of that is the channel's 15 bits.
HWY_INLINE Colors from_texels(Ints texels) {
  return {halved(pick_bytes<0, 0, 2, 2>(texels)), halved(pick_bytes<1, 1, 3, 3>(texels))};
}

HWY_INLINE Shorts to_8_bits(Shorts channels) { return times(channels, hn::Set(i16, 255)); }

HWY_INLINE Ints to_texels(Colors color) {
  return as_ints(to_8_bits(color.red_blue) | hn::ShiftLeft<8>(to_8_bits(color.green_alpha)));
}

// Any Compare without a branch, for values of up to 24 bits: their difference must lie in a range,
// which may wrap around.
class Comparison {
 public:
  HWY_INLINE explicit Comparison(Compare function) {
    constexpr std::uint32_t far = 1 << 28, sign = 1U << 31, before_zero = ~0U;
    // The first and last difference that passes, in the order of Compare.
    static constexpr std::uint32_t ranges[][2] = {
        {far, far}, {-far, before_zero}, {0, 0},   {-far, 0},
        {1, far},   {1, before_zero},    {0, far}, {-far, far}};
    const auto [first, last] = ranges[static_cast<int>(function)];
    shift_ = ints(sign - first);
    limit_ = ints(sign + last - first);
  }

  // The lanes where `left FUNCTION right` is false.
  [[nodiscard]] HWY_INLINE Mask fails(Ints left, Ints right) const {
    return left - right + shift_ > limit_;
  }

 private:
  Ints shift_, limit_;
};

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
