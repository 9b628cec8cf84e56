// Vertex fetch: one attribute of a vector of consecutive vertices, as floats.
#pragma once

#include <algorithm>

#include "core/geometry/kernels/vectors.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::geometry::HWY_NAMESPACE {

// For every type, and for the end of an array, where the last vertex is repeated.
HWY_NOINLINE inline Floats4 fetch_one_by_one(const Attribute& attribute, std::uint32_t first,
                                             std::uint32_t count, bool is_normalized) {
  Vec4 values[lanes];
  const std::uint32_t present = std::min<std::uint32_t>(lanes, count - first);
  for (std::uint32_t i = 0; i < present; ++i) {
    values[i] = read_attribute(attribute, first + i, is_normalized);
  }
  std::fill(values + present, values + lanes, values[present - 1]);
  return load_groups(reinterpret_cast<const std::byte*>(values), sizeof(Vec4));
}

// Each lane's word at `offset` bytes into its vertex. The last vertex is repeated past the end.
HWY_INLINE Ints gather_words(const Attribute& attribute, std::uint32_t first, std::uint32_t count,
                             int offset) {
  const std::byte* const start = attribute.data + std::size_t{first} * attribute.stride + offset;
  const Ints vertex = hn::Min(hn::Iota(i32, 0), ints(count - 1 - first));
  return hn::GatherOffset(i32, reinterpret_cast<const std::int32_t*>(start),
                          vertex * ints(attribute.stride));
}

HWY_INLINE Floats4 fetch(const Batch& batch, int slot, std::uint32_t first, bool is_normalized) {
  const Attribute& attribute = batch.attributes[slot];
  const std::uint32_t count = batch.vertex_count;
  const std::size_t stride = attribute.stride;
  const int size = attribute.size;
  const bool is_float = attribute.type == ComponentType::f32;
  if (stride == 0 && is_float && size == 4) {
    Vec4 value;
    std::memcpy(&value, attribute.data, sizeof value);
    return floats4(value);
  }
  // The bytes between vertices this close together are on mapped pages.
  constexpr std::size_t page_size = 4096;
  if (stride > page_size) return fetch_one_by_one(attribute, first, count, is_normalized);

  // Loading four floats where there are fewer is safe as long as more of the array follows.
  const std::size_t array_end = (count - 1) * stride + size * sizeof(float);
  if (is_float && (first + lanes - 1) * stride + sizeof(Vec4) <= array_end) {
    const Floats4 v = load_groups(attribute.data + first * stride, stride);
    return {v.x, size > 1 ? v.y : floats(0), size > 2 ? v.z : floats(0),
            size > 3 ? v.w : floats(1)};
  }
  const bool aligned = ((reinterpret_cast<std::uintptr_t>(attribute.data) | stride) & 3) == 0;
  if (is_float && aligned) {
    const auto component = [&](int i, float missing) HWY_ATTR {
      return i < size ? hn::BitCast(f32, gather_words(attribute, first, count, 4 * i))
                      : floats(missing);
    };
    return {component(0, 0), component(1, 0), component(2, 0), component(3, 1)};
  }
  if (attribute.type == ComponentType::u8 && size == 4 && is_normalized && aligned) {
    const Ints bytes = gather_words(attribute, first, count, 0);
    const auto channel = [](Ints bits)
                             HWY_ATTR { return to_floats(bits & ints(0xFF)) / floats(255); };
    return {channel(bytes), channel(hn::ShiftRight<8>(bytes)), channel(hn::ShiftRight<16>(bytes)),
            channel(hn::ShiftRight<24>(bytes))};
  }
  return fetch_one_by_one(attribute, first, count, is_normalized);
}

}  // namespace glreel::geometry::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
