// What the generated dispatch table is written in.
#pragma once

#include <cstring>

#include "core/gl/context.h"
#include "core/gl/dispatch.h"

namespace glreel::gl {

template <typename T, int size, bool normalized, typename Read>
[[gnu::always_inline]] inline Vec4 make_vector(Read read) {
  const auto component = [&](int index, float missing) {
    if (index >= size) return missing;
    return normalized ? normalize<T>(read(index)) : static_cast<float>(read(index));
  };
  return {component(0, 0), component(1, 0), component(2, 0), component(3, 1)};
}

template <typename T, int size, bool normalized>
[[gnu::always_inline]] inline Vec4 vector_from(const format::Value* scalars) {
  return make_vector<T, size, normalized>([=](int index) { return scalars[index].as<T>(); });
}

template <typename T, int size, bool normalized>
[[gnu::always_inline]] inline Vec4 vector_behind(const Pointer* pointer) {
  if (pointer->data == nullptr || pointer->size < size * sizeof(T)) return {0, 0, 0, 1};
  return make_vector<T, size, normalized>(
      [=](int index) { return load_unaligned<T>(pointer->data, index); });
}

template <typename T>
std::uint64_t result_bits(T result) {
  if constexpr (std::is_pointer_v<T>) {
    return reinterpret_cast<std::uintptr_t>(result);
  } else {
    return result;
  }
}

}  // namespace glreel::gl

#define GLREEL_RETURNING_HANDLER(name, ...)                                 \
  std::uint64_t name(Context& c, [[maybe_unused]] const format::Value* a) { \
    return result_bits(__VA_ARGS__);                                        \
  }
#define GLREEL_HANDLER(name, ...) GLREEL_RETURNING_HANDLER(name, (__VA_ARGS__, 0U))
