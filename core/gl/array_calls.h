// Where the vertex arrays are and which are in use (OpenGL 2.1, section 2.8).
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

void vertex_pointer(Context& context, GLint size, GLenum type, GLsizei stride, const Pointer& data);
void normal_pointer(Context& context, GLenum type, GLsizei stride, const Pointer& data);
void color_pointer(Context& context, GLint size, GLenum type, GLsizei stride, const Pointer& data);
void secondary_color_pointer(Context& context, GLint size, GLenum type, GLsizei stride,
                             const Pointer& data);
void index_pointer(Context& context, GLenum type, GLsizei stride, const Pointer& data);
void fog_coord_pointer(Context& context, GLenum type, GLsizei stride, const Pointer& data);
void tex_coord_pointer(Context& context, GLint size, GLenum type, GLsizei stride,
                       const Pointer& data);
void edge_flag_pointer(Context& context, GLsizei stride, const Pointer& data);
void interleaved_arrays(Context& context, GLenum format, GLsizei stride, const Pointer& data);

// Those of EXT_vertex_array, whose count of static elements is only a hint.
void vertex_pointer(Context& context, GLint size, GLenum type, GLsizei stride, GLsizei count,
                    const Pointer& data);
void normal_pointer(Context& context, GLenum type, GLsizei stride, GLsizei count,
                    const Pointer& data);
void color_pointer(Context& context, GLint size, GLenum type, GLsizei stride, GLsizei count,
                   const Pointer& data);
void index_pointer(Context& context, GLenum type, GLsizei stride, GLsizei count,
                   const Pointer& data);
void tex_coord_pointer(Context& context, GLint size, GLenum type, GLsizei stride, GLsizei count,
                       const Pointer& data);
void edge_flag_pointer(Context& context, GLsizei stride, GLsizei count, const Pointer& data);

void enable_client_state(Context& context, GLenum array);
void disable_client_state(Context& context, GLenum array);
void client_active_texture(Context& context, GLenum texture);
void lock_arrays(Context& context, GLint first, GLsizei count);
void unlock_arrays(Context& context);
void get_pointer(Context& context, GLenum name, const Outputs& out);

// The switch that glEnableClientState knows by that name, if any.
bool* array_switch(VertexArrayGroup& group, GLenum array);
// For glGet. False if the name is not about a vertex array.
bool get_array_state(VertexArrayGroup& group, GLenum name, const Outputs& out);

}  // namespace glreel::gl
