// glreel-pack TRACE: compresses the journal of a recorded program, outside that program. The
// preload library starts it, and it ends when the program does.
#include <fcntl.h>
#include <malloc.h>
#include <sched.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <system_error>
#include <tuple>

#include "format/packer.h"

namespace {

// The packer starts in a session of its own, with all signals blocked. It must not keep the
// program's files open. Only stderr stays, to report a full disk.
void detach() {
  closefrom(STDERR_FILENO + 1);
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (descriptor == STDERR_FILENO && fcntl(descriptor, F_GETFD) >= 0) break;
    close(descriptor);
    open("/dev/null", O_RDWR);
  }
  for (const int ignored : {SIGINT, SIGHUP, SIGPIPE, SIGXFSZ}) std::signal(ignored, SIG_IGN);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
}

// The journal holds seconds of a game's calls, so they can be packed when the program leaves a
// processor free. The lowest priority would let a busy machine stall the program instead.
void give_way() {
  const sched_param none{};
  sched_setscheduler(0, SCHED_BATCH, &none);
  std::ignore = nice(10);
  // Where Linux shares the processors out by session, only the session's own niceness counts.
  if (getsid(0) != getpid()) return;
  const int group = open("/proc/self/autogroup", O_WRONLY);
  if (group < 0) return;
  std::ignore = write(group, "10", 2);
  close(group);
}

// Each chunk needs tens of megabytes for a moment, and fresh pages are slow to get.
void keep_freed_memory() {
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("glreel-pack is started by the preload library; use `glreel record`\n", stderr);
    return 2;
  }
  detach();
  give_way();
  keep_freed_memory();
  try {
    glreel::format::pack_journal(argv[1]);
    return 0;
  } catch (const std::exception& error) {
    // A reader may have finished the journal of a short program before we came to it.
    const auto* system = dynamic_cast<const std::system_error*>(&error);
    if (system != nullptr && system->code() == std::errc::no_such_file_or_directory) return 0;
    std::fprintf(stderr, "glreel: %s; recording stops here, and the program runs on\n",
                 error.what());
    return 2;
  }
}
