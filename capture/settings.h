// What the environment asks of the recorder. docs/recording.md lists the variables.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "format/call_set.h"

namespace glreel::capture {

struct Settings {
  std::string trace;    // An absolute path.
  std::string session;  // The file in which `glreel record` collects the paths of traces, if any.
  std::string packer;
  std::optional<std::uint64_t> frames;
  std::optional<format::CallSet> screenshots;
  bool limit_gl = false;
  void (*step_clock)() = nullptr;  // Of libglreel-deterministic.so, if that is preloaded too.
};

// Read when the library is loaded, before the program can change its environment or folder.
const Settings& settings();

// Prints "glreel: MESSAGE" on stderr, without touching the program's streams.
void warn(std::string_view message);

}  // namespace glreel::capture
