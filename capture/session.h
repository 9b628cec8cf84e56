// Starting a process's recording: a name for its trace, and a packer to write it.
#pragma once

#include <string>

namespace glreel::capture {

// Creates an empty trace file and returns its path, or "" with errno set. The first process of a
// `glreel record` gets the name that was asked for. Any other takes the first of NAME.reel,
// NAME.1.reel and so on that is free.
std::string claim_trace();

// Starts glreel-pack where the program cannot notice: it is no child, and sends no SIGCHLD.
// Returns 0 or an errno.
int start_packer(const std::string& trace);

}  // namespace glreel::capture
