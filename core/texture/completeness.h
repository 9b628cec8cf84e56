// Whether a texture object can be sampled, and if not, why (OpenGL 2.1, section 3.8.10).
#pragma once

#include <optional>
#include <string>

#include "core/texture/texture_object.h"

namespace glreel::texture {

// None if it is complete; otherwise the first fault, such as "level 3 is 8x8, expected 16x16".
std::optional<std::string> why_incomplete(const TextureObject& object);

// Whether every face has a base level, and all of them agree. The other levels do not count.
bool is_base_complete(const TextureObject& object);

}  // namespace glreel::texture
