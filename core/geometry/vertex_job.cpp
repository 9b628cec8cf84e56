#include "core/geometry/vertex_job.h"

#include <cstring>
#include <limits>
#include <type_traits>

#include "core/raster/simd_target.h"

namespace glreel::geometry {

#define GLREEL_DECLARE(NAME)             \
  namespace N_##NAME {                   \
    void shade_vertices(VertexJob& job); \
  }
GLREEL_SIMD_TARGETS(GLREEL_DECLARE)

namespace {

// Integers are normalized as table 2.9 of the specification says.
template <typename T>
Vec4 read_components(const std::byte* data, int size, bool normalized) {
  Vec4 result{0, 0, 0, 1};
  for (int i = 0; i < size; ++i) {
    T component;
    std::memcpy(&component, data + i * sizeof(T), sizeof(T));
    result[i] = static_cast<float>(component);
    if constexpr (std::is_integral_v<T>) {
      constexpr auto range =
          static_cast<float>(std::numeric_limits<std::make_unsigned_t<T>>::max());
      if (normalized) result[i] = (std::is_signed_v<T> ? 2 * result[i] + 1 : result[i]) / range;
    }
  }
  return result;
}

}  // namespace

void shade_vertices(VertexJob& job) {
#define GLREEL_KERNEL(NAME) &N_##NAME::shade_vertices,
  static constexpr std::array kernels{GLREEL_SIMD_TARGETS(GLREEL_KERNEL)};
  kernels[raster::selected_simd_target()](job);
}

Vec4 read_attribute(const Attribute& attribute, std::uint32_t vertex, bool normalized) {
  const std::byte* data = attribute.data + std::size_t{vertex} * attribute.stride;
  const int size = attribute.size;
  switch (attribute.type) {
    case ComponentType::i8: return read_components<std::int8_t>(data, size, normalized);
    case ComponentType::u8: return read_components<std::uint8_t>(data, size, normalized);
    case ComponentType::i16: return read_components<std::int16_t>(data, size, normalized);
    case ComponentType::u16: return read_components<std::uint16_t>(data, size, normalized);
    case ComponentType::i32: return read_components<std::int32_t>(data, size, normalized);
    case ComponentType::u32: return read_components<std::uint32_t>(data, size, normalized);
    case ComponentType::f32: return read_components<float>(data, size, normalized);
    default: return read_components<double>(data, size, normalized);
  }
}

}  // namespace glreel::geometry
