// Reads a subcommand's arguments into its options. Only parser.cpp sees CLI11, which is slow to
// compile.
#pragma once

#include "cli/usage/syntax.h"

namespace glreel::cli {

enum class Request : std::uint8_t { run, help };

// `arguments` are the words after the subcommand's name. Bad usage throws std::runtime_error.
Request parse_arguments(const Command& command, const Words& arguments);

}  // namespace glreel::cli
