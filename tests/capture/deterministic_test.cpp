// record --deterministic: a clock that moves by frames, and fixed seeds.
#include <catch2/catch.hpp>
#include <sstream>

#include "tests/capture/recorded.h"

namespace glreel::test {
namespace {

std::string output_of_scene(const std::string& scene, const Words& options = {"--deterministic"}) {
  const ScratchFolder folder;
  const Outcome outcome = record_into(folder, {capture_program("scenes"), scene}, options);
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

TEST_CASE("Two deterministic recordings of glxgears have no difference, and it turns") {
  need_display();
  const ScratchFolder first, second;
  for (const ScratchFolder* folder : {&first, &second})
    REQUIRE(record_into(*folder, {"glxgears"}, {"--deterministic", "--frames", "20"}).status == 0);
  CHECK(run_glreel({"diff", first / "t.reel", second / "t.reel"}).status == 0);
  CHECK(run_glreel({"diff", "--calls", first / "t.reel", second / "t.reel"}).status == 0);

  // glxgears turns its first gear by 70 degrees a second, with the fourth rotation of each frame.
  const auto rotations = Trace(first / "t.reel").calls_of(Function::glRotatef);
  REQUIRE(rotations.size() == 20 * 6);
  CHECK(rotations[19 * 6 + 3].arguments[0].as<float>() == Approx(70 * 19 / 60.0).margin(0.01));
}

TEST_CASE("Every clock moves one second in 60 frames") {
  CHECK(output_of_scene("clocks") == "1000.0 1000.0 1000.0 1000.0 1000.0 1000.0 ");
}

TEST_CASE("A program may wait for the clock in any way, and waits exactly as long as it asked") {
  CHECK(output_of_scene("waits") == "20 20 20 20 20 20 20 20 ");
}

TEST_CASE("Seeds are fixed, and only with --deterministic") {
  const std::string fixed = output_of_scene("seeds");
  CHECK(output_of_scene("seeds") == fixed);
  std::istringstream fixed_seeds(fixed), real_seeds(output_of_scene("seeds", {}));
  int count = 0;
  for (std::string one, other; fixed_seeds >> one && real_seeds >> other; ++count)
    CHECK(one != other);
  CHECK(count == 5);
}

TEST_CASE("A launcher script keeps its real process number") {
  const ScratchFolder folder;
  const Words script = {"sh", "-c", "test -d /proc/$$ && sleep 0.01"};
  CHECK(record_into(folder, script, {"--deterministic"}).status == 0);
}

}  // namespace
}  // namespace glreel::test
