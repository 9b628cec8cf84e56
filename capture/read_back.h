// Pictures read back from the real driver, leaving its state as it was.
#pragma once

#include "capture/recording.h"

namespace glreel::capture {

// Adds a Screenshot of what the current context has drawn, if one is wanted of this frame.
void add_screenshot(Recording& recording);

// Adds a BindImage of the texture that is bound to `target`.
void add_bound_image(Recording& recording, GLenum target);

}  // namespace glreel::capture
