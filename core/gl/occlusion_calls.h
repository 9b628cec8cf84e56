// Occlusion queries (OpenGL 2.1, section 4.1.7). A result is ready as soon as its query ends.
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

void gen_queries(Context& context, GLsizei count, const Outputs& names);
void delete_queries(Context& context, GLsizei count, const Values& names);
bool is_query(Context& context, GLuint name);
void begin_query(Context& context, GLenum target, GLuint name);
void end_query(Context& context, GLenum target);
void get_query(Context& context, GLenum target, GLenum name, const Outputs& out);
void get_query_object(Context& context, GLuint query, GLenum name, const Outputs& out);

}  // namespace glreel::gl
