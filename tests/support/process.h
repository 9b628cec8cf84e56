// Running programs from a test, and the X display that they draw on.
#pragma once

#include <sys/types.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace glreel::test {

using Words = std::vector<std::string>;

struct Setting {
  // Changes to the environment. No value removes the variable: {{"DISPLAY", std::nullopt}}.
  std::map<std::string, std::optional<std::string>> environment;
  std::string folder;  // The working directory, if not the test's own.
};

struct Outcome {
  int status = 0;  // As a shell gives it: 128 + N for signal N.
  std::string out, err;
};

// A program that runs beside the test, in its own process group and with nothing on its stdin.
// It does not outlive this object or the test.
class Process {
 public:
  explicit Process(const Words& command, const Setting& setting = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  [[nodiscard]] pid_t id() const { return id_; }
  // Returns all of stdout so far, once it holds `text`. Throws if the program ends without it.
  std::string wait_for_output(const std::string& text);
  // Both waits throw if the program hangs.
  Outcome wait();

 private:
  bool ends_within(int milliseconds);

  pid_t id_ = 0;
  int out_, err_;
  std::optional<int> status_;
};

Outcome run(const Words& command, const Setting& setting = {});
Outcome run_glreel(Words arguments, const Setting& setting = {});

// Call this before running a GL program. Unless DISPLAY is set, it starts a private Xvfb that lasts
// as long as the test program, and sets DISPLAY.
void need_display();

}  // namespace glreel::test
