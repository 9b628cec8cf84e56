#include <catch2/catch.hpp>
#include <cmath>
#include <numbers>
#include <set>

#include "tests/core/raster/canvas.h"

namespace glreel::testing {
namespace {

using namespace geometry;
using Pixels = std::set<std::pair<int, int>>;

TestVertex at(float x, float y) { return {{x, y, 0, 1}}; }

Pixels take_drawn(Canvas& canvas) {
  Pixels pixels;
  for (int y = 0; y < canvas.color.height; ++y) {
    for (int x = 0; x < canvas.color.width; ++x) {
      if (canvas.at(x, y) != 0) pixels.emplace(x, y);
    }
  }
  canvas.renderer.clear({.color_mask = ~0U});
  return pixels;
}

double total_alpha(Canvas& canvas) {
  canvas.renderer.finish();
  double sum = 0;
  for (const raster::Texel texel : canvas.color.texels) sum += (texel >> 24) / 255.0;
  canvas.renderer.clear({.color_mask = ~0U});
  return sum;
}

float on_grid(Dice& dice, int low, int high, int steps) {
  return static_cast<float>(low * steps + dice.below((high - low) * steps)) /
         static_cast<float>(steps);
}

// Section 3.4.1: the perturbed segment meets the pixel's diamond, and does not end in it.
bool exits_diamond(const Vec4& a, const Vec4& b, int x, int y) {
  const auto distance = [&](double t) {
    return std::abs(a[0] + t * (b[0] - a[0]) - 1e-4 - (x + 0.5)) +
           std::abs(a[1] + t * (b[1] - a[1]) - 1e-8 - (y + 0.5));
  };
  double nearest = distance(0);
  for (const double t :
       {(x + 0.5 + 1e-4 - a[0]) / (b[0] - a[0]), (y + 0.5 + 1e-8 - a[1]) / (b[1] - a[1])}) {
    if (t > 0 && t < 1) nearest = std::min(nearest, distance(t));
  }
  return nearest < 0.5 && distance(1) >= 0.5;
}

TEST_CASE("a triangle covers the pixel centres inside it, and those on its left and bottom edges") {
  Dice dice(3);
  Canvas canvas(128, 128);
  for (int round = 0; round < 150; ++round) {
    const int reach = round % 3 == 0 ? 4000 : 10, steps = round % 2 == 0 ? 2 : 16;
    std::vector<TestVertex> corners(3);
    for (TestVertex& corner : corners) {
      corner = at(on_grid(dice, 60 - reach, 70 + reach, steps),
                  on_grid(dice, 60 - reach, 70 + reach, steps));
    }
    Pixels expected;
    for (int pixel = 0; pixel < 128 * 128; ++pixel) {
      const int x = pixel % 128, y = pixel / 128;
      int sides = 0;
      for (int i = 0; i < 3; ++i) {
        const Vec4 &a = corners[i].position, &b = corners[(i + 1) % 3].position;
        const double dx = b[0] - a[0], dy = b[1] - a[1];
        const double side = dx * (y + 0.5 - a[1]) - dy * (x + 0.5 - a[0]);
        const double tie_broken = side != 0 ? side : dy != 0 ? -dy : dx;
        sides += tie_broken > 0 ? 1 : -1;
      }
      if (std::abs(sides) == 3) expected.emplace(x, y);
    }
    canvas.draw(Mode::triangles, corners);
    REQUIRE((take_drawn(canvas) == expected));
  }
}

TEST_CASE("a fan that is clipped at the near plane and the guard band covers each pixel once") {
  Dice dice(4);
  Canvas canvas(90, 70);
  canvas.transform.projection = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, -1, 0, 0, -0.002F, 0};
  canvas.state.blend_rgb =
      canvas.state.blend_alpha = {{}, raster::BlendFactor::one, raster::BlendFactor::one};
  const Vec4 faint = to_color(0x01010101);
  std::vector<TestVertex> fan{{{0.1F, 0.2F, -2, 1}, faint}};
  for (int i = 0; i < 17; ++i) {
    const double angle = 2 * std::numbers::pi * i / 17;
    fan.push_back({{static_cast<float>(90 * std::cos(angle)),
                    static_cast<float>(90 * std::sin(angle)), dice.between(-3, 3), 1},
                   faint});
  }
  fan.push_back(fan[1]);
  canvas.draw(Mode::triangle_fan, fan);
  canvas.renderer.finish();
  CHECK(canvas.color == raster::Image(90, 70, 1, 0x01010101));
}

TEST_CASE("lines follow the diamond-exit rule") {
  Dice dice(5);
  Canvas canvas(16, 16);
  for (int round = 0; round < 3000; ++round) {
    const int steps = round % 2 == 0 ? 2 : 8;
    const TestVertex a = at(on_grid(dice, 1, 15, steps), on_grid(dice, 1, 15, steps));
    const TestVertex b = at(on_grid(dice, 1, 15, steps), on_grid(dice, 1, 15, steps));
    Pixels expected;
    for (int i = 0; i < 256; ++i) {
      if (exits_diamond(a.position, b.position, i % 16, i / 16)) expected.emplace(i % 16, i / 16);
    }
    canvas.draw(Mode::lines, {a, b});
    CAPTURE(a.position, b.position);
    REQUIRE(take_drawn(canvas) == expected);
  }
}

TEST_CASE("the stipple counter runs on along a strip and restarts for each separate line") {
  Canvas canvas;
  canvas.primitives.line = {.stipple_pattern = 0b1001, .stipple_factor = 2};
  canvas.draw(Mode::line_strip, {at(0.5F, 0.5F), at(5.5F, 0.5F), at(5.5F, 9.5F)});
  CHECK(take_drawn(canvas) == Pixels{{0, 0}, {1, 0}, {5, 1}, {5, 2}});
  canvas.draw(Mode::lines, {at(0.5F, 0.5F), at(3.5F, 0.5F), at(9.5F, 2.5F), at(6.5F, 2.5F)});
  CHECK(take_drawn(canvas) == Pixels{{0, 0}, {1, 0}, {9, 2}, {8, 2}});
}

TEST_CASE("wide points centre on a pixel when odd and on a corner when even") {
  Canvas canvas;
  canvas.draw(Mode::points, {at(5.75F, 5.25F)});
  CHECK(take_drawn(canvas) == Pixels{{5, 5}});
  canvas.primitives.point.size = 2.4F;
  canvas.draw(Mode::points, {at(5.75F, 5.25F), at(-0.25F, 9)});
  CHECK(take_drawn(canvas) == Pixels{{5, 4}, {6, 4}, {5, 5}, {6, 5}});
}

TEST_CASE("the coverage of a smooth primitive adds up to its area") {
  Canvas canvas;
  canvas.primitives.point = {.size = 9, .smooth = true};
  canvas.primitives.line = {.width = 2.5F, .smooth = true};
  canvas.primitives.polygon.smooth = true;
  canvas.draw(Mode::points, {at(15.3F, 14.1F)});
  CHECK(total_alpha(canvas) == Approx(std::numbers::pi * 4.5 * 4.5).epsilon(0.02));
  canvas.draw(Mode::lines, {at(4, 5), at(20, 17)});
  CHECK(total_alpha(canvas) == Approx(20 * 2.5).epsilon(0.02));
  canvas.draw(Mode::quads, {at(4.3F, 5.2F), at(24.3F, 7.2F), at(23.3F, 17.2F), at(3.3F, 15.2F)});
  CHECK(total_alpha(canvas) == Approx(202).epsilon(0.02));
}

TEST_CASE("an outlined quad has no diagonal, and no edge whose flag is off") {
  Canvas canvas;
  canvas.primitives.polygon.front_mode = PolygonMode::line;
  std::vector corners{at(0.5F, 0.5F), at(2.5F, 0.5F), at(2.5F, 2.5F), at(0.5F, 2.5F)};
  corners[2].edge_flag[0] = 0;
  canvas.draw(Mode::quads, corners);
  CHECK(take_drawn(canvas) == Pixels{{0, 0}, {1, 0}, {2, 0}, {2, 1}, {0, 2}, {0, 1}});
}

TEST_CASE("flat shading takes the vertex of table 2.12, also after clipping") {
  Canvas canvas;
  canvas.primitives.flat_shading = true;
  std::vector corners{at(0, 0), at(30, 0), at(30, 30), at(0, 30)};
  for (raster::Texel i = 0; i < 4; ++i) corners[i].color = to_color(i + 1);
  corners[3].position[2] = 2;
  const std::pair<Mode, raster::Texel> cases[] = {
      {Mode::polygon, 1}, {Mode::quads, 4}, {Mode::triangles, 3}, {Mode::triangle_fan, 3}};
  for (const auto& [mode, expected] : cases) {
    canvas.draw(mode, corners);
    CHECK(canvas.at(20, 2) == expected);
  }
}

TEST_CASE("colours are interpolated with perspective, by equation 3.8") {
  Canvas canvas;
  const Vec4 black{0, 0, 0, 1}, red{1, 0, 0, 1};
  canvas.draw(Mode::quads, {{{0, 0, 0, 1}, black},
                            {{128, 0, 0, 4}, red},
                            {{128, 128, 0, 4}, red},
                            {{0, 32, 0, 1}, black}});
  for (int x = 0; x < 32; ++x) {
    const double t = (x + 0.5) / 32;
    CHECK(canvas.channel(x, 9, 0) == Approx(255 * (t / 4) / (1 - t + t / 4)).margin(0.53));
  }
}

TEST_CASE("a zoomed pixel rectangle fills the centres that each pixel's image covers") {
  Canvas canvas;
  raster::Image image(2, 1);
  image.texels = {1, 2};
  canvas.renderer.set_state({});
  canvas.pipeline.draw_pixels({std::make_shared<raster::Image>(image), {}, 10, 3, -1.5F, 2}, {});
  CHECK(canvas.at(9, 4) == 1);
  CHECK(canvas.at(8, 4) == 1);
  CHECK(canvas.at(7, 3) == 2);
  CHECK(take_drawn(canvas).size() == 6);
}

}  // namespace
}  // namespace glreel::testing
