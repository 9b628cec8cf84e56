// Turns the text form into a trace, in bounded memory. See docs/text.md.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace glreel::format::text {

struct Assembly {
  std::uint64_t calls = 0, frames = 0;
  bool has_context = false;  // Some event makes one current.
};

// A mistake throws TextError, and leaves no output. `on_frame` is told how many frames are done.
Assembly assemble(const std::string& text_path, const std::string& output,
                  const std::function<void(std::uint64_t)>& on_frame = {});

}  // namespace glreel::format::text
