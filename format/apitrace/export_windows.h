// Writes GLX calls for a trace's portable events, whichever window system it was recorded on.
#pragma once

#include <set>

#include "format/apitrace/client_state.h"
#include "format/apitrace/encoder.h"

namespace glreel::format::apitrace {

class WindowExporter {
 public:
  WindowExporter(Encoder& out, ClientState& state) : out_(out), state_(state) {}

  // Learns from a call of the program's, before its events.
  void follow(const Call& call);
  // Once `state` has followed it. Other events than those of the window system are ignored.
  void write(const Event& event, const Call& call);
  // Makes glretrace's current context and window size those of the trace.
  void catch_up(std::uint32_t thread);

 private:
  struct Drawable {
    DescribeDrawable wanted;
    std::int64_t handle = 0;              // 0 until glretrace has one for it.
    std::uint32_t width = 0, height = 0;  // Of that one.
    std::optional<DrawableFormat> stated_format;
  };
  struct Context {
    std::vector<std::int64_t> attributes;  // Empty for a plain one.
    bool has_viewport = false;
    std::array<GLint, 4> viewport{};
  };
  struct Binding {
    ContextId context{};
    std::int64_t draw = 0, read = 0;
    bool operator==(const Binding&) const = default;
  };

  void write_format(const DrawableFormat& format);
  void create_context(const CreateContext& event, const Call& call);
  void describe(const DescribeDrawable& event);
  void discard(Drawable& drawable);
  std::int64_t handle_of(DrawableId id);
  void write_binding(const Binding& binding);
  void resize(Drawable& drawable, Context& context);

  Encoder& out_;
  ClientState& state_;
  std::map<ContextId, Context> contexts_;
  std::map<DrawableId, Drawable> drawables_;
  std::map<std::uint32_t, Binding> threads_;
  std::set<std::uint32_t> threads_on_desktop_gl_;  // EGL starts each with OpenGL ES.
  std::int64_t last_handle_ = 0x100;
};

}  // namespace glreel::format::apitrace
