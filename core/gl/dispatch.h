// Leads a call to its entry point, and applies the rules that all entry points share.
#pragma once

#include <cstdint>

#include "format/call.h"

namespace glreel::gl {

class Context;

// Unless a rule says otherwise, a call is an error between glBegin and glEnd, and waiting
// primitives are drawn before it.
enum class Rule : std::uint8_t {
  vertex,               // It gives vertices, and itself sees to glBegin and to display lists.
  listed,               // An open display list takes it.
  listed_anywhere,      // Likewise, but it is allowed after glBegin, and primitives go on waiting.
  listed_unless_proxy,  // Likewise, unless its first argument is a proxy target.
  unlisted,             // It always runs at once.
  passive,              // Likewise, and since it cannot affect them, primitives go on waiting.
  window_system,        // Its events are all there is to it.
  unsupported,
};

struct DispatchEntry {
  std::uint64_t (*run)(Context& context, const format::Value* arguments);
  Rule rule;
};

extern const DispatchEntry dispatch_table[];  // Generated, in the order of format::Function.

inline const DispatchEntry& dispatch_entry(format::Function function) {
  return dispatch_table[static_cast<std::size_t>(function)];
}

// Returns the bits of the result.
std::uint64_t dispatch(Context& context, const DispatchEntry& entry,
                       const format::Value* arguments);

}  // namespace glreel::gl
