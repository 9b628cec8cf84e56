#include "core/gl/arguments.h"

#include <cmath>

namespace glreel::gl {
namespace {

template <typename Convert>
auto read_scalar(const std::byte* data, Scalar type, std::size_t index, Convert convert) {
  switch (type) {
    case Scalar::i8: return convert(load_unaligned<GLbyte>(data, index));
    case Scalar::i16: return convert(load_unaligned<GLshort>(data, index));
    case Scalar::u16: return convert(load_unaligned<GLushort>(data, index));
    case Scalar::i32: return convert(load_unaligned<GLint>(data, index));
    case Scalar::u32: return convert(load_unaligned<GLuint>(data, index));
    case Scalar::f32: return convert(load_unaligned<GLfloat>(data, index));
    case Scalar::f64: return convert(load_unaligned<GLdouble>(data, index));
    case Scalar::i64: return convert(load_unaligned<GLint64>(data, index));
    case Scalar::u64: return convert(load_unaligned<GLuint64>(data, index));
    default: return convert(load_unaligned<GLubyte>(data, index));
  }
}

template <typename T>
T integer_answer(double value, As meaning) {
  using Limits = std::numeric_limits<T>;
  if (std::isnan(value)) return 0;
  if (meaning == As::mask)
    return static_cast<T>(static_cast<GLuint>(clamp_to(value, 0.0, 0x1p32 - 1)));
  if (meaning == As::normalized) {
    const double steps = static_cast<double>(Limits::max()) - Limits::min();
    value = Limits::is_signed ? (steps * value - 1) / 2 : steps * value;
  }
  return static_cast<T>(clamp_to<double>(std::floor(value + 0.5), Limits::min(), Limits::max()));
}

}  // namespace

GLint nearest_integer(double value) { return integer_answer<GLint>(value, As::value); }

double Values::number(std::size_t index) const {
  if (index >= size_) return 0;
  return read_scalar(data_, type_, index, [](auto value) { return static_cast<double>(value); });
}

float Values::normalized(std::size_t index) const {
  if (index >= size_) return 0;
  return read_scalar(data_, type_, index, [](auto value) { return normalize(value); });
}

GLuint Values::name(std::size_t index) const {
  return integer_answer<GLuint>(number(index), As::value);
}

template <typename T>
void Outputs::store(std::size_t index, T value) const {
  if (!live_ || pointer_.data == nullptr || index >= pointer_.size / sizeof(T)) return;
  std::memcpy(const_cast<std::byte*>(pointer_.data) + index * sizeof(T), &value, sizeof(T));
}

void Outputs::set(std::size_t index, double value, As meaning) const {
  switch (type_) {
    case Scalar::boolean: return store<GLboolean>(index, value != 0 ? GL_TRUE : GL_FALSE);
    case Scalar::i8: return store(index, integer_answer<GLbyte>(value, meaning));
    case Scalar::u8: return store(index, integer_answer<GLubyte>(value, meaning));
    case Scalar::i16: return store(index, integer_answer<GLshort>(value, meaning));
    case Scalar::u16: return store(index, integer_answer<GLushort>(value, meaning));
    case Scalar::i32: return store(index, integer_answer<GLint>(value, meaning));
    case Scalar::u32: return store(index, integer_answer<GLuint>(value, meaning));
    case Scalar::i64: return store<GLint64>(index, integer_answer<GLint>(value, meaning));
    case Scalar::u64: return store<GLuint64>(index, integer_answer<GLuint>(value, meaning));
    case Scalar::f32: return store(index, static_cast<GLfloat>(value));
    case Scalar::f64: return store(index, value);
  }
}

void Outputs::set_address(std::uint64_t address) const {
  store(0, static_cast<std::uintptr_t>(address));
}

}  // namespace glreel::gl
