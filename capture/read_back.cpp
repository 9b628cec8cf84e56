#include "capture/read_back.h"

#include <functional>

#include "capture/settings.h"

namespace glreel::capture {
namespace {

// Changes GL state for as long as it lives.
class TemporaryState {
 public:
  TemporaryState() = default;
  TemporaryState(const TemporaryState&) = delete;
  TemporaryState& operator=(const TemporaryState&) = delete;
  ~TemporaryState() {
    for (auto step = undo_.rbegin(); step != undo_.rend(); ++step) (*step)();
  }

  template <typename T, typename Setter>
  void change(T current, T wanted, Setter set) {
    if (current == wanted) return;
    set(wanted);
    undo_.emplace_back([=] { set(current); });
  }

  void pack_plainly(const Features& features) {
    store(GL_PACK_ALIGNMENT, 4);
    if (features.pixel_skips) {
      for (const GLenum pname : {GL_PACK_ROW_LENGTH, GL_PACK_SKIP_PIXELS, GL_PACK_SKIP_ROWS})
        store(pname, 0);
    }
    if (features.pixel_buffers) {
      change(get_integer(GL_PIXEL_PACK_BUFFER_BINDING), 0, [](GLuint name) {
        GLREEL_DRIVER(glBindBuffer)(GL_PIXEL_PACK_BUFFER, name);
      });
    }
    if (!features.pixel_transfer) return;
    for (const GLenum pname : {GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE, GL_ALPHA_SCALE})
      transfer(pname, 1);
    for (const GLenum pname :
         {GL_RED_BIAS, GL_GREEN_BIAS, GL_BLUE_BIAS, GL_ALPHA_BIAS, GL_MAP_COLOR})
      transfer(pname, 0);
  }

  void read_from(const Features& features, GLint framebuffer, GLint buffer) {
    if (features.framebuffers) {
      const bool is_split = features.read_framebuffers;
      // Only the name with EXT takes a framebuffer that glGenFramebuffers did not name.
      const auto bind = features.pixel_transfer ? GLREEL_DRIVER(glBindFramebufferEXT)
                                                : GLREEL_DRIVER(glBindFramebuffer);
      change(get_integer(is_split ? GL_READ_FRAMEBUFFER_BINDING : GL_FRAMEBUFFER_BINDING),
             framebuffer,
             [=](GLuint name) { bind(is_split ? GL_READ_FRAMEBUFFER : GL_FRAMEBUFFER, name); });
    }
    if (!features.is_es) change(get_integer(GL_READ_BUFFER), buffer, GLREEL_DRIVER(glReadBuffer));
  }

 private:
  void store(GLenum pname, GLint wanted) {
    change(get_integer(pname), wanted, [=](GLint value) {
      GLREEL_DRIVER(glPixelStorei)(pname, value);
    });
  }

  void transfer(GLenum pname, GLfloat wanted) {
    GLfloat current = 0;
    GLREEL_DRIVER(glGetFloatv)(pname, &current);
    change(current, wanted, [=](GLfloat value) { GLREEL_DRIVER(glPixelTransferf)(pname, value); });
  }

  std::vector<std::function<void()>> undo_;
};

std::span<std::byte> allocate_picture(Recording& recording, Size size) {
  const std::uint64_t bytes = std::uint64_t{4} * size.width * size.height;
  return recording.allocate(bytes <= format::max_blob_size ? bytes : 0);
}

// Without a drawable, the picture is the framebuffer object's, as far as the viewport reaches.
Size read_from_framebuffer_object(const Features& features, TemporaryState& state) {
  if (!features.framebuffers) return {};
  const GLint framebuffer = get_integer(GL_FRAMEBUFFER_BINDING);
  const GLint buffer = features.is_es ? GL_COLOR_ATTACHMENT0 : get_integer(GL_DRAW_BUFFER);
  if (framebuffer == 0 || buffer == GL_NONE ||
      GLREEL_DRIVER(glCheckFramebufferStatus)(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE ||
      get_integer(GL_SAMPLE_BUFFERS) != 0) {
    return {};
  }
  state.read_from(features, framebuffer, buffer);
  std::array<GLint, 4> viewport{};
  GLREEL_DRIVER(glGetIntegerv)(GL_VIEWPORT, viewport.data());
  return {static_cast<std::uint32_t>(std::max(viewport[0] + viewport[2], 0)),
          static_cast<std::uint32_t>(std::max(viewport[1] + viewport[3], 0))};
}

}  // namespace

void add_screenshot(Recording& recording) {
  const Thread& thread = recording.thread;
  const Context* context = recording.context();
  const auto& wanted = settings().screenshots;
  if (!wanted || !wanted->contains(format::FrameNumber{thread.process->frames.load()})) return;
  if (context == nullptr || context->is_inside_begin || thread.draw != thread.read) return;

  TemporaryState state;
  const Size size =
      thread.draw ? thread.draw->size : read_from_framebuffer_object(context->features, state);
  const std::span<std::byte> pixels = allocate_picture(recording, size);
  if (pixels.empty()) return;
  if (thread.draw)
    state.read_from(context->features, 0, thread.draw->format.double_buffered ? GL_BACK : GL_FRONT);
  state.pack_plainly(context->features);
  GLREEL_DRIVER(glReadPixels)
  (0, 0, size.width, size.height, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
  recording.add(format::Screenshot{size.width, size.height, pixels});
}

void add_bound_image(Recording& recording, GLenum target) {
  const Context* context = recording.context();
  if (context == nullptr || context->features.is_es) return;
  const auto get = [&](GLenum pname) {
    GLint value = 0;
    GLREEL_DRIVER(glGetTexLevelParameteriv)(target, 0, pname, &value);
    return static_cast<std::uint32_t>(value);
  };
  const Size size = {get(GL_TEXTURE_WIDTH), get(GL_TEXTURE_HEIGHT)};
  const std::span<std::byte> pixels = allocate_picture(recording, size);
  if (pixels.empty()) return;
  TemporaryState state;
  state.pack_plainly(context->features);
  GLREEL_DRIVER(glGetTexImage)(target, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
  const GLenum internal_format = get(GL_TEXTURE_ALPHA_SIZE) != 0 ? GL_RGBA : GL_RGB;
  recording.add(format::BindImage{target, internal_format, size.width, size.height, pixels});
}

}  // namespace glreel::capture
