// The little GL state that a conversion must know: what is current, which arrays and buffers are in
// use, and what is mapped. It follows a trace's calls, and takes each of them to succeed.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "format/api.h"
#include "format/gl_types.h"

namespace glreel::format::apitrace {

struct ArrayName {
  GLenum kind = 0;   // Such as GL_COLOR_ARRAY, or `generic_array`.
  GLuint index = 0;  // The texture unit or the attribute.
  auto operator<=>(const ArrayName&) const = default;
};
inline constexpr GLenum generic_array = GL_VERTEX_ATTRIB_ARRAY_POINTER;

struct VertexArray {
  bool is_enabled = false;
  Function function{};                       // The call that set it,
  std::array<std::uint64_t, 5> arguments{};  // and that call's arguments before the pointer.
  std::uint64_t pointer = 0;
  GLuint buffer = 0;
  GLint size = 0;
  GLenum type = 0;
  std::uint64_t element_size = 0, stride = 0;

  [[nodiscard]] bool is_in_client_memory() const { return buffer == 0 && pointer != 0; }
};

struct VertexArrays {
  std::map<ArrayName, VertexArray> arrays;
  GLuint element_buffer = 0;
};

struct ContextState {
  ContextId share_group{};
  VertexArrays vertex;
  GLuint client_unit = 0;
  std::map<GLenum, GLuint> buffers;
  GLuint draw_framebuffer = 0;
  bool is_inside_begin = false;
  GLenum list_mode = 0;  // 0 outside glNewList.

  struct Pushed {
    bool has_arrays;
    VertexArrays vertex;
    GLuint client_unit, array_buffer;
  };
  std::vector<Pushed> stack;
  GLuint vertex_array_object = 0;
  std::map<GLuint, VertexArrays> unbound_objects;

  [[nodiscard]] GLuint buffer(GLenum target) const;
};

struct Mapping {
  GLuint buffer = 0;
  std::uint64_t offset = 0, address = 0;
};

class ClientState {
 public:
  void follow(const Event& event, std::uint32_t thread);
  // The call alone, without its events.
  void follow(const Call& call);

  // Null if the thread has no context.
  ContextState* context(std::uint32_t thread);
  [[nodiscard]] MakeCurrent binding(std::uint32_t thread) const;

  // Of the thread's context. For an address, that is the nearest mapping at or below it.
  std::optional<Mapping> mapping_of_buffer(std::uint32_t thread, GLuint buffer);
  std::optional<Mapping> mapping_at(std::uint32_t thread, std::uint64_t address);

 private:
  void follow_buffers(ContextState& context, const Call& call);

  std::map<ContextId, ContextState> contexts_;
  std::map<std::uint32_t, MakeCurrent> threads_;
  std::map<std::pair<ContextId, GLuint>, Mapping> mappings_;
};

// Whether the function is glVertexPointer, glInterleavedArrays or the like. The pointer is last.
bool sets_array(const FunctionInfo& info);
bool reads_arrays(const FunctionInfo& info);
ArrayName array_set_by(const Call& call, const ContextState& context);

// The calls that glInterleavedArrays stands for (OpenGL 2.1, section 2.8).
std::vector<Call> separate_arrays(const Call& interleaved);

// The bits of the argument of that name, or `otherwise`.
std::uint64_t named_argument(const Call& call, std::string_view name, std::uint64_t otherwise = 0);

template <typename... Arguments>
Call made_up_call(Function function, const Arguments&... arguments) {
  [[maybe_unused]] const auto value = []<typename T>(const T& argument) {
    if constexpr (std::is_same_v<T, Value>) {
      return argument;
    } else {
      return Value::of(argument);
    }
  };
  return {.function = function, .synthetic = true, .arguments = {value(arguments)...}};
}

}  // namespace glreel::format::apitrace
