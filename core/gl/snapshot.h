// The whole state as bytes. They suit caches, not archives: only a build whose state has the same
// description loads them. What the state shares is stored once, and shared again after loading.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace glreel::gl {

struct State;

std::vector<std::byte> save_state(const State& state);

// Throws std::runtime_error if the bytes are damaged or come from another build. The checksum
// guards against accidents only: load what this user's glreel saved, and nothing from a trace.
State load_state(std::span<const std::byte> bytes);

}  // namespace glreel::gl
