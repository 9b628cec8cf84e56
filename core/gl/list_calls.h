// Display lists (OpenGL 2.1, section 5.4).
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

inline constexpr GLsizei max_list_range = 1 << 20;  // For one glGenLists.

void new_list(Context& context, GLuint name, GLenum mode);
void end_list(Context& context);
void call_list(Context& context, GLuint name);
void call_lists(Context& context, GLsizei count, GLenum type, const Pointer& names);
void list_base(Context& context, GLuint base);
GLuint gen_lists(Context& context, GLsizei range);
void delete_lists(Context& context, GLuint first, GLsizei range);
bool is_list(Context& context, GLuint name);

}  // namespace glreel::gl
