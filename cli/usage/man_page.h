// glreel(1), in the man macros of roff.
#pragma once

#include <string_view>

#include "cli/command.h"

namespace glreel::cli {

std::string man_page(const std::vector<Command>& commands, std::string_view version);

}  // namespace glreel::cli
