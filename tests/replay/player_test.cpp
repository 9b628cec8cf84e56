// The player, and what becomes of its pictures.
#include "replay/player.h"

#include <xxhash.h>

#include <catch2/catch.hpp>

#include "replay/hash.h"
#include "replay/png.h"
#include "replay/selection.h"
#include "tests/replay/builder/trace_builder.h"
#include "tests/support/files.h"

namespace glreel::test {
namespace {

using Catch::Contains;
using format::CallNumber;
using format::FrameNumber;
using raster::Image;
using replay::Channels;
using replay::Player;

raster::Texel corner_of(Player& player) { return player.picture()->texels.at(0); }

Image image_of(int width, int height, const Texels& texels) {
  Image image(width, height);
  image.texels = texels;
  return image;
}

TEST_CASE("a player stops at a call or at the end of a frame, whichever is first") {
  const ScratchFolder folder;
  TraceBuilder gl(folder / "t.reel");
  gl.clear(1, 0, 0);
  const CallNumber first_swap = gl.swap();
  const CallNumber green = gl.clear(0, 1, 0);
  gl.clear(0, 0, 1);
  gl.swap();
  gl.finish();

  Player player(folder / "t.reel");
  REQUIRE(player.run_to({green, FrameNumber{0}}));
  CHECK(player.position().call == first_swap);
  CHECK(player.position().function == "glXSwapBuffers");
  CHECK(corner_of(player) == 0xFF0000FF);
  REQUIRE(player.run_to({green, FrameNumber{1}}));
  CHECK(player.position().frame == FrameNumber{1});
  CHECK(corner_of(player) == 0xFF00FF00);
  CHECK_FALSE(player.run_to({first_swap}));
  REQUIRE(player.run_to({.frame = FrameNumber{1}}));
  CHECK(corner_of(player) == 0xFFFF0000);
  CHECK_FALSE(player.run_to({.frame = FrameNumber{2}}));
  CHECK(player.damage().empty());
}

TEST_CASE("a player never runs a call past its goal, even where numbers skip") {
  const ScratchFolder folder;
  TraceBuilder gl(folder / "t.reel");
  const CallNumber red = gl.clear(1, 0, 0);
  gl.skip_numbers(10);
  gl(glClear, GL_STENCIL_BUFFER_BIT);
  gl.finish();

  Player player(folder / "t.reel");
  CHECK_FALSE(player.run_to({CallNumber{8}}));
  CHECK(player.position().call == red);
  CHECK(player.step()->number == CallNumber{13});

  replay::SelectedCalls draws(player.path(), replay::parse_calls("*/draw", player.summary()));
  CHECK(draws.next() == red);
  CHECK(draws.next() == CallNumber{13});
  CHECK_FALSE(draws.next());
}

TEST_CASE("unsupported calls are counted by name, and an unfinished call does not run") {
  const ScratchFolder folder;
  TraceBuilder gl(folder / "t.reel");
  gl.clear(1, 0, 0);
  const CallNumber first = gl(glDispatchCompute, 1, 1, 1);
  gl(glDispatchCompute, 1, 1, 1);
  const format::Parameter no_result;
  const format::FunctionInfo future{.name = "glFromTheFuture", .signature = &no_result};
  gl.write({.function = format::Function::unknown, .foreign = &future});
  gl(glClearColor, 0, 1, 0, 1);
  format::Call fatal = TraceBuilder::make(glClear, {GL_COLOR_BUFFER_BIT});
  fatal.unfinished = true;
  gl.write(fatal);
  gl.finish();

  Player player(folder / "t.reel");
  player.run_to({});
  const replay::UnsupportedCalls calls = player.unsupported();
  REQUIRE(calls.size() == 2);
  CHECK(calls.at("glDispatchCompute").count == 2);
  CHECK(calls.at("glDispatchCompute").first == first);
  CHECK(calls.at("glFromTheFuture").count == 1);
  CHECK(corner_of(player) == 0xFF0000FF);
}

TEST_CASE("stored screenshots are found in any order, and a malformed one is refused") {
  const ScratchFolder folder;
  TraceBuilder gl(folder / "t.reel");
  const Texels pixels{1, 2};
  gl.add(format::Screenshot{2, 1, std::as_bytes(std::span(pixels))});
  gl.swap();
  gl.swap();
  gl.add(format::Screenshot{2, 2, std::as_bytes(std::span(pixels))});
  gl.swap();
  gl.finish();

  format::Reader reader(folder / "t.reel");
  CHECK_FALSE(replay::recorded_picture(reader, FrameNumber{1}));
  CHECK(replay::recorded_picture(reader, FrameNumber{0}) == image_of(2, 1, pixels));
  CHECK_THROWS_WITH(replay::recorded_picture(reader, FrameNumber{2}), Contains("2x2 in 8 bytes"));
}

TEST_CASE("a PNG keeps the channels that were asked for") {
  const ScratchFolder folder;
  const Image image = image_of(1, 2, {0x80332211, 0x00FFFFAA});
  const auto through_png = [&](Channels channels) {
    replay::write_png(folder / "p.png", image, channels);
    return replay::read_png(folder / "p.png").texels;
  };
  CHECK(through_png(Channels::rgba) == image.texels);
  CHECK(through_png(Channels::rgb) == Texels{0xFF332211, 0xFFFFFFAA});
  CHECK(through_png(Channels::stencil) == Texels{0xFF808080, 0xFF000000});
  CHECK(through_png(Channels::depth)[1] == 0xFFFFFFFF);

  // The header's bit depth and colour type.
  CHECK(replay::encode_png(image, Channels::rgb).substr(24, 2) == "\x08\x02");
  CHECK(replay::encode_png(image, Channels::depth).substr(24, 2) == std::string("\x10\x00", 2));

  write_file(folder / "bad.png", replay::encode_png(image, Channels::rgb).substr(0, 60));
  CHECK_THROWS_WITH(replay::read_png(folder / "bad.png"), Contains("bad.png"));
}

TEST_CASE("a PNG that cannot be written in the background is reported") {
  const ScratchFolder folder;
  replay::PngFolder pictures(folder / "new/deeper");
  pictures.write("good.png", Image(2, 2), Channels::rgb);
  pictures.finish();
  CHECK(replay::read_png(folder / "new/deeper/good.png").width == 2);
  pictures.write("missing/bad.png", Image(2, 2), Channels::rgb);
  CHECK_THROWS_WITH(pictures.finish(), Contains("missing/bad.png"));
}

TEST_CASE("background jobs stay within their memory") {
  std::atomic<int> held = 0, most_held = 0, done = 0;
  replay::BackgroundJobs jobs(4, 25);
  for (int job = 0; job < 200; ++job) {
    jobs.add(10, [&] {
      most_held = std::max(most_held.load(), ++held);
      std::this_thread::yield();
      --held;
      ++done;
    });
    CHECK(job + 1 - done <= 2);
  }
  jobs.finish();
  CHECK(done == 200);
  CHECK(most_held <= 2);
}

TEST_CASE("the frame hash is XXH3 of the size and the opaque pixels") {
  const Texels hashed{2, 1, 0xFF030201, 0xFF060504};
  CHECK(replay::frame_hash(image_of(2, 1, {0x00030201, 0x80060504})) ==
        XXH3_64bits(hashed.data(), 16));
  CHECK(replay::hash_text(0xAB) == "00000000000000ab");
}

}  // namespace
}  // namespace glreel::test
