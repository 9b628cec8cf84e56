#include "capture/settings.h"

#include <dlfcn.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <climits>
#include <cstdlib>

#include "capture/driver.h"

namespace glreel::capture {
namespace {

std::string_view variable(const char* name) {
  const char* value = secure_getenv(name);
  return value != nullptr ? value : "";
}

std::string absolute(std::string_view path) {
  std::array<char, PATH_MAX> folder{};
  if (path.starts_with('/') || getcwd(folder.data(), folder.size()) == nullptr)
    return std::string(path);
  return std::string(folder.data()).append("/").append(path);
}

std::string packer_path() {
  Dl_info library{};
  dladdr(reinterpret_cast<void*>(&warn), &library);
  std::array<char, PATH_MAX> resolved{};
  if (library.dli_fname == nullptr || realpath(library.dli_fname, resolved.data()) == nullptr)
    return {};
  const std::string_view path = resolved.data();
  return std::string(path.substr(0, path.rfind('/'))) + "/glreel-pack";
}

std::optional<std::uint64_t> frame_limit() {
  const std::string_view text = variable("GLREEL_FRAMES");
  if (text.empty()) return std::nullopt;
  std::uint64_t frames = 0;
  if (std::from_chars(text.begin(), text.end(), frames).ptr == text.end() && frames > 0)
    return frames;
  warn("GLREEL_FRAMES is ignored: it must be a number from 1 up");
  return std::nullopt;
}

Settings read_settings() {
  Settings read;
  const std::string_view trace = variable("GLREEL_TRACE");
  read.trace = absolute(trace.empty() ? std::string(program_invocation_short_name) + ".reel"
                                      : std::string(trace));
  // A launcher may change its folder before it starts the program that draws.
  if (!trace.empty() && !trace.starts_with('/')) setenv("GLREEL_TRACE", read.trace.c_str(), 1);
  read.session = variable("GLREEL_SESSION");
  read.packer = packer_path();
  read.step_clock = reinterpret_cast<void (*)()>(real_dlsym(RTLD_DEFAULT, "glreel_end_frame"));
  dlerror();
  read.frames = frame_limit();
  read.limit_gl = !variable("GLREEL_LIMIT_GL").empty() && variable("GLREEL_LIMIT_GL") != "0";
  if (const std::string_view set = variable("GLREEL_SCREENSHOTS"); !set.empty()) {
    std::string error;
    const auto last = read.frames ? std::optional(*read.frames - 1) : std::nullopt;
    read.screenshots = format::CallSet::try_parse(set, last, error);
    if (!read.screenshots) warn("GLREEL_SCREENSHOTS is ignored: " + error);
  }
  return read;
}

[[gnu::constructor]] void read_settings_at_load() {
  const int program_errno = errno;
  settings();
  errno = program_errno;
}

}  // namespace

// Like all state of this library it is never destroyed: programs call GL from their exit handlers.
const Settings& settings() {
  static const auto* const instance = new Settings(read_settings());
  return *instance;
}

void warn(std::string_view message) {
  const std::string line = std::string("glreel: ").append(message).append("\n");
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, line.data(), line.size());
}

}  // namespace glreel::capture
