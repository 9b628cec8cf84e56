// Switches, hints, queries and the attribute stacks (OpenGL 2.1, sections 5.5, 5.6 and 6.1).
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

void enable(Context& context, GLenum capability);
void disable(Context& context, GLenum capability);
bool is_enabled(Context& context, GLenum capability);
void hint(Context& context, GLenum target, GLenum mode);
void flush(Context& context);
void finish(Context& context);
void use_program(Context& context, GLuint program);

GLenum get_error(Context& context);
const char* get_string(Context& context, GLenum name);
const char* get_string(Context& context, GLenum name, GLuint index);
void get_state(Context& context, GLenum name, const Outputs& out);

void push_attrib(Context& context, GLbitfield mask);
void pop_attrib(Context& context);
void push_client_attrib(Context& context, GLbitfield mask);
void pop_client_attrib(Context& context);

// Texture bindings and environments are copied only between contexts that share their objects.
void copy_attributes(const ContextState& from, ContextState& to, GLbitfield mask);

}  // namespace glreel::gl
