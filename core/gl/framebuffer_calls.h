// The entry points of framebuffer and renderbuffer objects, and of the choice of colour buffers.
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

// renderbuffers.cpp
void gen_renderbuffers(Context& context, GLsizei count, const Outputs& names);
void delete_renderbuffers(Context& context, GLsizei count, const Values& names);
void bind_renderbuffer(Context& context, GLenum target, GLuint name);
GLboolean is_renderbuffer(Context& context, GLuint name);
void renderbuffer_storage(Context& context, GLenum target, GLenum internal_format, GLsizei width,
                          GLsizei height);
void get_renderbuffer_parameter(Context& context, GLenum target, GLenum name, const Outputs& out);

// framebuffer_objects.cpp
void gen_framebuffers(Context& context, GLsizei count, const Outputs& names);
void delete_framebuffers(Context& context, GLsizei count, const Values& names);
void bind_framebuffer(Context& context, GLenum target, GLuint name);
GLboolean is_framebuffer(Context& context, GLuint name);
GLenum check_framebuffer_status(Context& context, GLenum target);
void framebuffer_renderbuffer(Context& context, GLenum target, GLenum point,
                              GLenum renderbuffer_target, GLuint name);
void framebuffer_texture_1d(Context& context, GLenum target, GLenum point, GLenum texture_target,
                            GLuint name, GLint level);
void framebuffer_texture_2d(Context& context, GLenum target, GLenum point, GLenum texture_target,
                            GLuint name, GLint level);
void framebuffer_texture_3d(Context& context, GLenum target, GLenum point, GLenum texture_target,
                            GLuint name, GLint level, GLint slice);
void get_framebuffer_attachment_parameter(Context& context, GLenum target, GLenum point,
                                          GLenum name, const Outputs& out);

// color_buffers.cpp
void draw_buffer(Context& context, GLenum buffer);
void read_buffer(Context& context, GLenum buffer);

// blit.cpp
void blit_framebuffer(Context& context, GLint source_x0, GLint source_y0, GLint source_x1,
                      GLint source_y1, GLint x0, GLint y0, GLint x1, GLint y1, GLbitfield mask,
                      GLenum filter);

}  // namespace glreel::gl
