// Running a suite's programs unattended: several at a time, each with a time limit.
#pragma once

#include <optional>
#include <string>

#include "replay/check/suite.h"

namespace glreel::cli {

inline constexpr unsigned max_launches = 256;  // At a time.

// A replay::checking::Launcher. The program gets a process group of its own, all of which is killed
// once the time is up, or when a signal ends glreel.
std::optional<std::string> launch_program(const replay::checking::Launch& launch,
                                          const std::string& output);

}  // namespace glreel::cli
