// The calls that a trim makes up, written much as a program would make them:
//
//   out(glClearColor, 1, 0, 0, 1);
#pragma once

#include <initializer_list>
#include <map>
#include <span>
#include <type_traits>

#include "core/gl/objects.h"
#include "format/bytes.h"
#include "format/functions.h"
#include "format/gl_types.h"
#include "format/writer.h"

namespace glreel::replay::trimming {

using enum format::Function;

// A number, which takes its parameter's type; the elements of a container; or a finished Value.
struct Argument {
  double number = 0;
  format::Value value;

  template <typename T>
  Argument(const T& given) {
    if constexpr (std::is_arithmetic_v<T>) {
      number = static_cast<double>(given);
    } else if constexpr (std::is_same_v<T, format::Value>) {
      value = given;
    } else {
      const format::Bytes bytes = std::as_bytes(std::span(given));
      value = {0, bytes.empty() ? nullptr : bytes.data(), bytes.size()};
    }
  }
};

inline constexpr format::Value null_pointer;

class Script {
 public:
  explicit Script(format::Writer& writer) : writer_(writer) {}

  template <typename... Arguments>
  void operator()(format::Function function, const Arguments&... arguments) {
    const std::initializer_list<Argument> list{Argument(arguments)...};
    call(function, list);
  }
  void call(format::Function function, std::span<const Argument> arguments);
  // It becomes synthetic and this thread's.
  void write(format::Call call);

  // glActiveTexture is put off until the next call, so that a unit that needs nothing costs none.
  // After a change of thread or context, the active unit must be the first or be left alone.
  void select_unit(GLenum unit) { selected_unit_ = unit; }

  // Each is a GLX call with the event, and with ids for handles.
  void create_context(format::ContextId context, format::ContextId shares_with);
  void destroy_context(format::ContextId context);
  void destroy_drawable(format::DrawableId drawable);
  void make_current(const format::MakeCurrent& binding);
  // The event goes with the next make_current, as in a recording.
  void describe(const format::DescribeDrawable& drawable) { described_.emplace_back(drawable); }

  // An object that was deleted but is still in use goes by a stand-in name while it is rebuilt.
  void set_stand_in(gl::ObjectId object, GLuint name) { stand_ins_[object] = name; }
  [[nodiscard]] GLuint name_of(gl::ObjectRef object) const;

  // Writes what was put off. Later calls are that thread's.
  void switch_thread(std::uint32_t thread);

 private:
  void write_events(format::Function function, std::initializer_list<std::uint64_t> arguments,
                    std::uint64_t result, std::span<const format::Event> events);
  void settle_unit();

  format::Writer& writer_;
  std::uint32_t thread_ = 0;
  GLenum active_unit_ = GL_TEXTURE0, selected_unit_ = GL_TEXTURE0;
  std::vector<format::Event> described_;
  std::map<gl::ObjectId, GLuint> stand_ins_;
};

// Far above the names that programs use.
inline constexpr GLuint first_spare_name = 0x7F000000;

// The first from `from` on that is no key of the map.
template <typename Map>
GLuint spare_name(const Map& taken, GLuint from = first_spare_name) {
  while (taken.contains(from)) ++from;
  return from;
}

}  // namespace glreel::replay::trimming
