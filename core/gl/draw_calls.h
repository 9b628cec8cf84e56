// Drawing from vertex arrays (OpenGL 2.1, section 2.8).
//
// GL leaves reads outside an array undefined. Here an array that does not hold every element of a
// draw counts as disabled for it, and without positions nothing is drawn.
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

void array_element(Context& context, GLint element);
void draw_arrays(Context& context, GLenum mode, GLint first, GLsizei count);
void draw_elements(Context& context, GLenum mode, GLsizei count, GLenum type,
                   const Pointer& indices);
void draw_range_elements(Context& context, GLenum mode, GLuint least, GLuint most, GLsizei count,
                         GLenum type, const Pointer& indices);
void multi_draw_arrays(Context& context, GLenum mode, const Values& firsts, const Values& counts,
                       GLsizei draws);
void multi_draw_elements(Context& context, GLenum mode, const Values& counts, GLenum type,
                         const Pointer& addresses, GLsizei draws);

}  // namespace glreel::gl
