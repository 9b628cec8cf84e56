// The choice of colour buffers to draw to and to read from (OpenGL 2.1, sections 4.2.1 and 4.3.2).
#include "core/gl/framebuffer_calls.h"
#include "core/gl/framebuffers.h"
#include "core/gl/image_hooks.h"

namespace glreel::gl {
namespace {

bool names_color_attachment(GLenum buffer) {
  return buffer >= GL_COLOR_ATTACHMENT0 && buffer <= GL_COLOR_ATTACHMENT15;
}

bool drawable_has_buffer(const Drawable* drawable, GLenum buffer) {
  if (is_one_of(buffer, {GL_FRONT, GL_FRONT_LEFT, GL_LEFT, GL_FRONT_AND_BACK})) return true;
  // EGL calls the only buffer of a pbuffer its back buffer.
  return is_one_of(buffer, {GL_BACK, GL_BACK_LEFT}) && drawable &&
         (drawable->format.double_buffered || drawable->format.off_screen);
}

void choose_buffer_or_complain(Context& context, Access access, GLenum buffer) {
  const GLenum error = choose_buffer(context, access, buffer);
  if (error != GL_NO_ERROR) context.error(error, "the framebuffer has no such colour buffer");
}

}  // namespace

GLenum choose_buffer(Context& context, Access access, GLenum buffer) {
  Framebuffer* object = context.shared().framebuffers.find(bound_framebuffer(context, access));
  if (buffer != GL_NONE) {
    const bool names_drawable_buffer = buffer >= GL_FRONT_LEFT && buffer <= GL_AUX3;
    if (!names_drawable_buffer && !names_color_attachment(buffer)) return GL_INVALID_ENUM;
    const Drawable* drawable =
        access == Access::draw ? context.draw_drawable() : context.read_drawable();
    const bool exists = object ? buffer - GL_COLOR_ATTACHMENT0 < GLenum{max_color_attachments}
                               : drawable_has_buffer(drawable, buffer);
    if (!exists) return GL_INVALID_OPERATION;
  }
  BufferChoice& choice = object ? object->buffers : context.state().images.drawable_buffers;
  // An object's read buffer bears on its completeness.
  const Dirty affected = object || access == Access::draw ? dirty::target | dirty::fragment : 0;
  context.change(access == Access::draw ? choice.draw : choice.read, buffer, affected);
  return GL_NO_ERROR;
}

void draw_buffer(Context& context, GLenum buffer) {
  choose_buffer_or_complain(context, Access::draw, buffer);
}

void read_buffer(Context& context, GLenum buffer) {
  choose_buffer_or_complain(context, Access::read, buffer);
}

void choose_initial_buffers(Context& context) {
  const auto initial = [](const Drawable* drawable) -> GLenum {
    return drawable && drawable->format.double_buffered ? GL_BACK : GL_FRONT;
  };
  context.state().images.drawable_buffers = {initial(context.draw_drawable()),
                                             initial(context.read_drawable())};
  context.invalidate(dirty::target);
}

}  // namespace glreel::gl
