// What the subcommands that play a trace have in common.
#pragma once

#include <cstdint>
#include <optional>

#include "cli/command.h"
#include "cli/terminal.h"
#include "replay/checkpoints.h"

namespace glreel::cli {

// The value of --threads as the renderer takes it. Throws if it is out of range.
unsigned renderer_threads(std::optional<std::uint64_t> option);

// The options of a subcommand that seeks, and the cache that they and the environment choose.
Option no_cache_option(bool* value);
replay::CacheOptions cache_options(bool no_cache);

// The value of an option that names a texture. Throws if it is out of range.
std::optional<std::uint32_t> texture_name(std::optional<std::uint64_t> option);

// Shows the frame that a player has come to.
replay::OnProgress shown_in(Progress& progress);

// Says so if the trace is cut off.
void tell_if_cut_off(const format::Summary& summary);

// Names the calls that the player lacked and the damage that stopped it, and gives the status that
// they call for. It is `otherwise` if there was neither.
Status conclude(const replay::Player& player, Status otherwise = Status::fine);

}  // namespace glreel::cli
