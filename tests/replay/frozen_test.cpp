// What was released stays as it is: the reading of a version 1 trace, and the keys of its state.
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "replay/state_report.h"
#include "tests/support/files.h"
#include "tests/support/process.h"

namespace glreel::test {
namespace {

std::string frozen_path(const std::string& extension) {
  return source_path("traces/version-1." + extension);
}

TEST_CASE("the frozen trace has every kind of event and value of version 1") {
  std::set<std::size_t> events;
  std::set<format::Kind> kinds;
  std::set<format::Type> types;
  format::Reader reader(frozen_path("reel"));
  while (const format::Call* call = reader.next()) {
    for (const format::Event& event : call->events) events.insert(event.index());
    for (const format::Parameter& parameter : format::function_info(*call).parameters()) {
      kinds.insert(parameter.kind);
      types.insert(parameter.type);
    }
  }
  CHECK(reader.summary().complete);
  CHECK(events.size() == 11);
  CHECK(kinds.size() == 8);
  CHECK(types.size() == 16);
}

TEST_CASE("the frozen trace reads as it always has") {
  const Outcome dump = run_glreel({"dump", "--events", frozen_path("reel")});
  CHECK(dump.status == 0);
  CHECK(dump.out == read_file(frozen_path("txt")));
}

TEST_CASE("no key of the state report goes away") {
  replay::Player player(frozen_path("reel"));
  REQUIRE(player.run_to({.frame = format::FrameNumber{0}}));
  const replay::Json report = replay::state_report(player.device().state(), player.position());
  std::istringstream pointers(read_file(frozen_path("keys")));
  int count = 0;
  for (std::string pointer; std::getline(pointers, pointer); ++count) {
    INFO(pointer);
    CHECK(report.contains(replay::Json::json_pointer(pointer)));
  }
  CHECK(count > 300);
}

}  // namespace
}  // namespace glreel::test
