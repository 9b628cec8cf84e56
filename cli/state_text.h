// A state report for people: only what differs from the defaults, and every texture object.
#pragma once

#include <string>

#include "replay/json.h"

namespace glreel::cli {

std::string state_text(const replay::Json& report);

}  // namespace glreel::cli
