// libglreel, through its public headers.
#include <glreel/player.h>
#include <glreel/reader.h>

#include <array>
#include <catch2/catch.hpp>
#include <filesystem>

#include "tests/replay/builder/trace_builder.h"
#include "tests/support/files.h"
#include "tests/support/process.h"

namespace glreel::test {
namespace {

// docs/format.md's frozen trace, whose calls are listed in version-1.txt.
std::string frozen_trace() { return source_path("traces/version-1.reel"); }

const Call& call_at(Reader& reader, std::uint64_t number) {
  reader.seek_to_call(number);
  const Call* call = reader.next();
  REQUIRE(call);
  REQUIRE(call->number() == number);
  return *call;
}

// Two frames of 2x2 pixels. The first is red. In the second, only the lower row turns blue.
// Calls: 1-2 clear, 3 swaps; 4 is unsupported; 5-9 are missing; 10-11 scissor, 12-13 clear, 14
// swaps.
void write_two_frames(const std::string& path) {
  TraceBuilder gl(path, 2, 2);
  gl.clear(1, 0, 0);
  gl.swap();
  gl(glCompileShader, 1);
  gl.skip_numbers(5);
  gl(glScissor, 0, 0, 2, 1);
  gl(glEnable, GL_SCISSOR_TEST);
  gl.clear(0, 0, 1);
  gl.swap();
  gl.finish();
}

const std::vector<std::uint8_t> all_red{255, 0, 0, 255, 0, 0, 255, 0, 0, 255, 0, 0};
const std::vector<std::uint8_t> red_over_blue{255, 0, 0, 255, 0, 0, 0, 0, 255, 0, 0, 255};

}  // namespace

TEST_CASE("a reader gives each call as dump prints it, whole and by parts") {
  Reader reader(frozen_trace());
  const std::string dump = read_file(source_path("traces/version-1.txt"));
  std::uint64_t calls = 0, frames = 0;
  for (; const Call* call = reader.next(); ++calls) {
    const std::string thread = call->thread() ? " @" + std::to_string(call->thread()) : "";
    const std::string lead = std::to_string(call->number()) + thread + " ";
    std::string parts = lead + std::string(call->function()) + "(";
    for (std::size_t i = 0; i < call->argument_count(); ++i) {
      const Value value = call->argument(i);
      parts += (i == 0 ? "" : ", ") + std::string(value.name()) + " = " + value.text();
    }
    parts += call->result() ? ") = " + call->result()->text() : ")";
    CHECK_THAT(dump, Catch::Contains(lead + call->text() + "\n"));
    CHECK_THAT(lead + call->text(), Catch::StartsWith(parts));
    CHECK(call->frame() == frames);
    frames += call->ends_frame() ? 1 : 0;
  }
  CHECK(calls > 50);
  CHECK(reader.call_count() == calls);
  CHECK(reader.frame_count() == frames);
  CHECK(reader.problem().empty());
}

TEST_CASE("values give their numbers and their data") {
  Reader reader(frozen_trace());
  CHECK(call_at(reader, 1).result()->bytes() == "1.5 frozen");
  const Value viewport = call_at(reader, 2).argument("data");
  CHECK(viewport.count() == 4);
  CHECK(viewport.integer(2) == 64);
  CHECK(viewport.real(3) == 48);
  CHECK_THROWS_AS(viewport.integer(4), Error);
  const Call& color = call_at(reader, 4);
  CHECK(color.argument("blue").real() == 0.75);
  CHECK(!color.result());
  CHECK_THROWS_WITH(color.argument(0).integer(), "'red' holds floats; read it with real()");
  CHECK_THROWS_WITH(color.argument("hue"), "glClearColor has no argument 'hue'");
  CHECK_THROWS_AS(color.argument(4), Error);
  const Call& upload = call_at(reader, 9);
  CHECK(upload.argument("target").integer() == GL_TEXTURE_2D);
  CHECK(upload.argument("pixels").count() == 0);
  CHECK(upload.argument("pixels").bytes().size() == std::size_t{256} * 256 * 4);
  CHECK(!upload.is_draw());
  CHECK(call_at(reader, 25).is_draw());
  CHECK(call_at(reader, 0).argument("dpy").integer() == 0);
}

TEST_CASE("negative numbers keep their sign in scalars and in arrays") {
  const ScratchFolder folder;
  TraceBuilder gl(folder / "a.reel");
  gl(glVertex2s, -3, 4);
  gl(glNormal3bv, std::array<std::int8_t, 3>{1, -2, 3});
  gl(glVertex2dv, std::array{0.5, -0.25});
  gl.finish();
  Reader reader(folder / "a.reel");
  CHECK(call_at(reader, 1).argument(0).integer() == -3);
  CHECK(call_at(reader, 2).argument(0).real(1) == -2);
  CHECK(call_at(reader, 3).argument(0).real(1) == -0.25);
}

TEST_CASE("a reader seeks to frames, and knows what a player lacks") {
  const ScratchFolder folder;
  write_two_frames(folder / "a.reel");
  Reader reader(folder / "a.reel");
  reader.seek_to_frame(1);
  const Call* call = reader.next();
  CHECK(call->function() == "glCompileShader");
  CHECK(!call->is_supported());
  CHECK(reader.next()->is_supported());
  reader.seek_to_frame(9);
  CHECK_THROWS_AS(call->function(), Error);
  CHECK(!reader.next());
}

TEST_CASE("a player goes forwards and backwards, and tells where a trace has no such call") {
  const ScratchFolder folder;
  write_two_frames(folder / "a.reel");
  Player player(folder / "a.reel", 2, GENERATE(true, false) ? folder / "cache" : "");
  CHECK(!player.call());
  CHECK(player.picture().rgb.empty());
  CHECK_THROWS_AS(player.state_json(), Error);

  REQUIRE(player.go_to_frame(1));
  CHECK(player.call() == 14);
  CHECK(player.picture().rgb == red_over_blue);
  REQUIRE(player.unsupported().size() == 1);
  CHECK(player.unsupported()[0].function == "glCompileShader");
  CHECK(player.unsupported()[0].count == 1);
  CHECK(player.unsupported()[0].first_call == 4);

  REQUIRE(player.go_to_call(2));
  CHECK(player.frame() == 0);
  CHECK(player.picture().rgb == all_red);
  CHECK(player.unsupported().empty());

  CHECK(!player.go_to_call(7));
  CHECK(player.call() == 4);
  Player moved = std::move(player);
  CHECK(!moved.go_to_frame(2));
  CHECK(moved.call() == 14);
}

TEST_CASE("a player's hashes, PNGs and state are those of the command line") {
  const ScratchFolder folder;
  const std::string trace = source_path("traces/courtyard.reel");
  Player player(trace);
  REQUIRE(player.go_to_frame(1));
  CHECK(run_glreel({"replay", trace, "--frames", "1", "--hash", "-o", folder.path()}).out ==
        "1 " + hash(player.picture()) + "\n");
  write_png(player.picture(), folder / "ours.png");
  CHECK(read_file(folder / "ours.png") == read_file(folder / "frame-000001.png"));
  REQUIRE(player.go_to_call(2000));
  CHECK(run_glreel({"state", trace, "--call", "2000", "--json", "--no-cache"}).out ==
        player.state_json() + "\n");
}

TEST_CASE("every failure is a glreel::Error") {
  const ScratchFolder folder;
  write_file(folder / "text.reel", "This is no trace.");
  CHECK_THROWS_AS(Reader(folder / "missing.reel"), Error);
  CHECK_THROWS_AS(Player(folder / "text.reel"), Error);
  CHECK_THROWS_AS(Player(frozen_trace(), 257), Error);
  CHECK_THROWS_AS(hash(Picture{}), Error);
  CHECK_THROWS_AS(hash(Picture{3, 2, all_red}), Error);
  CHECK_THROWS_AS(write_png({2, 2, all_red}, folder / "missing/a.png"), Error);
}

TEST_CASE("damage throws, and a cut-off trace has a problem") {
  const ScratchFolder folder;
  std::string bytes = read_file(source_path("traces/courtyard.reel"));
  write_file(folder / "cut.reel", bytes.substr(0, bytes.size() - 20));
  CHECK(!Reader(folder / "cut.reel").problem().empty());
  CHECK(Player(folder / "cut.reel").go_to_frame(2));

  bytes[bytes.size() / 2] ^= 1;
  write_file(folder / "damaged.reel", bytes);
  Reader reader(folder / "damaged.reel");
  const auto read_all = [&] {
    while (reader.next()) continue;
  };
  CHECK_THROWS_AS(read_all(), Error);
  Player player(folder / "damaged.reel");
  CHECK_THROWS_WITH(player.go_to_frame(2), Catch::Contains("damaged.reel"));
}

}  // namespace glreel::test
