// Vector types and arithmetic for kernels, which are compiled once for each SIMD target. Every
// operation here gives the same bits in a lane whatever the target and the other lanes are.
#pragma once

#include <hwy/highway.h>

#include <cstdint>

#include "core/raster/simd_target.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::CappedTag<float, max_lanes> f32;
inline constexpr hn::CappedTag<std::int32_t, max_lanes> i32;
inline constexpr hn::CappedTag<std::uint32_t, max_lanes> u32;
inline constexpr hn::CappedTag<std::int16_t, 2 * max_lanes> i16;
inline constexpr hn::CappedTag<std::uint16_t, 2 * max_lanes> u16;
inline constexpr int lanes = static_cast<int>(hn::MaxLanes(f32));

using Floats = hn::Vec<decltype(f32)>;
using Ints = hn::Vec<decltype(i32)>;
using Shorts = hn::Vec<decltype(i16)>;
using Mask = hn::Mask<decltype(i32)>;
using FloatMask = hn::Mask<decltype(f32)>;

HWY_INLINE Floats floats(float value) { return hn::Set(f32, value); }
HWY_INLINE Ints ints(std::uint32_t value) { return hn::Set(i32, static_cast<std::int32_t>(value)); }
HWY_INLINE Floats to_floats(Ints value) { return hn::ConvertTo(f32, value); }
HWY_INLINE Mask to_mask(FloatMask mask) { return hn::RebindMask(i32, mask); }
HWY_INLINE FloatMask to_float_mask(Mask mask) { return hn::RebindMask(f32, mask); }
HWY_INLINE bool none(Mask mask) { return hn::AllFalse(f32, to_float_mask(mask)); }
HWY_INLINE Mask negative(Ints value) { return hn::MaskFromVec(hn::BroadcastSignBit(value)); }

// Bit i is lane i.
HWY_INLINE unsigned bits_of(Mask mask) {
  std::uint8_t bits[8] = {};
  hn::StoreMaskBits(f32, to_float_mask(mask), bits);
  return bits[0];
}

HWY_INLINE Ints load(const std::uint32_t* from) { return hn::BitCast(i32, hn::LoadU(u32, from)); }
HWY_INLINE void store(Ints value, std::uint32_t* to) {
  hn::StoreU(hn::BitCast(u32, value), u32, to);
}
HWY_INLINE Ints gather(const std::uint32_t* from, Ints index) {
  return hn::BitCast(i32, hn::GatherIndex(u32, from, index));
}

// For both, a NaN value gives the bound, which is what x86's instructions do unaided.
HWY_INLINE Floats at_least(Floats value, Floats low) {
  if constexpr (HWY_ARCH_X86) return hn::Max(value, low);
  return hn::IfThenElse(value > low, value, low);
}
HWY_INLINE Floats at_most(Floats value, Floats high) {
  if constexpr (HWY_ARCH_X86) return hn::Min(value, high);
  return hn::IfThenElse(value < high, value, high);
}
HWY_INLINE Floats clamp(Floats value, float low, float high) {
  return at_most(at_least(value, floats(low)), floats(high));
}
HWY_INLINE Floats saturate(Floats value) { return clamp(value, 0, 1); }

// Ties go to even. The value must already be in range, so Highway's overflow fix-up is left out.
HWY_INLINE Ints nearest_int(Floats value) {
#if HWY_TARGET == HWY_AVX2
  return Ints{_mm256_cvtps_epi32(value.raw)};
#elif HWY_ARCH_X86
  return Ints{_mm_cvtps_epi32(value.raw)};
#else
  return hn::NearestInt(value);
#endif
}

struct Floats4 {
  Floats x, y, z, w;
};

// Within each 128 bits.
HWY_INLINE Floats4 transposed(const Floats4& v) {
  const Floats a = hn::InterleaveLower(f32, v.x, v.z), b = hn::InterleaveLower(f32, v.y, v.w);
  const Floats c = hn::InterleaveUpper(f32, v.x, v.z), d = hn::InterleaveUpper(f32, v.y, v.w);
  return {hn::InterleaveLower(f32, a, b), hn::InterleaveUpper(f32, a, b),
          hn::InterleaveLower(f32, c, d), hn::InterleaveUpper(f32, c, d)};
}

// Each of the four lanes in 128 bits, repeated over all four.
HWY_INLINE Floats4 spread_out(Floats v) {
  return {hn::Broadcast<0>(v), hn::Broadcast<1>(v), hn::Broadcast<2>(v), hn::Broadcast<3>(v)};
}

// For finite values above 0, within 2e-6, and exact at powers of two.
HWY_INLINE Floats logarithm2(Floats value) {
  constexpr std::uint32_t root_half_bits = 0x3F3504F3;
  const Ints bits = hn::BitCast(i32, value);
  const Ints exponent = hn::ShiftRight<23>(bits - ints(root_half_bits));
  const Floats mantissa = hn::BitCast(f32, bits - hn::ShiftLeft<23>(exponent));
  const Floats ratio = (mantissa - floats(1)) / (mantissa + floats(1));
  const Floats square = ratio * ratio;
  const Floats series =
      floats(2.8853901F) + square * (floats(0.9617967F) + square * floats(0.5770780F));
  return to_floats(exponent) + ratio * series;
}

// Within 3e-6 of the result. The exponent is held to 100 either way, which keeps denormals out.
HWY_INLINE Floats exponential2(Floats exponent) {
  const Floats bounded = clamp(exponent, -100, 100);
  const Ints whole = nearest_int(bounded);
  const Floats rest = bounded - to_floats(whole);
  Floats series = floats(0.0013333558F);
  series = series * rest + floats(0.0096181291F);
  series = series * rest + floats(0.0555041087F);
  series = series * rest + floats(0.2402265070F);
  series = series * rest + floats(0.6931471806F);
  series = series * rest + floats(1);
  return hn::BitCast(f32, hn::BitCast(i32, series) + hn::ShiftLeft<23>(whole));
}

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
