#include "tests/replay/builder/trace_builder.h"

#include <stdexcept>

namespace glreel::test {

TraceBuilder::TraceBuilder(const std::string& path, std::uint32_t width, std::uint32_t height)
    : writer_(path) {
  add(format::CreateContext{context});
  add(format::DescribeDrawable{window, width, height, {.depth_bits = 24, .stencil_bits = 8}});
  add(format::MakeCurrent{context, window, window});
  write({.function = glXMakeCurrent});
}

format::Call TraceBuilder::make(format::Function function,
                                std::initializer_list<TraceArgument> arguments) {
  const format::FunctionInfo& info = format::function_info(function);
  if (arguments.size() != info.parameter_count) {
    throw std::logic_error("wrong number of arguments for " + std::string(info.name));
  }
  format::Call call{.function = function};
  std::size_t at = 0;
  for (const auto& [number, bytes] : arguments) {
    const format::Parameter& parameter = info.parameters()[at];
    const format::Type type =
        parameter.kind == format::Kind::scalar ? parameter.type : format::Type::uint64;
    call.arguments[at++] =
        !bytes.empty()                  ? format::Value{0, bytes.data(), bytes.size()}
        : type == format::Type::float32 ? format::Value::of(static_cast<float>(number))
        : type == format::Type::float64 ? format::Value::of(number)
                                        : format::Value::of(static_cast<std::int64_t>(number));
  }
  return call;
}

format::CallNumber TraceBuilder::write(format::Call call) {
  call.number = format::CallNumber{next_++};
  call.thread = thread;
  call.events = events_;
  writer_.write(call);
  events_.clear();
  return call.number;
}

format::CallNumber TraceBuilder::swap() {
  add(format::Swap{window});
  return write({.function = glXSwapBuffers, .ends_frame = true});
}

format::CallNumber TraceBuilder::clear(float red, float green, float blue) {
  (*this)(glClearColor, red, green, blue, 1);
  return (*this)(glClear, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

format::CallNumber TraceBuilder::quad(float repeats) {
  (*this)(glBegin, GL_QUADS);
  for (const auto& [s, t] : {std::pair{0.F, 0.F}, {1, 0}, {1, 1}, {0, 1}}) {
    (*this)(glTexCoord2f, s* repeats, t* repeats);
    (*this)(glVertex2f, 2 * s - 1, 2 * t - 1);
  }
  return (*this)(glEnd);
}

format::CallNumber TraceBuilder::image(int level, int size, std::uint32_t texel) {
  return (*this)(glTexImage2D, GL_TEXTURE_2D, level, GL_RGBA8, size, size, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, Texels(static_cast<std::size_t>(size) * size, texel));
}

format::CallNumber TraceBuilder::texture(GLuint name, int size, std::uint32_t texel) {
  (*this)(glBindTexture, GL_TEXTURE_2D, name);
  (*this)(glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  return image(0, size, texel);
}

}  // namespace glreel::test
