// Sleeping inside the recorder.
#pragma once

#include <sys/syscall.h>
#include <unistd.h>

#include <array>

namespace glreel::capture {

// For less than a second. It goes straight to the kernel: through the C library it would move the
// clock of a deterministic recording, and be a point at which the thread can be cancelled.
inline void nap(long microseconds) {
  const std::array<long, 2> length = {0, microseconds * 1000};
  syscall(SYS_nanosleep, length.data(), nullptr);
}

}  // namespace glreel::capture
