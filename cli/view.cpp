// glreel view: serves the viewer's page, and opens it in a browser.
#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>

#include "cli/commands.h"
#include "cli/heap.h"
#include "cli/playback.h"
#include "cli/viewer/site.h"

namespace glreel::cli {
namespace {

struct ViewOptions {
  std::string trace;
  std::optional<std::string> other;
  std::optional<std::uint64_t> port;
  bool no_browser = false, no_cache = false;
};

std::unique_ptr<viewer::ViewedTrace> open_for_viewing(const std::string& path, bool no_cache) {
  Progress progress("reading call");
  auto trace = std::make_unique<viewer::ViewedTrace>(
      path, cache_options(no_cache), [&](std::uint64_t read) { progress.update(read); });
  progress.erase();
  tell_if_cut_off(trace->summary());
  if (!trace->index().damage.empty()) tell(trace->index().damage);
  return trace;
}

// In a session of its own, so that Ctrl-C leaves the browser alone. Returns 0 if it cannot start.
pid_t start_browser(std::string address, const sigset_t& mask) {
  std::string program = "xdg-open";
  char* arguments[] = {program.data(), address.data(), nullptr};
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &mask);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSID);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&files, stream, "/dev/null", O_RDWR, 0);
  }
  pid_t child = 0;
  const int error = posix_spawnp(&child, arguments[0], &files, &attributes, arguments, environ);
  posix_spawn_file_actions_destroy(&files);
  posix_spawnattr_destroy(&attributes);
  if (error == 0) return child;
  tell(fmt::format("cannot run xdg-open: {}; open the address yourself", std::strerror(error)));
  return 0;
}

void wait_for_interruption(const sigset_t& awaited, pid_t opener) {
  for (int signal = 0; sigwait(&awaited, &signal) == 0 && signal == SIGCHLD;) {
    int status = 0;
    if (opener != 0 && waitpid(opener, &status, WNOHANG) == opener && status != 0) {
      tell("xdg-open could not start a browser; open the address yourself");
    }
  }
}

Status view(const ViewOptions& options) {
  if (options.port > 0xFFFF) throw std::runtime_error("--port must be from 0 to 65535");
  share_heap_among_threads();
  std::optional<viewer::Site> site;  // It outlives the server's threads.
  viewer::HttpServer server(static_cast<std::uint16_t>(options.port.value_or(0)));
  viewer::ViewedTraces traces;
  traces.push_back(open_for_viewing(options.trace, options.no_cache));
  if (options.other) traces.push_back(open_for_viewing(*options.other, options.no_cache));
  site.emplace(std::move(traces), server.port());

  // Before any thread starts, so that all of them leave these signals to this one.
  sigset_t awaited, original;
  sigemptyset(&awaited);
  for (const int signal : {SIGCHLD, SIGINT, SIGTERM, SIGHUP}) sigaddset(&awaited, signal);
  pthread_sigmask(SIG_BLOCK, &awaited, &original);
  const pid_t opener = options.no_browser ? 0 : start_browser(site->address(), original);
  server.serve([&](const viewer::Request& request) { return site->respond(request); });
  fmt::print("{}\n", site->address());
  std::fflush(stdout);
  tell("serving the viewer at that address; Ctrl-C ends it");
  wait_for_interruption(awaited, opener);
  pthread_sigmask(SIG_SETMASK, &original, nullptr);  // A second Ctrl-C does not wait for work.
  return Status::fine;
}

}  // namespace

Command view_command() {
  auto options = std::make_shared<ViewOptions>();
  return {
      .name = "view",
      .summary = "See frames, textures, state and residency in a browser, or compare two traces",
      .details =
          "It serves the page to this machine alone, prints its address and opens a browser there. "
          "Ctrl-C ends it.",
      .example =
          "glreel view game.reel\n"
          "glreel view good.reel bad.reel",
      .options = {{"trace", &options->trace, "TRACE", "The trace", true},
                  {"other", &options->other, "OTHER", "A second trace, to compare with the first"},
                  {"--port", &options->port, "PORT", "Listen on this port (default: any free one)"},
                  {"--no-browser", &options->no_browser, "", "Only print the address"},
                  no_cache_option(&options->no_cache)},
      .run = [options] { return view(*options); },
  };
}

}  // namespace glreel::cli
