// Selection and feedback (OpenGL 2.1, sections 5.2 and 5.3).
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

GLint render_mode(Context& context, GLenum mode);
void select_buffer(Context& context, GLsizei size, const Pointer& buffer);
void init_names(Context& context);
void push_name(Context& context, GLuint name);
void pop_name(Context& context);
void load_name(Context& context, GLuint name);
void feedback_buffer(Context& context, GLsizei size, GLenum type, const Pointer& buffer);
void pass_through(Context& context, float token);

}  // namespace glreel::gl
