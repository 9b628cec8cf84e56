// Runs display lists.
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

// Lists that call themselves could run for ever in effect, so one call of the program ends with
// GL_OUT_OF_MEMORY after this many steps.
inline constexpr std::uint64_t max_list_steps = std::uint64_t{1} << 26;

// A name without a list, and a list nested too deeply, do nothing.
void run_list(Context& context, GLuint name);

// Any step but a mesh or a call.
void run_vertex_step(Context& context, const Step& step);

}  // namespace glreel::gl
