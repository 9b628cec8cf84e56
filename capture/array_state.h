// Which vertex arrays lie in the program's memory. The driver is asked, rather than followed, so
// that rejected calls, attribute stacks and vertex array objects all come out right.
#pragma once

#include "capture/context.h"

namespace glreel::capture {

// For the current context. It asks again only after a change, and never inside glBegin.
const std::vector<ClientArray>& client_arrays(Context& context);

// Whether glEnable of `capability` is another way to enable an array.
bool is_array_capability(GLenum capability);

}  // namespace glreel::capture
