#include <catch2/catch.hpp>
#include <limits>

#include "core/raster/probe.h"
#include "tests/core/raster/canvas.h"

namespace glreel::testing {
namespace {

using namespace raster;
using namespace geometry;

std::shared_ptr<Texture> any_texture(Dice& dice) {
  auto texture = std::make_shared<Texture>(
      Texture{.kind = dice.one_in(2) ? TextureKind::d2 : dice.up_to(TextureKind::rectangle),
              .texel_kind = dice.one_in(2) ? TexelKind::color : dice.up_to(TexelKind::depth),
              .border = dice.one_in(5) ? 1 : 0,
              .mag_filter = dice.up_to(Filter::linear),
              .min_filter = dice.up_to(Filter::linear),
              .mip_filter = dice.up_to(MipFilter::linear),
              .border_color = dice.color(),
              .max_anisotropy = dice.one_in(4) ? 8.0F : 1.0F});
  const TextureKind kind = texture->kind;
  const int last_size = texture->mip_filter == MipFilter::none ? 12 : 1;
  for (Wrap& wrap : texture->wrap) wrap = dice.up_to(Wrap::mirrored_repeat);
  for (int size = 12; size >= last_size; size /= 2) {
    const int stored = size + 2 * texture->border;
    for (int face = 0; face < (kind == TextureKind::cube ? 6 : 1); ++face) {
      texture->images.push_back(std::make_shared<Image>(dice.image(
          stored, kind == TextureKind::d1 ? 1 : stored, kind == TextureKind::d3 ? stored : 1)));
    }
  }
  texture->compare = texture->texel_kind == TexelKind::depth && dice.one_in(2);
  return texture;
}

FragmentState any_fragment_state(Dice& dice) {
  FragmentState state;
  for (int i = 0, count = dice.below(3); i < count; ++i) {
    TextureUnit& unit = state.units[i];
    unit.texture = any_texture(dice);
    unit.constant = dice.color();
    unit.rgb = {dice.up_to(CombineFunction::dot3_rgba),
                {texture_source(i), dice.up_to(Source::texture0), dice.up_to(Source::constant)},
                {Operand::color, dice.up_to(Operand::one_minus_alpha)}};
    unit.alpha = {CombineFunction::modulate, {texture_source(i)}};
  }
  state.color_sum = dice.one_in(4);
  state.fog = {dice.up_to(FogMode::exp2), 0.7F, 0, 4, dice.color()};
  if (dice.one_in(4)) state.scissor = {dice.below(50), dice.below(50), 131, 90};
  if (dice.one_in(4)) state.alpha_function = Compare::greater;
  state.alpha_reference = 0.2F;
  state.stencil = {dice.one_in(4),    Compare::gequal, 3, 3, 0xFF, {},
                   StencilOp::invert, StencilOp::incr};
  state.depth_function = dice.up_to(Compare::always);
  state.depth_write = dice.one_in(2);
  state.blend_rgb = state.blend_alpha = {BlendEquation::add, BlendFactor::src_alpha,
                                         BlendFactor::one_minus_src_alpha};
  state.offset_factor = 1;
  return state;
}

void any_vertex_state(Dice& dice, Canvas& canvas) {
  Lighting& lighting = canvas.lighting;
  lighting = {.enabled = dice.one_in(2),
              .light_count = 1,
              .local_viewer = dice.one_in(2),
              .two_sided = dice.one_in(2),
              .separate_specular = dice.one_in(2)};
  lighting.lights[0] = {dice.color(),
                        dice.color(),
                        dice.color(),
                        dice.color(),
                        {0, 0, -1},
                        2,
                        dice.one_in(2) ? 180.0F : 70.0F,
                        {1, dice.between(0, 1), 0}};
  lighting.materials.fill({dice.color(), dice.color(), dice.color(), {}, 9});
  PrimitiveState& primitives = canvas.primitives;
  primitives.clip_plane_count = dice.below(2);
  primitives.clip_planes[0] = {1, 0.3F, 0.2F, 0.7F};
  primitives.flat_shading = dice.one_in(4);
  primitives.point = {dice.between(0, 9), 0, 64, {1, 0.1F, 0}, dice.one_in(2), dice.one_in(2)};
  primitives.line = {dice.between(0, 5), dice.one_in(2), std::uint16_t{0xFF37}, 2};
  primitives.polygon = {.smooth = dice.one_in(8), .offset = {true, true, dice.one_in(2)}};
  if (dice.one_in(4)) primitives.polygon.back_mode = dice.up_to(PolygonMode::line);
  canvas.tex_coord_unit.modes[0] = dice.up_to(TexGen::normal_map);
  canvas.tex_coord_unit.coord_replace = true;
}

// Mostly ordinary, with the values that break renderers mixed in.
Vec4 any_vector(Dice& dice, float low_z, float high_z) {
  using Limits = std::numeric_limits<float>;
  const float hostile[] = {Limits::quiet_NaN(), Limits::infinity(), -1e30F, 1e9F, 1e-42F, 0};
  Vec4 result{dice.between(-2, 2), dice.between(-2, 2), dice.between(low_z, high_z), 1};
  if (dice.one_in(25)) result[dice.below(4)] = hostile[dice.below(6)];
  return result;
}

std::pair<Image, Image> random_picture(std::uint64_t seed, unsigned threads,
                                       Probe* probe = nullptr) {
  Dice dice(seed);
  Canvas canvas(150, 101, threads);
  canvas.renderer.set_probe(probe);
  canvas.transform.projection = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1.2F, -1, 0, 0, -1.1F, 0};
  for (int draw = 0; draw < 40; ++draw) {
    canvas.state = any_fragment_state(dice);
    any_vertex_state(dice, canvas);
    std::vector<TestVertex> vertices(1 + dice.below(20));
    for (TestVertex& vertex : vertices) {
      vertex = {any_vector(dice, -5, 0.5F), dice.color(), any_vector(dice, -1, 1),
                any_vector(dice, -1, 1)};
    }
    canvas.draw(dice.up_to(Mode::polygon), vertices);
  }
  canvas.renderer.finish();
  return {canvas.color, canvas.depth_stencil};
}

TEST_CASE("random drawing gives the same bits for every thread count and SIMD target") {
  const std::vector<std::string> targets = simd_targets();
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    REQUIRE(select_simd_target(targets.front()));
    const auto expected = random_picture(seed, 1);
    REQUIRE(expected.first != Image(150, 101));
    for (const std::string& target : targets) {
      CAPTURE(seed, target);
      REQUIRE(select_simd_target(target));
      REQUIRE((random_picture(seed, seed % 2 == 0 ? 2 : 5) == expected));
    }
  }
  select_simd_target(targets.front());
  CHECK_FALSE(select_simd_target("MMX"));
}

TEST_CASE("random drawing gives the same bits without the fast paths") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    allow_fast_paths(false);
    const auto general = random_picture(seed, 1);
    allow_fast_paths(true);
    REQUIRE((random_picture(seed, 1) == general));
  }
}

void check_texels_add_up(const UnitReport& unit) {
  for (int i = 0; i < 4; ++i) {
    float sum = 0;
    for (const TexelReport& texel : unit.texels) sum += texel.weight * texel.value[i];
    REQUIRE(sum == Approx(unit.filtered[i]).margin(5e-4));
  }
}

TEST_CASE("a probe changes no bit, and its fragments lead from the empty pixel to the final one") {
  std::size_t units_seen = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Probe probe{.x = 60 + static_cast<int>(seed % 40), .y = 47, .survey_width = 150};
    probe.survey.resize(150 * 101);
    const auto picture = random_picture(seed, 2, &probe);
    REQUIRE((picture == random_picture(seed, 1)));

    PixelValues values{0, depth_max, 0};
    for (const FragmentReport& fragment : probe.fragments) {
      REQUIRE(fragment.before == values);
      if (fragment.fate != Fate::written) REQUIRE(fragment.after.color == values.color);
      values = fragment.after;
      for (const UnitReport& unit : fragment.units) check_texels_add_up(unit);
      units_seen += fragment.units.size();
    }
    REQUIRE(values.color == picture.first.row(probe.y)[probe.x]);
    REQUIRE(probe.survey[probe.y * 150 + probe.x].fragments == probe.fragments.size());
  }
  CHECK(units_seen > 100);
}

TEST_CASE("a probe names the test that rejected a fragment") {
  FragmentState states[5];
  states[0].scissor = {1, 1, 2, 2};
  states[1].polygon_stipple.emplace();
  states[2].alpha_function = Compare::never;
  states[3].stencil = {true, Compare::never};
  states[4].stencil.enabled = true;
  states[3].depth_function = states[4].depth_function = Compare::never;
  Canvas canvas(2, 2);
  Probe probe{.x = 1, .y = 0};
  canvas.renderer.set_probe(&probe);
  canvas.renderer.clear({.color = 5, .color_mask = ~0U});
  for (const FragmentState& state : states) {
    ++probe.draw;
    canvas.state = state;
    canvas.cover({1, 1, 1, 1});
  }
  canvas.renderer.set_probe(nullptr);
  const Fate fates[] = {Fate::cleared,    Fate::scissor_test, Fate::stipple,
                        Fate::alpha_test, Fate::stencil_test, Fate::depth_test};
  REQUIRE(probe.fragments.size() == 6);
  for (std::size_t i = 0; i < 6; ++i) {
    CHECK(probe.fragments[i].draw == i);
    CHECK(probe.fragments[i].fate == fates[i]);
    CHECK(probe.fragments[i].after.color == 5);
  }
}

}  // namespace
}  // namespace glreel::testing
