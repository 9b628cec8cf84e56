// The entry points of pixel modes, pixel rectangles and the accumulation buffer.
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

// pixel_modes.cpp
void pixel_store(Context& context, GLenum name, const Values& value);
void pixel_transfer(Context& context, GLenum name, const Values& value);
void pixel_zoom(Context& context, GLfloat x, GLfloat y);
void pixel_map(Context& context, GLenum map, GLsizei size, const Pointer& values, Scalar type);
void get_pixel_map(Context& context, GLenum map, const Pointer& values, Scalar type);

// pixel_rectangles.cpp
void draw_pixels(Context& context, GLsizei width, GLsizei height, GLenum format, GLenum type,
                 const Pointer& pixels);
void copy_pixels(Context& context, GLint x, GLint y, GLsizei width, GLsizei height, GLenum type);
void read_pixels(Context& context, GLint x, GLint y, GLsizei width, GLsizei height, GLenum format,
                 GLenum type, const Pointer& pixels);
void bitmap(Context& context, GLsizei width, GLsizei height, GLfloat x_origin, GLfloat y_origin,
            GLfloat x_move, GLfloat y_move, const Pointer& bits);

// accumulation.cpp
void accum(Context& context, GLenum operation, GLfloat value);

}  // namespace glreel::gl
