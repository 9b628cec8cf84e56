#include "cli/launch.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstring>
#include <mutex>
#include <system_error>
#include <thread>

namespace glreel::cli {
namespace {

using replay::checking::Launch;

// A signal handler reads it. 0 marks a free place.
std::array<std::atomic<pid_t>, max_launches> running_groups;

void end_with_running_groups(int signal) {
  for (const std::atomic<pid_t>& place : running_groups) {
    if (const pid_t group = place) kill(-group, SIGKILL);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void prepare_signals() {
  std::signal(SIGCHLD, SIG_DFL);  // If it is ignored, there is no status to wait for.
  for (const int signal : {SIGINT, SIGQUIT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, end_with_running_groups) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

void replace_running_group(pid_t old, pid_t group) {
  for (std::atomic<pid_t>& place : running_groups) {
    if (pid_t expected = old; place.compare_exchange_strong(expected, group)) return;
  }
}

std::vector<std::string> environment_of(const Launch& launch) {
  std::vector<std::string> variables;
  for (char** each = environ; *each != nullptr; ++each) {
    if (!launch.environment.contains({*each, std::strcspn(*each, "=")}))
      variables.emplace_back(*each);
  }
  for (const auto& [name, value] : launch.environment)
    variables.push_back(fmt::format("{}={}", name, value));
  return variables;
}

std::vector<char*> c_strings(const std::vector<std::string>& strings) {
  std::vector<char*> pointers(strings.size() + 1);
  std::ranges::transform(strings, pointers.begin(),
                         [](const std::string& each) { return const_cast<char*>(each.c_str()); });
  return pointers;
}

// Returns an error number.
int spawn_in_group(pid_t& child, const Launch& launch, const std::string& output) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(),
                                   O_WRONLY | O_CREAT | O_TRUNC, 0666);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  posix_spawn_file_actions_addchdir_np(&actions, launch.folder.c_str());
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  const std::vector<std::string> variables = environment_of(launch);
  const int error = posix_spawnp(&child, launch.words[0].c_str(), &actions, &attributes,
                                 c_strings(launch.words).data(), c_strings(variables).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

// The status that waitpid gives, or none if the time ran out.
std::optional<int> wait_for_group(pid_t child, std::chrono::seconds timeout) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point deadline = Clock::now() + timeout;
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (Clock::now() > deadline) {
      kill(-child, SIGKILL);
      waitpid(child, &status, 0);
      return std::nullopt;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return status;
}

}  // namespace

std::optional<std::string> launch_program(const Launch& launch, const std::string& output) {
  static std::once_flag signals_prepared;
  std::call_once(signals_prepared, prepare_signals);
  if (access(launch.folder.c_str(), X_OK) != 0)
    return fmt::format("cannot start in {}: {}", launch.folder,
                       std::generic_category().message(errno));
  pid_t child = 0;
  if (const int error = spawn_in_group(child, launch, output))
    return fmt::format("cannot start {}: {}", launch.words[0],
                       std::generic_category().message(error));
  replace_running_group(0, child);
  const std::optional<int> status = wait_for_group(child, launch.timeout);
  replace_running_group(child, 0);
  if (!status)
    return fmt::format("was ended after its \"timeout\" of {} s", launch.timeout.count());
  if (WIFSIGNALED(*status)) return fmt::format("was ended by signal {}", WTERMSIG(*status));
  if (WEXITSTATUS(*status) != 0) return fmt::format("ended with status {}", WEXITSTATUS(*status));
  return std::nullopt;
}

}  // namespace glreel::cli
