// Views of a call's pointer arguments. They hide the element type, so that one function serves all
// type variants, and they never reach past what a trace holds.
#pragma once

#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <span>

#include "core/description.h"
#include "core/raster/numeric.h"
#include "format/call.h"
#include "format/gl_types.h"

namespace glreel::gl {

// A `void*` argument: client memory, or an offset into a buffer object. See Context::read.
using Pointer = format::Value;

// As the program gave it. Of a recorded pointer that has data, only "not null" is known.
inline std::uint64_t address_of(const Pointer& pointer) {
  return pointer.data != nullptr ? reinterpret_cast<std::uintptr_t>(pointer.data) : pointer.bits;
}

// Begins as geometry::ComponentType does.
enum class Scalar : std::uint8_t { i8, u8, i16, u16, i32, u32, f32, f64, i64, u64, boolean };

constexpr std::size_t size_of(Scalar type) {
  constexpr std::array<std::uint8_t, 11> sizes{1, 1, 2, 2, 4, 4, 4, 8, 8, 8, 1};
  return sizes[static_cast<std::size_t>(type)];
}

template <typename T>
T load_unaligned(const std::byte* elements, std::size_t index = 0) {
  T value;
  std::memcpy(&value, elements + index * sizeof(T), sizeof(T));
  return value;
}

// Whatever rounding mode a live program has set. It saturates, and NaN gives 0.
GLint nearest_integer(double value);

// A colour or a normal: an integer argument has been through `normalize`.
using Normalized = Vec4;

// Table 2.9: an integer's range becomes [0, 1] or [-1, 1].
template <typename T>
constexpr float normalize(T value) {
  if constexpr (std::is_floating_point_v<T>) {
    return static_cast<float>(value);
  } else {
    using Real = std::conditional_t<(sizeof(T) < 4), float, double>;
    constexpr auto steps = static_cast<Real>(std::numeric_limits<std::make_unsigned_t<T>>::max());
    const auto real = static_cast<Real>(value);
    return static_cast<float>((std::is_signed_v<T> ? 2 * real + 1 : real) / steps);
  }
}

// Numbers that a call passes in. Those that are missing read as 0.
class Values {
 public:
  Values(const Pointer& pointer, Scalar type)
      : data_(pointer.data),
        size_(data_ != nullptr ? pointer.size / size_of(type) : 0),
        type_(type) {}

  // The argument of glFogf, say, as against that of glFogfv.
  static Values scalar(const format::Value& value, Scalar type) {
    Values values({0, reinterpret_cast<const std::byte*>(&value.bits), size_of(type)}, type);
    values.is_scalar_ = true;
    return values;
  }

  // Most parameters with several values are GL_INVALID_ENUM for a scalar call.
  [[nodiscard]] bool is_scalar() const { return is_scalar_; }
  [[nodiscard]] Scalar type() const { return type_; }
  // How many of the first `count` are there. Loop to this, and a false count costs no time.
  [[nodiscard]] std::size_t available(std::int64_t count) const {
    return count <= 0 ? 0 : std::min(size_, static_cast<std::size_t>(count));
  }

  [[nodiscard]] double number(std::size_t index = 0) const;
  [[nodiscard]] float normalized(std::size_t index = 0) const;
  [[nodiscard]] float real(std::size_t index = 0) const {
    return static_cast<float>(number(index));
  }
  [[nodiscard]] GLint integer(std::size_t index = 0) const {
    return nearest_integer(number(index));
  }
  [[nodiscard]] bool boolean(std::size_t index = 0) const { return number(index) != 0; }
  [[nodiscard]] GLenum enumerant(std::size_t index = 0) const { return integer(index); }
  [[nodiscard]] GLuint name(std::size_t index = 0) const;

  [[nodiscard]] Vec3 vec3() const { return {real(0), real(1), real(2)}; }
  [[nodiscard]] Vec4 vec4() const { return {real(0), real(1), real(2), real(3)}; }
  [[nodiscard]] Vec4 color() const {
    return {normalized(0), normalized(1), normalized(2), normalized(3)};
  }

 private:
  const std::byte* data_;
  std::size_t size_;
  Scalar type_;
  bool is_scalar_ = false;
};

// Where a call's answers go, converted as section 6.1.2 says. In a replay nothing is written.
class Outputs {
 public:
  Outputs(const Pointer& pointer, Scalar type, bool live)
      : pointer_(pointer), type_(type), live_(live) {}

  void set(std::size_t index, double value, As meaning = As::value) const;
  void set(double value, As meaning = As::value) const { set(0, value, meaning); }
  void set_address(std::uint64_t address) const;

  template <typename Range>
  void set_all(const Range& values, As meaning = As::value) const {
    std::size_t index = 0;
    for (const auto value : values) set(index++, static_cast<double>(value), meaning);
  }

  [[nodiscard]] Scalar type() const { return type_; }
  [[nodiscard]] const Pointer& pointer() const { return pointer_; }
  // In a replay, what the real driver wrote.
  [[nodiscard]] Values recorded() const { return {pointer_, type_}; }

 private:
  template <typename T>
  void store(std::size_t index, T value) const;

  Pointer pointer_;
  Scalar type_;
  bool live_;
};

constexpr bool is_one_of(GLenum value, std::initializer_list<GLenum> allowed) {
  for (const GLenum candidate : allowed) {
    if (candidate == value) return true;
  }
  return false;
}

constexpr bool is_face(GLenum face) {
  return is_one_of(face, {GL_FRONT, GL_BACK, GL_FRONT_AND_BACK});
}

}  // namespace glreel::gl
