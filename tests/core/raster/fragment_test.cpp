#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <numbers>

#include "tests/core/raster/canvas.h"

namespace glreel::testing {
namespace {

using namespace raster;

bool holds(Compare function, int a, int b) {
  const bool results[] = {false, a<b, a == b, a <= b, a> b, a != b, a >= b, true};
  return results[static_cast<int>(function)];
}

// Table 4.2.
double blend_factor(BlendFactor factor, int i, const Vec4& s, const Vec4& d, const Vec4& c) {
  const double saturate = i == 3 ? 1 : std::min(s[3], 1 - d[3]);
  const double values[] = {0,    1,        s[i], 1 - s[i], s[3], 1 - s[3], d[i],    1 - d[i],
                           d[3], 1 - d[3], c[i], 1 - c[i], c[3], 1 - c[3], saturate};
  return values[static_cast<int>(factor)];
}

double blended(BlendFunction function, int i, const Vec4& s, const Vec4& d, const Vec4& c) {
  const double source = s[i] * blend_factor(function.source, i, s, d, c);
  const double destination = d[i] * blend_factor(function.destination, i, s, d, c);
  const double values[] = {source + destination, source - destination, destination - source,
                           std::min(s[i], d[i]), std::max(s[i], d[i])};
  return std::clamp(values[static_cast<int>(function.equation)], 0.0, 1.0);
}

TEST_CASE("every 8-bit value survives the trip through a fragment") {
  Canvas canvas(2, 2);
  for (Texel value = 0; value < 256; ++value) {
    canvas.cover(to_color(value * 0x01010101));
    REQUIRE(canvas.at(1, 1) == value * 0x01010101);
  }
}

TEST_CASE("blending follows the equations and factors of tables 4.1 and 4.2") {
  Dice dice(1);
  Canvas canvas(2, 2);
  const auto any_function = [&] {
    return BlendFunction{dice.one_in(2) ? BlendEquation::add : dice.up_to(BlendEquation::max),
                         dice.up_to(BlendFactor::src_alpha_saturate),
                         dice.up_to(BlendFactor::one_minus_constant_alpha)};
  };
  for (int round = 0; round < 4000; ++round) {
    const Vec4 source = dice.color(), destination = to_color(to_texel(dice.color()));
    FragmentState& state = canvas.state;
    state.blend_color = dice.color();
    state.blend_rgb = any_function();
    state.blend_alpha = dice.one_in(4) ? any_function() : state.blend_rgb;
    canvas.renderer.clear({.color = to_texel(destination), .color_mask = ~0U});
    canvas.cover(source);
    for (int i = 0; i < 4; ++i) {
      const double expected = blended(i == 3 ? state.blend_alpha : state.blend_rgb, i, source,
                                      destination, state.blend_color);
      REQUIRE(canvas.channel(0, 0, i) == Approx(expected * 255).margin(0.53));
    }
  }
}

TEST_CASE("logic operations follow table 4.3, under the colour mask") {
  constexpr Texel s = 0x3C5AF00F, d = 0x66CC99A5, mask = 0xFF00FFFF;
  const Texel expected[] = {0,        s & d,    s & ~d, s,      ~s & d, d,      s ^ d,    s | d,
                            ~(s | d), ~(s ^ d), ~d,     s | ~d, ~s,     ~s | d, ~(s & d), ~0U};
  Canvas canvas(2, 2);
  canvas.state.color_mask = mask;
  for (std::uint8_t operation = 0; operation < 16; ++operation) {
    canvas.renderer.clear({.color = d, .color_mask = ~0U});
    canvas.state.logic_op = operation;
    canvas.cover(to_color(s));
    CHECK(canvas.at(0, 0) == ((expected[operation] & mask) | (d & ~mask)));
  }
}

TEST_CASE("the depth, alpha and stencil tests apply each of the eight functions") {
  Canvas canvas(2, 2);
  for (int number = 0; number < 8; ++number) {
    for (const int incoming : {1, 2, 3}) {
      const auto function = static_cast<Compare>(number);
      const float level = static_cast<float>(incoming) / 4;
      FragmentState states[3];
      states[0].depth_function = states[1].alpha_function = function;
      states[1].alpha_reference = 0.5F;
      states[2].stencil = {true, function, static_cast<std::uint8_t>(incoming | 0x10), 0x0F};
      for (const FragmentState& state : states) {
        canvas.renderer.clear({everywhere, 0, ~0U, to_depth24(0.5F), 2, 0xFF});
        canvas.state = state;
        canvas.cover({1, 1, 1, level}, 2 * level - 1);
        CHECK((canvas.at(0, 0) != 0) == holds(function, incoming, 2));
      }
    }
  }
}

TEST_CASE("stencil operations saturate or wrap, and respect the write mask") {
  Canvas canvas(2, 2);
  const auto after = [&](StencilOp operation, std::uint8_t stored, std::uint8_t mask = 0xFF) {
    canvas.renderer.clear({.stencil = stored, .stencil_mask = 0xFF});
    canvas.state.stencil = {true, Compare::always, 7, 0xFF, mask, {}, {}, operation};
    canvas.cover({1, 1, 1, 1});
    canvas.renderer.finish();
    CHECK((canvas.depth_stencil.texels[0] & depth_max) == depth_max);
    return canvas.depth_stencil.texels[0] >> stencil_shift;
  };
  CHECK(after(StencilOp::incr, 255) == 255);
  CHECK(after(StencilOp::incr_wrap, 255) == 0);
  CHECK(after(StencilOp::decr, 0) == 0);
  CHECK(after(StencilOp::decr_wrap, 0) == 255);
  CHECK(after(StencilOp::replace, 0xF0) == 7);
  CHECK(after(StencilOp::invert, 0x55, 0x0F) == 0x5A);
}

TEST_CASE("a fragment that fails the alpha test writes no depth and is not counted") {
  Canvas canvas(4, 4);
  canvas.state.depth_function = Compare::less;
  canvas.state.depth_write = true;
  canvas.state.alpha_function = Compare::greater;
  canvas.state.alpha_reference = 0.5F;
  canvas.state.samples_passed = std::make_shared<std::atomic<std::uint64_t>>();
  canvas.cover({1, 0, 0, 0}, -0.5F);
  canvas.cover({0, 1, 0, 1}, 0);
  canvas.cover({0, 0, 1, 1}, 0.5F);
  CHECK(canvas.at(1, 1) == 0xFF00FF00);
  CHECK(canvas.state.samples_passed->load() == 16);
}

TEST_CASE("fog follows equations 3.31 to 3.33 and leaves alpha alone") {
  Canvas canvas(2, 2);
  const std::pair<FogMode, double> cases[] = {{FogMode::linear, (1 - 0.6) / (1 - 0.2)},
                                              {FogMode::exp, std::exp(-1.5 * 0.6)},
                                              {FogMode::exp2, std::exp(-0.9 * 0.9)}};
  for (const auto& [mode, clear] : cases) {
    canvas.state.fog = {mode, 1.5F, 0.2F, 1, {0, 1, 0, 0}};
    canvas.cover({1, 0, 0, 1}, -0.6F);
    CHECK(canvas.channel(0, 0, 0) == Approx(255 * clear).margin(0.53));
    CHECK(canvas.channel(0, 0, 1) == Approx(255 * (1 - clear)).margin(0.53));
    CHECK(canvas.channel(0, 0, 3) == 255);
  }
}

TEST_CASE("a queued copy has the picture of its moment, and the source keeps it") {
  Canvas canvas(100, 70, 3);
  Image front(100, 70);
  const Surface from{canvas.color.row(0), 100}, to{front.row(0), 100};
  canvas.cover({1, 0, 0, 1});
  canvas.renderer.queue_copy(from, to);
  canvas.state.color_mask = 0xFF00;
  canvas.state.scissor = {0, 0, 10, 10};
  canvas.cover({1, 1, 1, 1});
  CHECK(canvas.at(5, 5) == 0xFF00FFFF);
  CHECK(canvas.at(99, 69) == 0xFF0000FF);
  CHECK(front == Image(100, 70, 1, 0xFF0000FF));
}

TEST_CASE("what the caller writes to a finished target is drawn over, not lost") {
  Canvas canvas(67, 3);
  canvas.renderer.clear({.color = 1, .color_mask = ~0U});
  canvas.renderer.finish();
  canvas.color.row(2)[66] = 0x11223344;
  canvas.renderer.clear({.area = {60, 0, 67, 3}, .color = 0xFF, .color_mask = 0xFF});
  CHECK(canvas.at(66, 2) == 0x112233FF);
  CHECK(canvas.at(59, 2) == 1);
}

TEST_CASE("the portable functions agree with libm") {
  for (int step = -2000; step <= 2000; ++step) {
    const double degrees = step * 0.73, radians = degrees * std::numbers::pi / 180;
    REQUIRE(sine_cosine_of_degrees(degrees).sine == Approx(std::sin(radians)).margin(1e-13));
    REQUIRE(sine_cosine_of_degrees(degrees).cosine == Approx(std::cos(radians)).margin(1e-13));
    const double base = (step + 2001) / 997.0;
    REQUIRE(power(base, 2.4) == Approx(std::pow(base, 2.4)).epsilon(1e-13));
  }
  CHECK(sine_cosine_of_degrees(270).cosine == 0);
  CHECK(round_to_int(2.5) == 2);
  CHECK(round_to_int(std::nan("")) == 0);
  CHECK(round_to_int(1e30) == 2147483647);
}

}  // namespace
}  // namespace glreel::testing
