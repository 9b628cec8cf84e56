// Writes the vertex arrays that a call carries in the way that glretrace takes them.
#pragma once

#include "format/apitrace/client_state.h"
#include "format/apitrace/encoder.h"

namespace glreel::format::apitrace {

// Before a draw: a gl*Pointer call that holds the content, for each array in the program's memory.
// False if the call lacks the content of one, so that it must not be drawn.
bool write_client_arrays(Encoder& out, const ContextState& context, const Call& draw);

// Instead of a glArrayElement that reads the program's memory: glColor4fv, glVertex3fv and so on,
// since no array can be set inside glBegin. False if some of the vertex cannot be written so.
bool write_array_element(Encoder& out, const ContextState& context, const Call& element);

bool has_client_arrays(const ContextState& context);

}  // namespace glreel::format::apitrace
