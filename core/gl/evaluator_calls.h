// Evaluators (OpenGL 2.1, section 5.1).
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

void map1(Context& context, GLenum target, float u1, float u2, GLint stride, GLint order,
          const Values& points);
void map2(Context& context, GLenum target, float u1, float u2, GLint u_stride, GLint u_order,
          float v1, float v2, GLint v_stride, GLint v_order, const Values& points);
void get_map(Context& context, GLenum target, GLenum name, const Outputs& out);
void map_grid1(Context& context, GLint segments, float u1, float u2);
void map_grid2(Context& context, GLint u_segments, float u1, float u2, GLint v_segments, float v1,
               float v2);

void eval_coord1(Context& context, const Vec4& coords);
void eval_coord2(Context& context, const Vec4& coords);
void eval_point1(Context& context, GLint i);
void eval_point2(Context& context, GLint i, GLint j);
void eval_mesh1(Context& context, GLenum mode, GLint i1, GLint i2);
void eval_mesh2(Context& context, GLenum mode, GLint i1, GLint i2, GLint j1, GLint j2);

}  // namespace glreel::gl
