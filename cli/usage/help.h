// What --help prints, for a terminal of 80 columns.
#pragma once

#include "cli/command.h"

namespace glreel::cli {

std::string overall_help(const std::vector<Command>& commands);
std::string command_help(const Command& command);

}  // namespace glreel::cli
