#include "tests/core/gl/test_gl.h"

#include "core/raster/numeric.h"

namespace glreel::gl::test {
namespace {

format::Value to_value(const format::Parameter& parameter, const Argument& argument) {
  using format::Value;
  const auto whole = static_cast<std::int64_t>(clamp_to(argument.number, -0x1p62, 0x1p62));
  if (parameter.kind != format::Kind::scalar) {
    const void* address =
        argument.pointer ? argument.pointer : reinterpret_cast<const void*>(whole);
    return {0, static_cast<const std::byte*>(address), format::unbounded};
  }
  if (parameter.type == format::Type::float32)
    return Value::of(static_cast<float>(argument.number));
  return parameter.type == format::Type::float64 ? Value::of(argument.number) : Value::of(whole);
}

}  // namespace

TestGl::TestGl(int width, int height, bool live, const texture::MemorySettings& memory)
    : device({.live = live, .threads = 1, .texture_memory = memory}) {
  const format::DrawableFormat buffers{
      .alpha_bits = 8, .depth_bits = 24, .stencil_bits = 8, .accum_bits = 16};
  device.apply(format::CreateContext{context}, 0);
  device.apply(format::DescribeDrawable{window, static_cast<std::uint32_t>(width),
                                        static_cast<std::uint32_t>(height), buffers},
               0);
  device.apply(format::MakeCurrent{context, window, window}, 0);
}

std::uint64_t TestGl::call(format::Function function, std::initializer_list<Argument> arguments) {
  const auto parameters = format::function_info(function).parameters();
  if (parameters.size() != arguments.size())
    FAIL("wrong number of arguments to " << format::function_info(function).name);
  last_call = format::CallNumber{static_cast<std::uint64_t>(last_call) + 1};
  format::Call call{.function = function, .number = last_call};
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    call.arguments[i] = to_value(parameters[i], arguments.begin()[i]);
  }
  return device.execute(call).bits;
}

GLenum TestGl::error() { return (*this)(glGetError); }

GLint TestGl::integer(GLenum name) {
  std::array<GLint, 16> values{-1};
  (*this)(glGetIntegerv, name, values.data());
  return values[0];
}

void TestGl::draw_quad() {
  TestGl& gl = *this;
  gl(glBegin, GL_QUADS);
  for (const auto& [s, t] : {std::pair{0, 0}, {1, 0}, {1, 1}, {0, 1}}) {
    for (int unit = 0; unit < 8; ++unit) gl(glMultiTexCoord2f, GL_TEXTURE0 + unit, s, t);
    gl(glVertex2f, 2 * s - 1, 2 * t - 1);
  }
  gl(glEnd);
}

Texels TestGl::pixels(int x, int y, int width, int height) {
  Texels result(static_cast<std::size_t>(width) * height);
  (*this)(glReadPixels, x, y, width, height, GL_RGBA, GL_UNSIGNED_BYTE, result.data());
  return result;
}

}  // namespace glreel::gl::test
