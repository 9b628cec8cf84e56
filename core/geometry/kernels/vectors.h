// Three- and four-component values for a vector of vertices, and their way from and to memory.
#pragma once

#include <cstring>

#include "core/geometry/vertex_job.h"
#include "core/raster/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::geometry::HWY_NAMESPACE {

using namespace raster::HWY_NAMESPACE;

struct Floats3 {
  Floats x, y, z;
};

HWY_INLINE Floats3 xyz(const Floats4& v) { return {v.x, v.y, v.z}; }

template <std::size_t size>
HWY_INLINE Floats3 floats3(const std::array<float, size>& v) {
  return {floats(v[0]), floats(v[1]), floats(v[2])};
}
HWY_INLINE Floats4 floats4(const Vec4& v) {
  return {floats(v[0]), floats(v[1]), floats(v[2]), floats(v[3])};
}

HWY_INLINE Floats3 operator+(Floats3 a, Floats3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
HWY_INLINE Floats3 operator-(Floats3 a, Floats3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
HWY_INLINE Floats3 operator*(Floats3 a, Floats3 b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
HWY_INLINE Floats3 operator*(Floats3 a, Floats b) { return {a.x * b, a.y * b, a.z * b}; }

HWY_INLINE Floats dot(Floats3 a, Floats3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
HWY_INLINE Floats dot(const Floats4& a, const Vec4& b) {
  return a.x * floats(b[0]) + a.y * floats(b[1]) + a.z * floats(b[2]) + a.w * floats(b[3]);
}

// 0 for 0, so that a zero vector stays one when it is normalized.
HWY_INLINE Floats reciprocal(Floats value) {
  return hn::IfThenZeroElse(value == floats(0), floats(1) / value);
}
HWY_INLINE Floats3 normalized(Floats3 v) { return v * reciprocal(hn::Sqrt(dot(v, v))); }

HWY_INLINE Floats4 operator*(const Matrix& m, const Floats4& v) {
  return {dot(v, {m[0], m[4], m[8], m[12]}), dot(v, {m[1], m[5], m[9], m[13]}),
          dot(v, {m[2], m[6], m[10], m[14]}), dot(v, {m[3], m[7], m[11], m[15]})};
}

inline constexpr hn::Full128<float> four_floats;

// The four floats at `from` and, in a wider vector, those four strides on.
HWY_INLINE Floats load_row(const std::byte* from, [[maybe_unused]] std::size_t stride) {
  const auto low = hn::BitCast(four_floats, hn::LoadU(hn::Full128<std::uint8_t>(),
                                                      reinterpret_cast<const std::uint8_t*>(from)));
#if HWY_TARGET == HWY_AVX2
  const auto high = hn::LoadU(hn::Full128<std::uint8_t>(),
                              reinterpret_cast<const std::uint8_t*>(from + 4 * stride));
  return hn::Combine(f32, hn::BitCast(four_floats, high), low);
#else
  return low;
#endif
}

HWY_INLINE void store_row(Floats row, raster::Word* to, [[maybe_unused]] std::size_t stride) {
  constexpr hn::Full128<raster::Word> four_words;
#if HWY_TARGET == HWY_AVX2
  hn::StoreU(hn::BitCast(four_words, hn::LowerHalf(four_floats, row)), four_words, to);
  hn::StoreU(hn::BitCast(four_words, hn::UpperHalf(four_floats, row)), four_words, to + 4 * stride);
#else
  hn::StoreU(hn::BitCast(four_words, row), four_words, to);
#endif
}

// Four floats from each of `lanes` places, `stride` bytes apart.
HWY_INLINE Floats4 load_groups(const std::byte* from, std::size_t stride) {
  return transposed({load_row(from, stride), load_row(from + stride, stride),
                     load_row(from + 2 * stride, stride), load_row(from + 3 * stride, stride)});
}

// Four words to each of `lanes` places, `stride` words apart.
HWY_INLINE void store_groups(const Floats4& value, raster::Word* to, std::size_t stride) {
  const Floats4 rows = transposed(value);
  store_row(rows.x, to, stride);
  store_row(rows.y, to + stride, stride);
  store_row(rows.z, to + 2 * stride, stride);
  store_row(rows.w, to + 3 * stride, stride);
}

}  // namespace glreel::geometry::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
