// glreel record, info and dump, as a user runs them.
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "format/gl_types.h"
#include "format/writer.h"
#include "tests/capture/recorded.h"

namespace glreel::test {
namespace {

using Catch::Contains;

// 3 frames of glCompileShader, glClear and glFinish, in a multisampled window.
std::string write_three_frames(const ScratchFolder& folder) {
  const format::Event window[] = {
      format::DescribeDrawable{format::DrawableId{1}, 64, 48, {.samples = 4}}};
  format::Writer writer(folder / "t.reel", {{"command", "game \x1b[2J"}});
  for (std::uint64_t frame = 0; frame < 3; ++frame) {
    writer.write({.function = Function::glCompileShader,
                  .arguments = {{{frame}}},
                  .events = std::span(window).first(frame == 0 ? 1 : 0)});
    writer.write({.function = Function::glClear, .arguments = {{{GL_COLOR_BUFFER_BIT}}}});
    writer.write({.function = Function::glFinish, .ends_frame = true});
  }
  writer.finish();
  return folder / "t.reel";
}

TEST_CASE("--frames ends the program with status 0, and `last` is its last frame") {
  const Trace trace = record_scene("endless", {"--frames", "5", "--screenshots", "last"});
  CHECK(trace.summary.frames == 5);
  CHECK(trace.events<format::Screenshot>().size() == 1);
  CHECK(std::holds_alternative<format::Screenshot>(trace.calls.back().events[0]));
}

TEST_CASE("record says if the program ended before the first screenshot") {
  need_display();
  const ScratchFolder folder;
  const Words program{app_path("checkerboard"), "2"};
  CHECK_THAT(record_into(folder, program, {"--screenshots", "2-5"}).err,
             Contains("no screenshot, since the program ended before frame 2"));
  CHECK_THAT(record_into(folder, program, {"--screenshots", "1-5", "--force"}).err,
             !Contains("screenshot"));
}

TEST_CASE("record says why nothing was recorded, and keeps the older trace") {
  const ScratchFolder folder;
  write_file(folder / "t.reel", "older");
  CHECK_THAT(record_into(folder, {"true"}, {"--force"}).err,
             Contains("nothing was recorded") && Contains("no OpenGL call"));
  const Outcome failed =
      record_into(folder, {"sh", "-c", "exit 7"}, {"--force"},
                  {.environment = {{"DISPLAY", std::nullopt}, {"WAYLAND_DISPLAY", std::nullopt}}});
  CHECK(failed.status == 7);
  CHECK_THAT(failed.err, Contains("DISPLAY is not set"));
  CHECK(read_file(folder / "t.reel") == "older");
}

TEST_CASE("record replaces a trace only with --force") {
  const ScratchFolder folder;
  write_file(folder / "t.reel", "older");
  const Outcome refused = record_into(folder, {capture_program("mock_client64")});
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, Contains("it exists") && Contains("--force"));
  CHECK(read_file(folder / "t.reel") == "older");
  CHECK(record_into(folder, {capture_program("mock_client64")}, {"--force"}).status == 0);
  CHECK(Trace(folder / "t.reel").summary.frames == 1);
}

TEST_CASE("record without -o takes a name that is free") {
  const ScratchFolder folder;
  write_file(folder / "scenes.reel", "older");
  CHECK_THAT(
      run_glreel({"record", "--", capture_program("scenes"), "at-exit"}, {.folder = folder.path()})
          .err,
      Contains("recorded 1 frame") && Contains("scenes.1.reel"));
  CHECK(read_file(folder / "scenes.reel") == "older");
}

TEST_CASE("record refuses bad usage before it runs the program") {
  const ScratchFolder folder;
  const auto [options, cause] = GENERATE(
      table<Words, std::string>({{{"--frames", "0"}, "at least 1"},
                                 {{"--screenshots", "3-x"}, "column 3"},
                                 {{"--frames", "3", "--screenshots", "3"}, "the last is 2"},
                                 {{"-o", "absent/t.reel"}, "No such file"},
                                 {{"-o", "."}, "not a regular file"}}));
  Words words = {"record"};
  words.insert(words.end(), options.begin(), options.end());
  words.insert(words.end(), {"--", "echo", "ran"});
  const Outcome outcome = run_glreel(words, {.folder = folder.path()});
  CHECK(outcome.status == 2);
  CHECK(outcome.out.empty());
  CHECK_THAT(outcome.err, Contains(cause));
}

TEST_CASE("info counts, and names what glreel cannot replay") {
  const ScratchFolder folder;
  const std::string trace = write_three_frames(folder);
  const auto report = nlohmann::json::parse(run_glreel({"info", trace, "--json"}).out);
  CHECK(report["frames"] == 3);
  CHECK(report["calls"] == 9);
  CHECK(report["complete"] == true);
  CHECK(report["unsupported"].dump() == R"([{"calls":3,"name":"glCompileShader"}])");
  CHECK(report["drawables"][0]["width"] == 64);
  CHECK_THAT(run_glreel({"info", trace}).out, Contains("replays single-sampled") &&
                                                  Contains("glCompileShader") && !Contains("\x1b"));
}

TEST_CASE("A cut-off trace is fine and says so, and a damaged one gives status 2") {
  const ScratchFolder folder;
  const std::string command = GENERATE("info", "dump");
  std::string content = read_file(write_three_frames(folder));
  write_file(folder / "cut.reel", content.substr(0, content.size() - 20));
  const Outcome cut = run_glreel({command, folder / "cut.reel"});
  CHECK(cut.status == 0);
  CHECK_THAT(cut.err, Contains("cut off") && Contains("3 whole frames"));

  content[content.size() / 2] ^= 1;
  write_file(folder / "bad.reel", content);
  const Outcome damaged = run_glreel({command, folder / "bad.reel"});
  CHECK(damaged.status == 2);
  CHECK_THAT(damaged.err, Contains("is damaged at byte") && Contains("checksum"));
}

TEST_CASE("dump prints the calls that all its filters let through") {
  const ScratchFolder folder;
  const std::string trace = write_three_frames(folder);
  CHECK(run_glreel({"dump", trace, "--frames", "last"}).out ==
        "6 glCompileShader(shader = 2)\n7 glClear(mask = GL_COLOR_BUFFER_BIT)\n8 glFinish()\n\n");
  CHECK(run_glreel({"dump", trace, "--calls", "2-/draw", "--frames", "0-1"}).out ==
        "4 glClear(mask = GL_COLOR_BUFFER_BIT)\n");
  CHECK(run_glreel({"dump", trace, "--calls", "3-", "--grep", "Finish$"}).out ==
        "5 glFinish()\n8 glFinish()\n");
  CHECK_THAT(run_glreel({"dump", trace, "--calls", "0", "--events"}).out,
             Contains("\n    DescribeDrawable(drawable = 1, width = 64,"));
  CHECK(run_glreel({"dump", trace, "--grep", "("}).status == 2);
  CHECK_THAT(run_glreel({"dump", trace, "--calls", "9"}).err, Contains("whose last is 8"));
}

}  // namespace
}  // namespace glreel::test
