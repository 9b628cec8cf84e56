// Which objects a part of the state refers to, found through its description.
#pragma once

#include <vector>

#include "core/gl/objects.h"

namespace glreel::gl {

// Adds the object of every binding and attachment in `value`, whose type must be part of State.
void find_references(const Type& type, const void* value, std::vector<ObjectId>& found);

}  // namespace glreel::gl
