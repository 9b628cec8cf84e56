// Writes a trace much as a program calls GL:
//
//   TraceBuilder gl(path);
//   gl(glClearColor, 1, 0, 0, 1);
#pragma once

#include <initializer_list>
#include <string>
#include <type_traits>
#include <vector>

#include "format/functions.h"
#include "format/gl_types.h"
#include "format/writer.h"

namespace glreel::test {

using enum format::Function;
using Texels = std::vector<std::uint32_t>;
using Names = std::vector<GLuint>;

// A number, which takes its parameter's type, or the elements of a container.
struct TraceArgument {
  double number = 0;
  format::Bytes bytes;

  template <typename T>
  TraceArgument(const T& value) {
    if constexpr (std::is_arithmetic_v<T>) {
      number = static_cast<double>(value);
    } else {
      bytes = std::as_bytes(std::span(value));
    }
  }
};

class TraceBuilder {
 public:
  static constexpr format::ContextId context{1};
  static constexpr format::DrawableId window{1};

  // Call 0 makes a context current with a double-buffered window that has depth and stencil.
  explicit TraceBuilder(const std::string& path, std::uint32_t width = 16,
                        std::uint32_t height = 16);

  template <typename... Arguments>
  format::CallNumber operator()(format::Function function, const Arguments&... arguments) {
    return write(make(function, {TraceArgument(arguments)...}));
  }
  static format::Call make(format::Function function,
                           std::initializer_list<TraceArgument> arguments);
  // It gets the next number, the thread and the waiting events.
  format::CallNumber write(format::Call call);

  // For the next call.
  void add(const format::Event& event) { events_.push_back(event); }
  void skip_numbers(std::uint64_t count) { next_ += count; }

  format::CallNumber swap();
  format::CallNumber clear(float red, float green, float blue);
  // Over the whole viewport, with texture coordinates from 0 to `repeats`. Returns the glEnd.
  format::CallNumber quad(float repeats = 1);
  // Gives a level of the bound 2D texture one colour.
  format::CallNumber image(int level, int size, std::uint32_t texel);
  // Binds the name, and gives it one level and filters that need no other.
  format::CallNumber texture(GLuint name, int size, std::uint32_t texel);

  void finish() { writer_.finish(); }

  std::uint32_t thread = 0;

 private:
  format::Writer writer_;
  std::vector<format::Event> events_;
  std::uint64_t next_ = 0;
};

}  // namespace glreel::test
