// What the description of a subcommand says about the way that it is typed.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/command.h"

namespace glreel::cli {

using Words = std::vector<std::string>;

// Empty parts are left out.
Words split_at(std::string_view text, char separator);

// " (did you mean 'NAME'?)" for the name that is nearest to a mistyped word, or "" if none is near.
std::string suggestion(std::string_view typed, const Words& names);

// Null if there is none of that name.
const Command* find_command(const std::vector<Command>& commands, std::string_view name);

bool is_positional(const Option& option);
bool is_flag(const Option& option);
bool takes_remaining_words(const Option& option);

// For a message: "--output", or for a positional argument its value's name.
std::string label_of(const Option& option);

// For a list of options: "-o, --output DIR".
std::string heading_of(const Option& option);

// What follows the subcommand's name, such as "TRACE --frames SET [OPTIONS]".
std::string synopsis_of(const Command& command);

}  // namespace glreel::cli
