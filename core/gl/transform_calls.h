// Coordinate transformations, generated texture coordinates, clip planes and the raster position
// (OpenGL 2.1, sections 2.11 to 2.13).
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

void matrix_mode(Context& context, GLenum mode);
void push_matrix(Context& context);
void pop_matrix(Context& context);
void load_identity(Context& context);
void load_matrix(Context& context, const Values& elements);
void load_transpose_matrix(Context& context, const Values& elements);
void mult_matrix(Context& context, const Values& elements);
void mult_transpose_matrix(Context& context, const Values& elements);
void translate(Context& context, const Vec4& offset);
void scale(Context& context, const Vec4& factors);
void rotate(Context& context, double degrees, double x, double y, double z);
void frustum(Context& context, double left, double right, double bottom, double top, double near,
             double far);
void ortho(Context& context, double left, double right, double bottom, double top, double near,
           double far);

void viewport(Context& context, GLint x, GLint y, GLsizei width, GLsizei height);
void depth_range(Context& context, double near, double far);

void clip_plane(Context& context, GLenum plane, const Values& equation);
void get_clip_plane(Context& context, GLenum plane, const Outputs& out);
void tex_gen(Context& context, GLenum coord, GLenum name, const Values& values);
void get_tex_gen(Context& context, GLenum coord, GLenum name, const Outputs& out);

void raster_pos(Context& context, const Vec4& position);
void window_pos(Context& context, const Vec4& position);

}  // namespace glreel::gl
