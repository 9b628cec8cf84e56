// What the subcommands that compare two things have in common.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/command.h"
#include "replay/diff/calls.h"

namespace glreel::cli {

// The value of --tolerance. Throws if it is out of range.
int tolerance_value(std::optional<std::uint64_t> option, int otherwise = 0);

// Prints the sides that have the call, as "- 12 glEnable(...)" and "+ 14 ...", and the detail.
void print_change(const replay::CallChange& change, std::string_view indent);

// As `conclude`, for several players.
Status conclude_all(const std::vector<const replay::Player*>& players, Status otherwise);

}  // namespace glreel::cli
