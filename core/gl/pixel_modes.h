// The pixel modes that glGet cannot find in the description of the state.
#pragma once

#include <optional>

#include "core/gl/context.h"

namespace glreel::gl {

// A pixel storage mode, or the size of a pixel map. None for any other name.
std::optional<int> get_pixel_mode(Context& context, GLenum name);

}  // namespace glreel::gl
