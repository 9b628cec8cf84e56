// A pixel's history, and both kinds of bisection, on traces that are made for the case.
#include "replay/bisect/bisect.h"

#include <catch2/catch.hpp>

#include "replay/bisect/search.h"
#include "replay/pixel/history.h"
#include "tests/replay/builder/trace_builder.h"
#include "tests/support/files.h"

namespace glreel::test {
namespace {

using Kind = replay::PixelEvent::Kind;
using replay::number;

constexpr std::uint32_t pure_red = 0xFF0000FF, pure_green = 0xFF00FF00, pure_blue = 0xFFFF0000;

class OneTrace {
 protected:
  ScratchFolder folder;
  TraceBuilder gl{folder / "t.reel", 4, 4};

  // Also checks that the events form a chain that ends in the colour of a plain replay.
  replay::PixelHistory history_at(replay::Point point, std::uint64_t frame = 0) {
    if (!file_exists(folder / "t.reel")) gl.finish();
    replay::Player player(folder / "t.reel"), plain(folder / "t.reel");
    if (frame != 0) player.run_to({.frame = format::FrameNumber{frame - 1}});
    replay::PixelHistory history = replay::pixel_history(player, point);
    raster::Texel color = history.initial.color;
    for (const replay::PixelEvent& event : history.events) {
      CHECK(std::exchange(color, event.report.after.color) == event.report.before.color);
    }
    plain.run_to({.frame = format::FrameNumber{frame}});
    CHECK(color == replay::pixel_at(*plain.picture(), point));
    CHECK(history.color == color);
    return history;
  }

  std::optional<format::CallNumber> first_call(const decltype(replay::Search::condition)& wanted) {
    if (!file_exists(folder / "t.reel")) gl.finish();
    replay::Player player(folder / "t.reel");
    const auto found = replay::find_first_call(player, {wanted}).found;
    return found ? std::optional(found->call) : std::nullopt;
  }
};

TEST_CASE_METHOD(OneTrace, "a pixel's history has each fragment's texels, weights and fate") {
  const auto clear = gl.clear(0, 0, 1);
  gl.texture(7, 1, 0);
  gl(glTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA8, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE,
     Texels{pure_red, pure_green, pure_blue, pure_red});
  gl(glEnable, GL_TEXTURE_2D);
  gl(glEnable, GL_DEPTH_TEST);
  const auto drawn = gl.quad(), hidden = gl.quad();
  gl.swap();

  // Window position 1,1 has u = v = 0.75, so alpha = beta = 0.25 in section 3.8.8.
  const replay::PixelHistory history = history_at({1, 2});
  CHECK(history.window_y() == 1);
  REQUIRE(history.events.size() == 3);
  CHECK((history.events[0].kind == Kind::clear && history.events[0].draw.call == clear));
  const replay::PixelEvent& event = history.events[1];
  CHECK(event.draw.call == drawn);
  CHECK(event.setup.units.at(0).texture.name == 7);
  REQUIRE(event.report.units.at(0).texels.size() == 4);
  for (const raster::TexelReport& texel : event.report.units[0].texels) {
    const auto [i, j, k] = texel.position;
    CHECK(texel.weight == Approx((i == 0 ? 0.75 : 0.25) * (j == 0 ? 0.75 : 0.25)).margin(0.01));
  }
  CHECK(history.events[2].draw.call == hidden);
  CHECK(history.events[2].report.fate == raster::Fate::depth_test);
  CHECK_THROWS_WITH(history_at({4, 0}), Catch::Contains("4x4"));
}

TEST_CASE_METHOD(OneTrace, "a fragment is traced to its list, its draw and its primitive") {
  gl(glNewList, 5, GL_COMPILE);
  gl.clear(0, 0, 0);
  gl(glBegin, GL_POINTS);
  for (const float x : {-0.75F, -0.25F, 0.25F}) gl(glVertex2f, x, 0.75F);
  gl(glEnd);
  gl(glEndList);
  const auto call = gl(glCallList, 5);
  gl.swap();
  const replay::PixelEvent event = history_at({2, 0}).events.at(1);
  CHECK((event.draw == replay::DrawId{call, 1} && event.list == 5));
  CHECK(event.primitives == std::vector<std::uint32_t>{2});
}

TEST_CASE_METHOD(OneTrace,
                 "a pixel's history has the writes without fragments, and no other buffer") {
  gl.clear(1, 0, 0);
  gl.swap();
  gl.texture(1, 4, pure_blue);
  gl(glBindFramebuffer, GL_FRAMEBUFFER, 1);
  gl(glFramebufferTexture2D, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
  gl.clear(0, 1, 0);
  gl(glBindFramebuffer, GL_DRAW_FRAMEBUFFER, 0);
  const auto blit = gl(glBlitFramebuffer, 0, 0, 4, 4, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  gl(glWindowPos2i, 0, 0);
  const auto stencil = gl(glDrawPixels, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_INT, Texels{9});
  gl(glDrawBuffer, GL_FRONT);
  gl.clear(0, 0, 0);
  gl(glDrawBuffer, GL_FRONT_AND_BACK);
  gl(glEnable, GL_BLEND);
  gl(glBlendFunc, GL_ONE, GL_ONE);
  gl(glColor3f, 0, 0, 1);
  gl.quad();
  gl.swap();

  const replay::PixelHistory history = history_at({0, 3}, 1);
  CHECK(history.initial.color == pure_red);
  REQUIRE(history.events.size() == 3);
  CHECK((history.events[0].kind == Kind::write && history.events[0].draw.call == blit));
  CHECK(history.events[0].report.after.color == pure_green);
  CHECK((history.events[1].draw.call == stencil && history.events[1].report.after.stencil == 9));
  CHECK(history.color == (pure_green | pure_blue));
}

TEST_CASE_METHOD(OneTrace, "the first call with a value is found though the value does not last") {
  gl.texture(3, 2, pure_red);
  const auto clamped = gl(glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
  gl(glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
  const auto grown = gl.image(0, 8, pure_red);
  gl.clear(0, 0, 1);
  gl(glColor3f, 0, 1, 0);
  const auto top = gl(glRectf, -1, 0, 1, 1), bottom = gl(glRectf, -1, -1, 1, 0);
  gl.clear(0, 0, 1);
  gl.swap();

  using replay::RegionCondition, replay::TextureCondition;
  CHECK(first_call(RegionCondition{{0, 0, 1, 1}, pure_green}) == top);
  CHECK(first_call(RegionCondition{{0, 0, 4, 4}, pure_green}) == bottom);
  CHECK(first_call(RegionCondition{{0, 0, 4, 4}, pure_green, nullptr, 0, true}) == top);
  CHECK(!first_call(RegionCondition{{0, 0, 1, 1}, pure_red}));
  CHECK(first_call(TextureCondition{3, "wrap_s", "GL_CLAMP"}) == clamped);
  CHECK(first_call(TextureCondition{3, "levels[0].width", "8"}) == grown);
  CHECK_THROWS_WITH(first_call(TextureCondition{3, "wrap", "8"}), Catch::Contains("never has"));
  CHECK_THROWS_WITH(first_call(RegionCondition{{3, 3, 2, 1}}), Catch::Contains("outside"));
}

// The scene is written twice. What it notes for the bad trace is what bisect must find.
class TwoTraces {
 protected:
  format::CallNumber draw{}, cause{};

  replay::Bisection bisect(const std::function<void(TraceBuilder&, bool)>& scene) {
    for (const bool is_bad : {false, true}) {
      TraceBuilder gl(folder_ / (is_bad ? "bad.reel" : "good.reel"));
      scene(gl, is_bad);
      gl.finish();
    }
    replay::Player good(folder_ / "good.reel"), bad(folder_ / "bad.reel");
    replay::Bisection found = replay::bisect(good, bad);
    REQUIRE((found.frame && found.draw && found.cause));
    CHECK(number(found.draw->call.second.call) == number(draw));
    CHECK(number(found.cause->call.second.call) == number(cause));
    CHECK(found.cause->confirmed);
    return found;
  }

 private:
  ScratchFolder folder_;
};

TEST_CASE_METHOD(TwoTraces, "a texel that shows for one frame is traced back a thousand frames") {
  const replay::Bisection found = bisect([&](TraceBuilder& gl, bool is_bad) {
    gl.texture(is_bad ? 9 : 1, 4, pure_red);
    cause = gl(glTexSubImage2D, GL_TEXTURE_2D, 0, 2, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
               Texels{is_bad ? pure_blue : pure_red});
    for (int frame = 0; frame < 1010; ++frame) {
      if (is_bad) gl(glClearStencil, frame);
      gl(frame == 1000 ? glEnable : glDisable, GL_TEXTURE_2D);
      if (const auto call = gl.quad(); frame == 1000) draw = call;
      gl.swap();
    }
  });
  CHECK(number(found.frame->frame) == 1000);
  REQUIRE(found.state.size() == 1);
  CHECK(difference_text(found.state[0]) ==
        "textures[9].levels[0]: the texel at 2,1: #ff0000ff -> #0000ffff");
  CHECK(found.state[0].set_by == cause);
  CHECK(found.trials == 1);
}

TEST_CASE_METHOD(TwoTraces, "a difference that is drawn over is not blamed") {
  bisect([&](TraceBuilder& gl, bool is_bad) {
    gl(glColor3f, is_bad, 0, 0);
    gl.quad();
    cause = gl(glColor3f, 0, 1, is_bad);
    draw = gl.quad();
    gl.swap();
  });
}

TEST_CASE_METHOD(TwoTraces, "a draw that only spoils the depth is blamed for what it hides") {
  bisect([&](TraceBuilder& gl, bool is_bad) {
    gl.clear(0, 0, 0);
    gl(glEnable, GL_DEPTH_TEST);
    gl(glColor3f, 0, 0, 0);
    cause = gl(glDepthMask, is_bad);
    draw = gl.quad();
    gl(glColor3f, 1, 1, 1);
    gl.quad();
    gl.swap();
  });
}

TEST_CASE_METHOD(TwoTraces, "a fault inside a display list is traced to where it was compiled") {
  const replay::Bisection found = bisect([&](TraceBuilder& gl, bool is_bad) {
    const GLuint list = is_bad ? 8 : 2;
    gl(glNewList, list, GL_COMPILE);
    gl.quad();
    gl(glColor3f, 1, 0, 0);
    cause = gl(glScalef, is_bad ? 0.25 : 0.5, 1, 1);
    gl.quad();
    gl(glEndList);
    gl.swap();
    for (int decoy = 0; decoy < 20; ++decoy) {
      gl(glClearStencil, is_bad);
      gl(glFlush);
    }
    draw = gl(glCallList, list);
    gl.swap();
  });
  CHECK((found.draw->list == 8 && found.draw->index == 1));
  CHECK(found.state.at(0).path == "gl.matrices.modelview");
}

TEST_CASE_METHOD(TwoTraces, "an inserted or a missing draw is its own cause") {
  const bool is_inserted = GENERATE(true, false);
  const replay::Bisection found = bisect([&](TraceBuilder& gl, bool is_bad) {
    draw = format::CallNumber{number(gl.clear(0, 0, 1)) + 1};
    if (is_bad == is_inserted) draw = gl.quad();
    cause = draw;
    gl.swap();
  });
  CHECK(found.cause->undone == 10);
}

TEST_CASE_METHOD(TwoTraces, "a fault is followed through a texture that was copied long before") {
  bisect([&](TraceBuilder& gl, bool is_bad) {
    gl.texture(1, 16, 0);
    cause = gl(glColor3f, 1, is_bad, 0);
    gl.quad();
    gl(glCopyTexSubImage2D, GL_TEXTURE_2D, 0, 0, 0, 0, 0, 16, 16);
    gl(glColor3f, 1, 1, 1);
    for (int frame = 0; frame < 5; ++frame) {
      gl.clear(0, 0, 0);
      gl.swap();
    }
    gl(glEnable, GL_TEXTURE_2D);
    draw = gl.quad();
    gl.swap();
  });
}

TEST_CASE_METHOD(TwoTraces, "a changed vertex array is undone though the addresses differ") {
  const replay::Bisection found = bisect([&](TraceBuilder& gl, bool is_bad) {
    const std::uint64_t address = is_bad ? 0x9000 : 0x5000;
    const std::vector<float> corners{-1, -1, 1, -1, is_bad ? 0.F : 1.F, 1};
    gl(glEnableClientState, GL_VERTEX_ARRAY);
    gl(glVertexPointer, 2, GL_FLOAT, 0, address);
    gl.add(format::ClientMemory{address, std::as_bytes(std::span(corners))});
    cause = draw = gl(glDrawArrays, GL_TRIANGLES, 0, 3);
    gl.swap();
  });
  CHECK(found.state.at(0).path == "draw.vertices[2].position");
  CHECK(found.cause->remaining_pixels == 0);
}

TEST_CASE_METHOD(TwoTraces, "two faults that each spoil a pixel are undone together") {
  const replay::Bisection found = bisect([&](TraceBuilder& gl, bool is_bad) {
    cause = gl(glColorMask, !is_bad, 1, 1, 1);
    gl(glFlush);
    gl(glClearStencil, is_bad);
    gl(glFlush);
    gl(glColor3f, 1, !is_bad, 1);
    draw = gl.quad();
    gl.swap();
  });
  CHECK(found.cause->undone == 2);
}

}  // namespace
}  // namespace glreel::test
