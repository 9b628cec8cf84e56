// Running the user's program as a child, as transparently as a shell would.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace glreel::cli {

// For the errno with which starting a program failed.
std::runtime_error cannot_run(const std::string& program, int error);

// Returns its exit status, or 128 + N after signal N. Signals that ask us to end go to it instead.
// Throws if it cannot be started.
int run_child(const std::vector<std::string>& command);

// The likely reason why a preloaded library saw no GL call from `program`, as part of a sentence.
std::string why_not_preloaded(const std::string& program, int status);

}  // namespace glreel::cli
