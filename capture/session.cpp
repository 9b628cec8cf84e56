#include "capture/session.h"

#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <memory>

#include "capture/settings.h"

namespace glreel::capture {
namespace {

std::string numbered_path(const std::string& path, unsigned number) {
  if (number == 0) return path;
  constexpr std::string_view extension = ".reel";
  const std::size_t stem = path.size() - (path.ends_with(extension) ? extension.size() : 0);
  return path.substr(0, stem) + "." + std::to_string(number) + path.substr(stem);
}

std::string create_free_trace() {
  for (unsigned number = 0;; ++number) {
    std::string path = numbered_path(settings().trace, number);
    const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file >= 0) {
      close(file);
      return path;
    }
    if (errno != EEXIST) return {};
  }
}

struct Launch {
  using Stack = std::array<std::byte, std::size_t{64} << 10>;
  alignas(16) Stack starter_stack, packer_stack;
  std::array<const char*, 3> arguments;
  int error;
};

// These two run in the program's memory, while its thread waits, as after vfork.
int become_packer(void* argument) {
  auto& launch = *static_cast<Launch*>(argument);
  std::array<char*, 1> environment = {nullptr};
  setsid();
  execve(launch.arguments[0], const_cast<char**>(launch.arguments.data()), environment.data());
  launch.error = errno;
  return 1;
}

int orphan_packer(void* argument) {
  auto& launch = *static_cast<Launch*>(argument);
  if (clone(become_packer, launch.packer_stack.end(), CLONE_VM | CLONE_VFORK | SIGCHLD, &launch) <
      0) {
    launch.error = errno;
  }
  return 0;
}

}  // namespace

std::string claim_trace() {
  const int session = open(settings().session.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  if (session < 0) {
    std::string path = create_free_trace();
    if (!path.empty() && path != settings().trace)
      warn(settings().trace + " exists; recording to " + path);
    return path;
  }
  flock(session, LOCK_EX);
  struct stat existing {};
  const char* wanted = settings().trace.c_str();
  if (lseek(session, 0, SEEK_END) == 0 && lstat(wanted, &existing) == 0 &&
      S_ISREG(existing.st_mode))
    unlink(wanted);
  std::string path = create_free_trace();
  const int error = errno;
  if (!path.empty() && write(session, path.c_str(), path.size() + 1) < 0)
    warn("recording to " + path);
  flock(session, LOCK_UN);
  close(session);
  errno = error;
  return path;
}

int start_packer(const std::string& trace) {
  const auto launch = std::make_unique<Launch>();
  launch->arguments = {settings().packer.c_str(), trace.c_str(), nullptr};
  sigset_t all, program_mask;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &program_mask);
  const pid_t starter =
      clone(orphan_packer, launch->starter_stack.end(), CLONE_VM | CLONE_VFORK, launch.get());
  if (starter < 0) {
    launch->error = errno;
  } else {
    waitpid(starter, nullptr, __WALL);
  }
  pthread_sigmask(SIG_SETMASK, &program_mask, nullptr);
  return launch->error;
}

}  // namespace glreel::capture
