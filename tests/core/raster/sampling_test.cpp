#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>

#include "tests/core/raster/canvas.h"

namespace glreel::testing {
namespace {

using namespace raster;

void bind_replacing(Canvas& canvas, const Texture& texture) {
  TextureUnit& unit = canvas.state.units[0];
  unit.texture = std::make_shared<Texture>(texture);
  unit.rgb.sources[0] = unit.alpha.sources[0] = Source::texture0;
}

// Section 3.8.7.
double wrapped(double s, Wrap wrap, int size) {
  const double edge = 0.5 / size, fraction = s - std::floor(s);
  switch (wrap) {
    case Wrap::repeat: return fraction;
    case Wrap::clamp: return std::clamp(s, 0.0, 1.0);
    case Wrap::clamp_to_edge: return std::clamp(s, edge, 1 - edge);
    case Wrap::clamp_to_border: return std::clamp(s, -edge, 1 + edge);
    default:
      return std::clamp(std::fmod(std::floor(s), 2) == 0 ? fraction : 1 - fraction, edge, 1 - edge);
  }
}

// Section 3.8.8, for the red channel of one level.
double filtered(const Texture& texture, int dimensions, const Vec4& at) {
  const Image& image = *texture.images[0];
  const int stored[] = {image.width, image.height, image.depth};
  double sum = 0;
  for (int corner = 0; corner < 1 << dimensions; ++corner) {
    double weight = 1;
    int index[3] = {};
    bool outside = false;
    for (int axis = 0; axis < dimensions; ++axis) {
      const int size = stored[axis] - 2 * texture.border, second = corner >> axis & 1;
      const Wrap wrap = texture.wrap[axis];
      const bool linear = texture.mag_filter == Filter::linear;
      const double u = wrapped(at[axis], wrap, size) * size - (linear ? 0.5 : 0);
      const double fraction = linear ? u - std::floor(u) : 0;
      int i = static_cast<int>(std::floor(u)) + second;
      if (wrap == Wrap::repeat) i = (i + size) % size;
      if (!linear && wrap == Wrap::clamp) i = std::min(i, size - 1);
      weight *= second != 0 ? fraction : 1 - fraction;
      index[axis] = i + texture.border;
      outside |= index[axis] < 0 || index[axis] >= stored[axis];
    }
    sum += weight * (outside ? 255.0 * texture.border_color[0]
                             : image.row(index[1], index[2])[index[0]] & 0xFF);
  }
  return sum;
}

// Level i is a flat 30 * i in red.
Texture ramp_of_levels(MipFilter mip_filter) {
  Texture texture{.mip_filter = mip_filter};
  for (int level = 0; level < 7; ++level) {
    texture.images.push_back(std::make_shared<Image>(64 >> level, 64 >> level, 1, 30 * level));
  }
  return texture;
}

double red_at_scale(Canvas& canvas, const Texture& texture, float across, float up) {
  bind_replacing(canvas, texture);
  const float unit = static_cast<float>(canvas.color.width) / 64;
  canvas.cover({}, 0, {0, 0, 0, 1}, {across * unit, up * unit, 0, 1});
  return canvas.channel(1, 2, 0);
}

TEST_CASE("every wrap mode filters as the specification's formulas do, with and without borders") {
  Dice dice(2);
  Canvas canvas(2, 2);
  for (int round = 0; round < 6000; ++round) {
    const int dimensions = 1 + dice.below(3), border = dice.below(2);
    const Filter filter = dice.up_to(Filter::linear);
    Texture texture{.kind = static_cast<TextureKind>(dimensions - 1),
                    .border = border,
                    .mag_filter = filter,
                    .min_filter = filter,
                    .border_color = glreel::to_color(to_texel(dice.color()))};
    int sizes[3] = {1, 1, 1};
    Vec4 at{0, 0, 0, 1};
    for (int axis = 0; axis < dimensions; ++axis) {
      const int size = 1 + dice.below(6);
      sizes[axis] = size + 2 * border;
      texture.wrap[axis] = dice.up_to(Wrap::mirrored_repeat);
      // On the sampler's grid of positions, but never between two texels.
      at[axis] = static_cast<float>(2 * dice.below(512 * size) + 1 - 384 * size) / 256 /
                 static_cast<float>(size);
    }
    texture.images = {std::make_shared<Image>(dice.image(sizes[0], sizes[1], sizes[2]))};
    bind_replacing(canvas, texture);
    canvas.cover({}, 0, at, at);
    CAPTURE(round);
    REQUIRE(canvas.channel(0, 1, 0) == Approx(filtered(texture, dimensions, at)).margin(0.55));
  }
}

TEST_CASE("the level of detail is the logarithm of the scale, biased and then clamped") {
  Canvas canvas(8, 8);
  Texture texture = ramp_of_levels(MipFilter::linear);
  for (const float scale : {0.5F, 1.0F, 1.3F, 2.0F, 5.0F, 11.0F, 64.0F, 300.0F}) {
    const double level = std::clamp(std::log2(scale), 0.0F, 6.0F);
    CHECK(red_at_scale(canvas, texture, scale, scale / 3) == Approx(30 * level).margin(0.6));
    CHECK(red_at_scale(canvas, ramp_of_levels(MipFilter::nearest), 0.1F, scale) ==
          30 * (std::ceil(level + 0.5) - 1));
  }
  texture.lod_bias = 1;
  canvas.state.units[0].lod_bias = 0.5F;
  CHECK(red_at_scale(canvas, texture, 2, 2) == 75);
  texture.min_lod = 2;
  texture.max_lod = 3;
  CHECK(red_at_scale(canvas, texture, 0.1F, 0.1F) == 60);
  CHECK(red_at_scale(canvas, texture, 32, 32) == 90);
}

TEST_CASE("a linear magnification filter lasts to 0.5 before a nearest mipmap filter") {
  Canvas canvas(8, 8);
  Texture texture = ramp_of_levels(MipFilter::linear);
  texture.min_filter = Filter::nearest;
  CHECK(red_at_scale(canvas, texture, 1.3F, 1) == 0);
  CHECK(red_at_scale(canvas, texture, 1.5F, 1) == Approx(30 * std::log2(1.5)).margin(0.6));
}

TEST_CASE("anisotropy picks the level by the short side of the footprint, up to its limit") {
  Canvas canvas(8, 8);
  Texture texture = ramp_of_levels(MipFilter::linear);
  texture.max_anisotropy = 4;
  texture.sampled_levels = std::make_shared<std::atomic<std::uint32_t>>();
  CHECK(red_at_scale(canvas, texture, 8, 2) == 30);
  CHECK(red_at_scale(canvas, texture, 2, 32) == 90);
  CHECK(texture.sampled_levels->load() == 0b1010);
}

TEST_CASE("a direction picks the cube face and the place on it of table 3.19") {
  Texture texture{.kind = TextureKind::cube, .mag_filter = Filter::nearest};
  for (Texel face = 0; face < 6; ++face) {
    Image image(2, 2);
    image.texels = {10 * face, 10 * face + 1, 10 * face + 2, 10 * face + 3};
    texture.images.push_back(std::make_shared<Image>(image));
  }
  Canvas canvas(2, 2);
  bind_replacing(canvas, texture);
  // Each points to where s is high and t is low.
  const Vec4 directions[] = {{2, 1, -1, 1}, {-2, 1, 1, 1}, {1, 2, -1, 1},
                             {1, -2, 1, 1}, {1, 1, 2, 1},  {-1, 1, -2, 1}};
  for (int face = 0; face < 6; ++face) {
    canvas.cover({}, 0, directions[face], directions[face]);
    CHECK(canvas.channel(0, 0, 0) == 10 * face + 1);
  }
}

TEST_CASE("sRGB texels are decoded, and depth texels compared, before they are filtered") {
  Canvas canvas(2, 2);
  Image pair(2, 1);
  const Vec4 middle{0.5F, 0.5F, 0.5F, 1};
  pair.texels = {0x80000000, 0x80000080};
  bind_replacing(canvas,
                 {.texel_kind = TexelKind::srgb, .images = {std::make_shared<Image>(pair)}});
  canvas.cover({}, 0, middle, middle);
  CHECK(canvas.channel(0, 0, 0) ==
        Approx(255 * std::pow((128 / 255.0 + 0.055) / 1.055, 2.4) / 2).margin(0.53));
  CHECK(canvas.channel(0, 0, 3) == 0x80);

  pair.texels = {to_depth24(0.49F), to_depth24(0.6F)};
  bind_replacing(canvas, {.texel_kind = TexelKind::depth,
                          .images = {std::make_shared<Image>(pair)},
                          .compare = true,
                          .depth_mode = DepthMode::alpha});
  canvas.cover({}, 0, middle, middle);
  CHECK(canvas.channel(0, 0, 0) == 0);
  CHECK(canvas.channel(0, 0, 3) == Approx(127.5).margin(0.5));
}

}  // namespace
}  // namespace glreel::testing
