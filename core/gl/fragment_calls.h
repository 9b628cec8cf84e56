// Per-fragment operations, write masks and clears (OpenGL 2.1, sections 4.1 and 4.2).
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

void scissor(Context& context, GLint x, GLint y, GLsizei width, GLsizei height);
void sample_coverage(Context& context, float value, bool invert);
void alpha_func(Context& context, GLenum function, float reference);
void stencil_func(Context& context, GLenum function, GLint reference, GLuint mask);
void stencil_op(Context& context, GLenum fail, GLenum depth_fail, GLenum depth_pass);
void depth_func(Context& context, GLenum function);
void blend_func(Context& context, GLenum source, GLenum destination);
void blend_func_separate(Context& context, GLenum source_rgb, GLenum destination_rgb,
                         GLenum source_alpha, GLenum destination_alpha);
void blend_equation(Context& context, GLenum equation);
void blend_equation_separate(Context& context, GLenum rgb, GLenum alpha);
void blend_color(Context& context, const Vec4& color);
void logic_op(Context& context, GLenum operation);

void color_mask(Context& context, bool red, bool green, bool blue, bool alpha);
void index_mask(Context& context, GLuint mask);
void depth_mask(Context& context, bool mask);
void stencil_mask(Context& context, GLuint mask);

void clear_color(Context& context, const Vec4& color);
void clear_index(Context& context, float index);
void clear_depth(Context& context, double depth);
void clear_stencil(Context& context, GLint stencil);
void clear_accum(Context& context, const Vec4& color);
void clear(Context& context, GLbitfield buffers);

}  // namespace glreel::gl
