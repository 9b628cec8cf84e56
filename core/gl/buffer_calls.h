// Buffer objects (OpenGL 2.1, section 2.9). A store made without data is all zero.
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

void gen_buffers(Context& context, GLsizei count, const Outputs& names);
void delete_buffers(Context& context, GLsizei count, const Values& names);
bool is_buffer(Context& context, GLuint name);
void bind_buffer(Context& context, GLenum target, GLuint name);
void buffer_data(Context& context, GLenum target, GLsizeiptr size, const Pointer& data,
                 GLenum usage);
void buffer_sub_data(Context& context, GLenum target, GLintptr offset, GLsizeiptr size,
                     const Pointer& data);
void get_buffer_sub_data(Context& context, GLenum target, GLintptr offset, GLsizeiptr size,
                         const Pointer& data);
void* map_buffer(Context& context, GLenum target, GLenum access);
bool unmap_buffer(Context& context, GLenum target);
void get_buffer_parameter(Context& context, GLenum target, GLenum name, const Outputs& out);
void get_buffer_pointer(Context& context, GLenum target, GLenum name, const Outputs& out);

}  // namespace glreel::gl
