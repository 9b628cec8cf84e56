#include "tests/capture/recorded.h"

#include <stdexcept>

#include "format/call_codec.h"

namespace glreel::test {

std::string capture_program(std::string_view name) {
  need_display();
  return build_path("tests/capture/programs/").append(name);
}

std::string capture_library() { return build_path("lib/glreel/libglreel-capture.so"); }

Trace::Trace(const std::string& path) {
  format::Reader reader(path);
  summary = reader.summary();
  format::CallDecoder decoder;
  while (const format::Call* read = reader.next()) {
    append_call(*read, records_.emplace_back());
    format::ByteReader in(records_.back());
    format::Call& copy = calls.emplace_back(*read);
    decoder.decode(in, copy);
    copy.events = events_.emplace_back(copy.events.begin(), copy.events.end());
  }
}

std::vector<format::Call> Trace::calls_of(Function function) const {
  std::vector<format::Call> found;
  for (const format::Call& call : calls) {
    if (call.function == function) found.push_back(call);
  }
  return found;
}

Outcome record_into(const ScratchFolder& folder, const Words& command, Words options,
                    const Setting& setting) {
  options.insert(options.begin(), {"record", "-o", folder / "t.reel"});
  options.emplace_back("--");
  options.insert(options.end(), command.begin(), command.end());
  return run_glreel(options, setting);
}

void require_replay(const std::string& trace) {
  const bool has_pictures = !Trace(trace).events<format::Screenshot>().empty();
  const Outcome outcome =
      run_glreel(has_pictures ? Words{"diff", trace, "--recorded"} : Words{"replay", trace});
  constexpr int with_unsupported_calls = 3;
  if (outcome.status != 0 && outcome.status != with_unsupported_calls)
    throw std::runtime_error("the replay fails: " + outcome.out + outcome.err);
}

Trace record_command(const Words& command, const Words& options) {
  const ScratchFolder folder;
  const Outcome outcome = record_into(folder, command, options);
  if (outcome.status != 0)
    throw std::runtime_error("status " + std::to_string(outcome.status) + ": " + outcome.err);
  require_replay(folder / "t.reel");
  return Trace(folder / "t.reel");
}

Trace record_scene(const std::string& scene, const Words& options) {
  return record_command({capture_program("scenes"), scene}, options);
}

}  // namespace glreel::test
