// Records a program for a test, and holds its trace in memory.
#pragma once

#include <string>
#include <vector>

#include "format/functions.h"
#include "format/reader.h"
#include "tests/support/files.h"
#include "tests/support/process.h"

namespace glreel::test {

using format::Function;

std::string capture_program(std::string_view name);
std::string capture_library();

class Trace {
 public:
  explicit Trace(const std::string& path);

  [[nodiscard]] std::vector<format::Call> calls_of(Function function) const;

  template <typename E>
  [[nodiscard]] std::vector<E> events() const {
    std::vector<E> found;
    for (const format::Call& call : calls) {
      for (const format::Event& event : call.events) {
        if (const E* wanted = std::get_if<E>(&event)) found.push_back(*wanted);
      }
    }
    return found;
  }

  format::Summary summary;
  std::vector<format::Call> calls;

 private:
  std::vector<std::vector<std::byte>> records_;
  std::vector<std::vector<format::Event>> events_;
};

// Runs `glreel record -o FOLDER/t.reel OPTIONS -- COMMAND`.
Outcome record_into(const ScratchFolder& folder, const Words& command, Words options = {},
                    const Setting& setting = {});

// Throws unless the trace replays to its end, and to the very pictures of any screenshots in it.
void require_replay(const std::string& trace);

// Records a command that must succeed, and whose trace must replay.
Trace record_command(const Words& command, const Words& options = {});
Trace record_scene(const std::string& scene, const Words& options = {});

}  // namespace glreel::test
