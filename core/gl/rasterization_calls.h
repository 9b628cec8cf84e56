// How points, lines and polygons become fragments, and fog (OpenGL 2.1, chapter 3).
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

void point_size(Context& context, float size);
void point_parameter(Context& context, GLenum name, const Values& values);
void line_width(Context& context, float width);
void line_stipple(Context& context, GLint factor, GLushort pattern);
void cull_face(Context& context, GLenum face);
void front_face(Context& context, GLenum direction);
void polygon_mode(Context& context, GLenum face, GLenum mode);
void polygon_offset(Context& context, float factor, float units);
void polygon_stipple(Context& context, const Pointer& pattern);
void get_polygon_stipple(Context& context, const Pointer& pattern);
void fog(Context& context, GLenum name, const Values& values);

}  // namespace glreel::gl
