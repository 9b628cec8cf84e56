// What the viewer browses a trace with: the index of calls, the cursor, and thumbnails.
#include <catch2/catch.hpp>

#include "replay/call_index.h"
#include "replay/cursor.h"
#include "replay/pixel/history.h"
#include "replay/thumbnail.h"
#include "tests/replay/builder/trace_builder.h"
#include "tests/support/files.h"

namespace glreel::test {
namespace {

using format::CallNumber;
using CallNumbers = std::vector<CallNumber>;

CallNumbers rows_of(const replay::CallList& list) {
  CallNumbers calls;
  for (std::uint64_t row = 0; row < list.size(); ++row) calls.push_back(list[row]);
  return calls;
}

TEST_CASE("a list of calls maps rows to numbers and back, across gaps") {
  const CallNumbers calls{CallNumber{3}, CallNumber{4}, CallNumber{9}, CallNumber{11},
                          CallNumber{12}};
  replay::CallList list;
  for (const CallNumber call : calls) list.append(call);
  CHECK(rows_of(list) == calls);
  for (std::uint64_t number = 0; number < 15; ++number) {
    const CallNumber call{number};
    const std::uint64_t earlier = std::ranges::lower_bound(calls, call) - calls.begin();
    CHECK(list.row_of(call) == earlier);
    CHECK(list.contains(call) == std::ranges::binary_search(calls, call));
  }
}

TEST_CASE("the index has the frames, and the draws that are run") {
  const ScratchFolder folder;
  TraceBuilder gl(folder / "t.reel");
  gl(glNewList, 1, GL_COMPILE);
  gl.quad();
  gl(glEndList);
  gl(glNewList, 2, GL_COMPILE_AND_EXECUTE);
  const CallNumber executed = gl.quad();
  gl(glEndList);
  const CallNumber swap = gl.swap();
  gl.skip_numbers(100);
  const CallNumber called = gl(glCallList, 1);
  gl.finish();

  format::Reader reader(folder / "t.reel");
  const replay::CallIndex index = replay::index_calls(reader);
  CHECK(index.calls.size() == reader.summary().calls);
  CHECK(rows_of(index.draws) == CallNumbers{executed, called});
  CHECK(index.whole_frames == 1);
  REQUIRE(index.frames.size() == 2);
  CHECK(index.frames[0].last == swap);
  CHECK(index.frames[1].first == called);
  CHECK(replay::number(index.frame_of(swap)) == 0);
  CHECK(replay::number(index.frame_of(called)) == 1);
}

TEST_CASE("a search finds every word in any order and case, and numbers only whole") {
  const ScratchFolder folder;
  TraceBuilder gl(folder / "t.reel");
  const CallNumber two = gl(glBindTexture, GL_TEXTURE_1D, 2);
  const CallNumber twelve = gl(glBindTexture, GL_TEXTURE_2D, 12);
  for (int call = 0; call < 30'000; ++call) gl(glLineWidth, 2.5);
  const CallNumber called = gl(glCallList, 2);
  gl.finish();

  format::Reader reader(folder / "t.reel");
  const replay::CallIndex index = replay::index_calls(reader);
  CHECK(rows_of(search_calls(reader, "BINDtex", index.calls)) == CallNumbers{two, twelve});
  CHECK(rows_of(search_calls(reader, " 2d  bind", index.calls)) == CallNumbers{twelve});
  CHECK(rows_of(search_calls(reader, "2", index.draws)) == CallNumbers{called});
  const replay::CallList found = search_calls(reader, "2", index.calls);
  CHECK(rows_of(found) == CallNumbers{two, called});

  std::vector<format::Function> functions;
  read_rows(reader, found, 0, 5, [&](const auto& call) { functions.push_back(call.function); });
  CHECK(functions == std::vector{glBindTexture, glCallList});
}

// Frame N is cleared to a red of N.
CallNumbers write_red_frames(const std::string& path, int frames) {
  TraceBuilder gl(path);
  CallNumbers clears;
  for (int frame = 0; frame < frames; ++frame) {
    clears.push_back(gl.clear(static_cast<float>(frame) / 255, 0, 0));
    gl.swap();
    gl.skip_numbers(1);
  }
  gl.finish();
  return clears;
}

TEST_CASE("a cursor gives any call's picture in any order, with a cache or without") {
  const ScratchFolder folder;
  const CallNumbers clears = write_red_frames(folder / "t.reel", 60);
  replay::Cursor cursor(folder / "t.reel",
                        {.folder = GENERATE(false, true) ? folder / "cache" : "", .spacing = {}});
  const auto first = cursor.moment_at(clears[1]);
  CHECK(cursor.moment_at(clears[1]) == first);
  for (const unsigned frame : {59, 0, 30, 31, 29, 45, 2, 58, 1}) {
    const auto moment = cursor.moment_at(clears[frame]);
    CHECK((moment->images.color->texels[0] & 0xFF) == frame);
    CHECK(moment->before.position.function == "glClearColor");
    CHECK(moment->after.position.call == clears[frame]);
    CHECK((cursor.picture_at(clears[59 - frame])->texels[0] & 0xFF) == 59 - frame);
  }
  CHECK((first->images.color->texels[0] & 0xFF) == 1);
  CHECK_THROWS_WITH(cursor.moment_at(CallNumber{9999}), "the trace has no call 9999");
}

TEST_CASE("a cursor that was stopped on its way goes on rightly") {
  const ScratchFolder folder;
  const CallNumbers clears = write_red_frames(folder / "t.reel", 60);
  replay::Cursor cursor(folder / "t.reel", {.spacing = {}});
  CHECK_THROWS_WITH(cursor.moment_at(clears[50], [](auto&) { throw std::runtime_error("stop"); }),
                    "stop");
  for (const unsigned frame : {50, 3}) {
    CHECK((cursor.moment_at(clears[frame])->images.color->texels[0] & 0xFF) == frame);
  }
}

TEST_CASE("a cursor keeps the way it has made, and takes up another's checkpoints") {
  const ScratchFolder folder;
  TraceBuilder gl(folder / "t.reel");
  const CallNumber first = gl.clear(0, 0, 0);
  gl.skip_numbers(1'000'000);  // So that every move is a long one.
  for (int i = 0; i < 100; ++i) gl.clear(0, 0, 0);
  gl.skip_numbers(1'000'000);
  const CallNumber last = gl.clear(1, 0, 0);
  gl.finish();
  const replay::CacheOptions cache{.folder = folder / "cache", .spacing = {}};
  replay::Cursor cursor(folder / "t.reel", cache);
  const auto stop_on_the_way = [&] {
    CallNumber reached{};
    cursor.notice_new_checkpoints();
    CHECK_THROWS(cursor.picture_at(last, [&](const replay::Position& at) {
      reached = at.call;
      throw std::runtime_error("stop");
    }));
    return reached;
  };
  const CallNumber once = stop_on_the_way();
  CHECK(once > first);
  CHECK(stop_on_the_way() > once);

  replay::Cursor(folder / "t.reel", cache).picture_at(last);
  cursor.notice_new_checkpoints();
  int reports = 0;
  CHECK((cursor.picture_at(last, [&](auto&) { ++reports; })->texels[0] & 0xFF) == 255);
  CHECK(reports <= 1);
}

TEST_CASE("a survey and a pixel's history can end at a call, in a frame that never does") {
  const ScratchFolder folder;
  TraceBuilder gl(folder / "t.reel");
  gl.texture(7, 2, 0xFF0000FF);
  const CallNumber plain = gl.quad();
  gl(glEnable, GL_TEXTURE_2D);
  const CallNumber textured = gl.quad();
  gl.quad();
  gl.finish();

  replay::Player surveyed(folder / "t.reel"), followed(folder / "t.reel");
  const replay::FrameSurvey survey = survey_frame(surveyed, textured);
  CHECK(survey.pixels[0].fragments == 2);
  CHECK(survey.textures == std::vector<std::optional<GLuint>>{std::nullopt, 7});
  CHECK(pixel_history(followed, {1, 2}, plain).events.size() == 1);
}

TEST_CASE("a thumbnail keeps the shape, averages texels, and never enlarges") {
  raster::Image image(8, 4);
  for (int at = 0; at < 32; ++at) image.texels[at] = at % 2 == 0 ? 0xFF0000C8 : 0x01006400;
  const raster::Image small = replay::thumbnail(image, 2, 2);
  CHECK(small.width == 2);
  CHECK(small.height == 1);
  CHECK(small.texels[1] == 0x80003264);
  CHECK(replay::thumbnail(image, 100, 100).texels == image.texels);

  raster::Image depths(1, 1);
  depths.texels[0] = 0x05804020;
  CHECK(replay::thumbnail(depths, 4, 4, true).texels[0] == 0xFF808080);
}

}  // namespace
}  // namespace glreel::test
