#include "tests/support/process.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

#include "tests/support/files.h"

namespace glreel::test {
namespace {

constexpr int patience_ms = 120'000;
constexpr int time_to_clean_up_ms = 2'000;
constexpr int poll_interval_ms = 2;

// Output goes to a file in memory, which unlike a pipe never fills up and blocks the writer.
int output_file() {
  const int file = memfd_create("output", MFD_CLOEXEC);
  if (file < 0 || fcntl(file, F_SETFL, O_APPEND) < 0) {
    throw std::runtime_error("cannot create a file for a program's output");
  }
  return file;
}

std::string content_of(int file) { return read_file("/proc/self/fd/" + std::to_string(file)); }

[[noreturn]] void become(Words command, const Setting& setting, int out, int err) {
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(out, STDOUT_FILENO);
  dup2(err, STDERR_FILENO);
  for (const auto& [name, value] : setting.environment) {
    value ? setenv(name.c_str(), value->c_str(), 1) : unsetenv(name.c_str());
  }
  std::vector<char*> arguments;
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  if (setting.folder.empty() || chdir(setting.folder.c_str()) == 0) {
    execvp(arguments[0], arguments.data());
  }
  std::perror(arguments[0]);
  _exit(127);
}

}  // namespace

Process::Process(const Words& command, const Setting& setting)
    : out_(output_file()), err_(output_file()) {
  id_ = fork();
  if (id_ < 0) throw std::runtime_error("cannot start " + command.at(0));
  if (id_ == 0) become(command, setting, out_, err_);
  setpgid(id_, id_);  // Whichever of parent and child comes first makes the group.
}

Process::~Process() {
  for (const int signal : {SIGTERM, SIGKILL}) {
    if (status_) break;
    kill(-id_, signal);
    ends_within(time_to_clean_up_ms);
  }
  close(out_);
  close(err_);
}

bool Process::ends_within(int milliseconds) {
  for (int waited = 0; !status_ && waited < milliseconds; waited += poll_interval_ms) {
    int status = 0;
    if (waitpid(id_, &status, WNOHANG) == id_) {
      status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    } else {
      usleep(poll_interval_ms * 1000);
    }
  }
  return status_.has_value();
}

std::string Process::wait_for_output(const std::string& text) {
  for (int waited = 0; waited < patience_ms; waited += poll_interval_ms) {
    const bool ended = ends_within(poll_interval_ms);
    std::string out = content_of(out_);
    if (out.find(text) != std::string::npos) return out;
    if (ended) break;
  }
  throw std::runtime_error("a program never printed '" + text + "': " + content_of(err_));
}

Outcome Process::wait() {
  if (!ends_within(patience_ms)) throw std::runtime_error("a program hangs: " + content_of(err_));
  return {*status_, content_of(out_), content_of(err_)};
}

Outcome run(const Words& command, const Setting& setting) {
  return Process(command, setting).wait();
}

Outcome run_glreel(Words arguments, const Setting& setting) {
  arguments.insert(arguments.begin(), glreel_path());
  return run(arguments, setting);
}

void need_display() {
  const char* display = std::getenv("DISPLAY");
  if (display && *display) return;
  static Process server(
      {"Xvfb", "-displayfd", "1", "-screen", "0", "1280x1024x24", "-nolisten", "tcp", "-noreset"});
  const int number = std::stoi(server.wait_for_output("\n"));
  setenv("DISPLAY", (":" + std::to_string(number)).c_str(), 1);
}

}  // namespace glreel::test
