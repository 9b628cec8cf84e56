// A device with a current context and a small window, called much as a program calls GL:
//
//   TestGl gl;
//   gl(glClearColor, 1, 0, 0, 1);
#pragma once

#include <catch2/catch.hpp>
#include <initializer_list>
#include <type_traits>
#include <vector>

#include "core/gl/device.h"
#include "format/api.h"
#include "format/functions.h"
#include "format/gl_types.h"

namespace glreel::gl::test {

using enum format::Function;
using raster::Texel;
using Texels = std::vector<Texel>;

// A number, which takes its parameter's type, or a pointer.
struct Argument {
  double number = 0;
  const void* pointer = nullptr;

  template <typename T>
  Argument(const T& value) {
    if constexpr (std::is_arithmetic_v<T>) {
      number = static_cast<double>(value);
    } else if constexpr (requires { value.data(); }) {
      pointer = value.data();
    } else {
      pointer = value;
    }
  }
};

class TestGl {
 public:
  static constexpr format::ContextId context{1};
  static constexpr format::DrawableId window{1};

  // The window has alpha, depth, stencil, accumulation and back buffers.
  explicit TestGl(int width = 4, int height = 4, bool live = true,
                  const texture::MemorySettings& memory = {});

  // Returns the result's bits. A number for a pointer is an offset into a buffer object.
  template <typename... Arguments>
  std::uint64_t operator()(format::Function function, const Arguments&... arguments) {
    return call(function, {Argument(arguments)...});
  }

  GLenum error();
  GLint integer(GLenum name);
  // Over the whole viewport, with every unit's texture coordinates going from 0 to 1.
  void draw_quad();
  // Of the read buffer, bottom row first. Only a live device gives them.
  Texels pixels(int x, int y, int width, int height);
  Texel pixel(int x = 0, int y = 0) { return pixels(x, y, 1, 1)[0]; }

  Device device;
  format::CallNumber last_call{};

 private:
  std::uint64_t call(format::Function function, std::initializer_list<Argument> arguments);
};

}  // namespace glreel::gl::test
