// How a Device is set up, and what it tells of calls that it cannot execute.
#pragma once

#include <cstdint>
#include <map>

#include "core/texture/residency.h"
#include "format/call.h"

namespace glreel::gl {

struct Options {
  // Live: pointers are the program's own memory, and outputs are written. Otherwise calls come from
  // a trace: nothing is written through them, and glGen* adopts the names that they hold.
  bool live = false;
  unsigned threads = 0;  // Of the renderer; 0 means one for each processor.
  texture::MemorySettings texture_memory;
};

struct UnsupportedUse {
  std::uint64_t count = 0;
  format::CallNumber first{};
};

using UnsupportedCalls = std::map<format::Function, UnsupportedUse>;

}  // namespace glreel::gl
