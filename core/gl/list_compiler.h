// Fills display lists.
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

// Whether a call that can go into a display list also takes effect now.
inline bool executes(const Context& context) {
  return !context.compiles() || context.state().open_list.mode == GL_COMPILE_AND_EXECUTE;
}

// Compiles the step, executes it, or both, as the list mode says.
void issue(Context& context, const Step& step);
// Likewise for the error of a vertex command, which a list raises each time that it runs.
void issue_error(Context& context, GLenum code, std::string_view message);

// Copies what the call's pointers reach.
void compile_call(Context& context, const format::Call& call);

// Replaces each stretch of whole primitives by a mesh.
void build_meshes(DisplayList& list);

void define_glyph_list(ShareGroup& shared, const format::GlyphList& glyph);

}  // namespace glreel::gl
