#include "cli/child_process.h"

#include <elf.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <stdexcept>

#include "cli/installation.h"
#include "cli/terminal.h"
#include "format/output_file.h"

namespace glreel::cli {
namespace {

pid_t spawn_child(const std::vector<std::string>& command, const sigset_t& mask) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &mask);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, arguments[0], nullptr, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  if (error == 0) return child;
  throw cannot_run(command[0], error);
}

std::string find_in_path(const std::string& program) {
  const char* variable = std::getenv("PATH");
  if (program.find('/') != std::string::npos || variable == nullptr) return program;
  const std::string_view folders = variable;
  for (std::size_t at = 0, end = 0; at < folders.size(); at = end + 1) {
    end = std::min(folders.find(':', at), folders.size());
    std::string path = std::string(folders.substr(at, end - at)) + "/" + program;
    if (access(path.c_str(), X_OK) == 0) return path;
  }
  return program;
}

// What keeps the loader from preloading our library into this file, or "".
std::string_view preload_obstacle(const std::string& path) {
  struct stat status {};
  if (access(path.c_str(), R_OK) != 0 || stat(path.c_str(), &status) != 0) return {};
  if (((status.st_mode & S_ISUID) != 0 && status.st_uid != getuid()) ||
      ((status.st_mode & S_ISGID) != 0 && status.st_gid != getgid())) {
    return "runs as another user or group, so the system ignores LD_PRELOAD";
  }
  const format::File file(path, O_RDONLY);
  Elf64_Ehdr header{};
  file.read_at(0, std::as_writable_bytes(std::span(&header, 1)));
  if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) return {};
  if (header.e_ident[EI_CLASS] == ELFCLASS32)
    return std::filesystem::exists(library_folder() + "/libglreel-capture32.so")
               ? ""
               : "is a 32-bit program, which needs a glreel built with -DGLREEL_CAPTURE_32=ON";
  std::vector<Elf64_Phdr> segments(header.e_phnum);
  file.read_at(header.e_phoff, std::as_writable_bytes(std::span(segments)));
  const bool has_loader = std::ranges::count(segments, PT_INTERP, &Elf64_Phdr::p_type) != 0;
  return has_loader ? "" : "is linked statically, so nothing can be preloaded into it";
}

}  // namespace

std::runtime_error cannot_run(const std::string& program, int error) {
  std::string cause = std::strerror(error);
  if (error == ENOEXEC)
    cause = "it is no program for this machine, nor a script that starts with #!";
  if (error == ENOENT) {
    const bool is_here = access(program.c_str(), F_OK) == 0;
    if (!is_here) {
      cause = "there is no such program";
      if (program.find(' ') != program.npos) cause += "; give its arguments as separate words";
    } else if (program.find('/') == program.npos) {
      cause = "it is not on the PATH; write ./" + program;
    } else {
      cause = "the interpreter or loader that it names is missing";
    }
  }
  return std::runtime_error("cannot run '" + program + "': " + cause);
}

int run_child(const std::vector<std::string>& command) {
  sigset_t awaited, original;
  sigemptyset(&awaited);
  for (const int signal : {SIGCHLD, SIGINT, SIGQUIT, SIGTERM, SIGHUP}) sigaddset(&awaited, signal);
  std::signal(SIGCHLD, SIG_DFL);  // If it is ignored, there is no status to wait for.
  sigprocmask(SIG_BLOCK, &awaited, &original);
  const pid_t child = spawn_child(command, original);
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    siginfo_t info{};
    const int signal = sigwaitinfo(&awaited, &info);
    // The terminal sends its signals to the program as well.
    if (signal > 0 && signal != SIGCHLD && info.si_code != SI_KERNEL) kill(child, signal);
  }
  for (const timespec now{}; sigtimedwait(&awaited, nullptr, &now) > 0;) {
  }
  sigprocmask(SIG_SETMASK, &original, nullptr);
  if (!WIFSIGNALED(status)) return WEXITSTATUS(status);
  tell(command[0] + " was ended by signal " + std::to_string(WTERMSIG(status)) + " (" +
       strsignal(WTERMSIG(status)) + ")");
  return 128 + WTERMSIG(status);
}

std::string why_not_preloaded(const std::string& program, int status) {
  const std::string_view obstacle = preload_obstacle(find_in_path(program));
  if (!obstacle.empty()) return program + " " + std::string(obstacle);
  if (status == 0) {
    return program +
           " made no OpenGL call. It may not use OpenGL, or it may hand the work to a process that "
           "was already running or that does not get its LD_PRELOAD";
  }
  const bool has_display =
      std::getenv("DISPLAY") != nullptr || std::getenv("WAYLAND_DISPLAY") != nullptr;
  return program + " ended with status " + std::to_string(status) + " before any OpenGL call" +
         (has_display ? "" : ". DISPLAY is not set; xvfb-run can provide one");
}

}  // namespace glreel::cli
