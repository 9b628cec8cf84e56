// Talking to the person at the terminal: messages, progress, and text that came from a trace.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

namespace glreel::cli {

// `text` with control characters, direction overrides and invalid UTF-8 written as \n, \x1b and
// so on, so that it can neither command a terminal nor pass for another line.
std::string printable(std::string_view text);

// Prints "glreel: MESSAGE" on stderr, made printable.
void tell(std::string_view message);

// A line on stderr that shows how far long work has come, and is erased at the end. It appears only
// on a terminal, and only once the work has taken a moment.
class Progress {
 public:
  // Shows "ACTIVITY 12/40 (30%)", or "ACTIVITY 12" if the total is 0.
  explicit Progress(std::string activity, std::uint64_t total = 0);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { erase(); }

  void update(std::uint64_t done);
  // Call this before printing anything else. A later update brings the line back.
  void erase();

 private:
  std::string activity_;
  std::uint64_t total_;
  bool on_terminal_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point next_update_;
};

}  // namespace glreel::cli
