// Calls as text, in the manner of `apitrace dump`. Floats are exact, and everything that comes from
// the trace is printable ASCII.
#pragma once

#include <string>

#include "format/api.h"

namespace glreel::format {

// Adds "12 glBindTexture(target = GL_TEXTURE_2D, texture = 1)", without a line end. The number of
// a thread other than the first follows the call's, as in "12 @1".
void append_call_text(std::string& out, const Call& call);

// The same without the numbers.
void append_call_expression(std::string& out, const Call& call);

// Adds "Swap(drawable = 1)".
void append_event_text(std::string& out, const Event& event);

}  // namespace glreel::format
