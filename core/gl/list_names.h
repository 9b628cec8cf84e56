// How glCallLists spells the names of display lists (OpenGL 2.1, section 5.4).
#pragma once

#include <cstddef>
#include <span>

#include "format/gl_types.h"

namespace glreel::gl {

// What one element of that type adds to the list base. `bytes` has the type's size.
GLuint list_offset(GLenum type, std::span<const std::byte> bytes);

}  // namespace glreel::gl
