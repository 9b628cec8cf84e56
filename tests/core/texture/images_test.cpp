// S3TC, mipmaps, completeness, and what the sampler is told.
#include <catch2/catch.hpp>
#include <cmath>
#include <random>

#include "core/texture/completeness.h"
#include "core/texture/mipmap.h"
#include "core/texture/s3tc.h"
#include "core/texture/sampled_texture.h"

namespace glreel::texture {
namespace {

using raster::Image;
using raster::Texel;
using Texels = std::vector<Texel>;

BlockTexels decoded(Compression compression, const std::vector<std::uint8_t>& block) {
  return decode_block(compression, std::as_bytes(std::span(block)).data());
}

BlockTexels round_trip(Compression compression, const BlockTexels& texels) {
  std::array<std::byte, 16> block{};
  encode_block(compression, texels, block.data());
  return decode_block(compression, block.data());
}

Texels first_texels(const BlockTexels& texels, int count) {
  return {texels.begin(), texels.begin() + count};
}

int largest_difference(const BlockTexels& a, const BlockTexels& b) {
  int largest = 0;
  for (int i = 0; i < 64; ++i) {
    const auto byte = [i](const BlockTexels& texels) -> int {
      return texels[i / 4] >> i % 4 * 8 & 0xFF;
    };
    largest = std::max(largest, std::abs(byte(a) - byte(b)));
  }
  return largest;
}

Image image_of(Extent extent, const Texels& texels) {
  Image image(extent.width, extent.height, extent.depth);
  REQUIRE(texels.size() == image.texels.size());
  image.texels = texels;
  return image;
}

Texels halved(Extent extent, const Texels& texels, GLenum format = GL_RGBA, Offset border = {}) {
  return next_level(image_of(extent, texels), *find_internal_format(format), border).texels;
}

// With a blank image at every level of every face.
TextureObject mipmapped(TextureKind kind, Extent extent, GLenum format = GL_RGBA8, int border = 0) {
  TextureObject object = make_texture_object(kind);
  for (int face = 0; face < facts(kind).faces; ++face) {
    object.edit_level(0, face) = {format, extent.width, extent.height, extent.depth, border};
    generate_mipmaps(object, face, {});
  }
  return object;
}

TEST_CASE("DXT1 has four colours, or three and black, by the order of its ends") {
  constexpr std::uint8_t codes = 0b11'10'01'00;
  CHECK(first_texels(decoded(Compression::dxt1_rgb, {0, 0xF8, 0x1F, 0, codes, 0, 0, 0}), 4) ==
        Texels{0xFF0000FF, 0xFFFF0000, 0xFF5500AA, 0xFFAA0055});
  const std::vector<std::uint8_t> three_colors{0x1F, 0, 0, 0xF8, codes, 0, 0, 0};
  CHECK(first_texels(decoded(Compression::dxt1_rgb, three_colors), 4) ==
        Texels{0xFFFF0000, 0xFF0000FF, 0xFF7F007F, 0xFF000000});
  CHECK(decoded(Compression::dxt1_rgba, three_colors)[3] == 0);
}

TEST_CASE("DXT3 has four-bit alphas, and always four colours") {
  const auto texels = decoded(Compression::dxt3, {0x10, 0xF8, 0, 0, 0, 0, 0, 0,  //
                                                  0x1F, 0, 0, 0xF8, 0b11'10'01'00, 0, 0, 0});
  CHECK(first_texels(texels, 4) == Texels{0x00FF0000, 0x110000FF, 0x88AA0055, 0xFF5500AA});
}

TEST_CASE("DXT5 has eight alphas, or six with 0 and 1, by the order of its ends") {
  const auto alphas = [](std::uint8_t first, std::uint8_t second) {
    // The codes 0 to 7, of three bits each.
    Texels texels = first_texels(decoded(Compression::dxt5, {first, second, 0x88, 0xC6, 0xFA, 0, 0,
                                                             0, 0, 0, 0, 0, 0, 0, 0, 0}),
                                 8);
    for (Texel& texel : texels) texel >>= 24;
    return texels;
  };
  CHECK(alphas(70, 0) == Texels{70, 0, 60, 50, 40, 30, 20, 10});
  CHECK(alphas(50, 100) == Texels{50, 100, 60, 70, 80, 90, 0, 255});
}

TEST_CASE("the encoder keeps any two 5-6-5 colours exactly") {
  std::mt19937 random(3);
  const auto compression =
      GENERATE(Compression::dxt1_rgb, Compression::dxt1_rgba, Compression::dxt3, Compression::dxt5);
  for (int round = 0; round < 200; ++round) {
    const unsigned ends = random();
    const auto palette = color_palette(compression, ends & 0xFFFF, ends >> 16);
    BlockTexels texels;
    for (Texel& texel : texels) texel = palette[random() % 2];
    CHECK(round_trip(compression, texels) == texels);
  }
}

TEST_CASE("the encoder follows a gradient to within half a step") {
  BlockTexels texels;
  for (Texel i = 0; i < 16; ++i) texels[i] = (40 + 6 * i) | (200 - 6 * i) << 8 | (14 * i) << 24;
  // Four colours over a range of 90, and eight alphas over one of 210.
  CHECK(largest_difference(round_trip(Compression::dxt5, texels), texels) <= 15);
  CHECK(largest_difference(round_trip(Compression::dxt3, texels), texels) <= 15);
}

TEST_CASE("DXT1 with alpha keeps which texels are transparent") {
  std::mt19937 random(4);
  for (int round = 0; round < 50; ++round) {
    BlockTexels texels;
    for (Texel& texel : texels) texel = round == 0 ? 0 : random();
    const BlockTexels result = round_trip(Compression::dxt1_rgba, texels);
    for (int i = 0; i < 16; ++i) CHECK(result[i] >> 24 == (texels[i] >> 31) * 255);
  }
}

TEST_CASE("new blocks change only their own texels, and no copy of the level") {
  Level level{GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 6, 5, 1};
  writable_texels(level);
  recompress(level, {0, 0, 6, 5});
  const Level copy = level;
  const std::uint8_t red[] = {0, 0xF8, 0, 0, 0, 0, 0, 0};
  store_blocks(level, {4, 4, 6, 5}, std::as_bytes(std::span(red)).data());

  Texels expected(30, 0xFF000000);
  CHECK(copy.image->texels == expected);
  CHECK(*copy.blocks == Blocks(32));
  expected[28] = expected[29] = 0xFF0000FF;
  CHECK(level.image->texels == expected);
  CHECK(level.blocks->at(25) == std::byte{0xF8});
}

TEST_CASE("a mipmap texel is the mean of the area under it") {
  CHECK(halved({2, 2}, {0xFF000000, 0xFF0000FF, 0x0100FF00, 0x01000002}) == Texels{0x80004040});
  CHECK(halved({1, 4}, {10, 20, 30, 50}) == Texels{15, 40});
  CHECK(halved({3}, {30, 60, 0}) == Texels{30});
  CHECK(halved({5}, {10, 20, 50, 100, 200}) == Texels{22, 130});
  CHECK(halved({2, 2, 2}, {8, 0, 0, 0, 0, 0, 0, 72}) == Texels{10});
}

TEST_CASE("a border is filtered along itself") {
  CHECK(halved({4, 4}, {1, 10, 20, 2, 30, 100, 100, 50, 40, 200, 200, 60, 3, 70, 80, 4}, GL_RGBA,
               {1, 1}) == Texels{1, 15, 2, 35, 150, 55, 3, 75, 4});
}

TEST_CASE("sRGB colours are averaged as light, and alpha as it is") {
  const auto half = static_cast<Texel>(std::lround(255 * (1.055 * std::pow(0.5, 1 / 2.4) - 0.055)));
  CHECK(halved({2}, {0xFE0000FF, 0}, GL_SRGB8_ALPHA8) == Texels{0x7F000000 | half});
  for (Texel grey = 0; grey < 256; ++grey)
    CHECK(halved({2}, {grey, grey}, GL_SRGB) == Texels{grey});
}

TEST_CASE("depths are averaged in all their bits, and stencil values are not") {
  CHECK(halved({2}, {0x05000100, 0x09000000}, GL_DEPTH24_STENCIL8) == Texels{0x05000080});
}

TEST_CASE("generated levels run from the base level to the maximum level") {
  TextureObject object = make_texture_object(TextureKind::d2);
  object.parameters.base_level = 1;
  object.parameters.max_level = 3;
  object.edit_level(1) = {GL_RGB, 21, 2, 1, 0, Shared(Image(21, 2, 1, 0xFF102030))};
  generate_mipmaps(object, 0, format::CallNumber{7});
  CHECK(object.level(2).extent() == Extent{10, 1});
  CHECK(object.level(3).image->texels == Texels(5, 0xFF102030));
  CHECK(object.level(3).last_write == format::CallNumber{7});
  CHECK(object.level(4).empty());
  CHECK(nominal_bytes(object) == 3 * (42 + 10 + 5));
}

TEST_CASE("an incomplete texture says why") {
  TextureObject object = mipmapped(TextureKind::d2, {128, 128});
  REQUIRE_FALSE(why_incomplete(object));
  std::string reason;
  SECTION("size") {
    object.edit_level(3) = {GL_RGBA8, 8, 8, 1};
    reason = "level 3 is 8x8, expected 16x16";
  }
  SECTION("missing level") {
    object.edit_level(7) = {};
    reason = "level 7 has no image";
  }
  SECTION("format") {
    object.edit_level(1).internal_format = GL_RGB8;
    reason = "level 1 is GL_RGB8, expected GL_RGBA8";
  }
  SECTION("border") {
    object.edit_level(1) = {GL_RGBA8, 66, 66, 1, 1};
    reason = "level 1 has border 1, expected 0";
  }
  SECTION("level range") {
    object.parameters.base_level = 2;
    object.parameters.max_level = 1;
    reason = "the base level, 2, is past the maximum level, 1";
  }
  CHECK(why_incomplete(object) == reason);
  CHECK_FALSE(sampled_texture(object));
  object.parameters.min_filter = GL_LINEAR;
  CHECK_FALSE(why_incomplete(object));
}

TEST_CASE("a base level with no image is incomplete with any filter") {
  TextureObject object = mipmapped(TextureKind::d1, {4});
  object.parameters.min_filter = GL_NEAREST;
  object.parameters.base_level = 2147483647;
  CHECK(why_incomplete(object) == "level 2147483647 has no image");
}

TEST_CASE("the faces of a cube map must agree") {
  TextureObject object = mipmapped(TextureKind::cube, {4, 4});
  CHECK(sampled_texture(object)->images.size() == 18);
  object.edit_level(1, 3) = {};
  CHECK(why_incomplete(object) == "level 1 of face -y has no image");
  CHECK(is_base_complete(object));
  object.edit_level(0, 4) = {GL_RGBA8, 2, 2, 1};
  CHECK(why_incomplete(object) == "level 0 of face +z is 2x2, expected 4x4");
  CHECK_FALSE(is_base_complete(object));
}

TEST_CASE("the sampler gets the levels in use and a border colour in the base format") {
  TextureObject object = mipmapped(TextureKind::d3, {10, 6, 3}, GL_LUMINANCE, 1);
  object.parameters.base_level = 1;
  object.parameters.border_color = {0.25F, 0.5F, 0.75F, 0};
  const raster::Texture texture = sampled_texture(object).value();
  REQUIRE(texture.images.size() == 3);
  CHECK(*texture.images[0] == Image(6, 4, 3, 0xFF000000));
  CHECK(extent_of(*texture.images[2]) == Extent{3, 3, 3});
  CHECK(texture.border_color == Vec4{0.25F, 0.25F, 0.25F, 1});
  CHECK(texture.min_filter == raster::Filter::nearest);
  CHECK(texture.mip_filter == raster::MipFilter::linear);
}

}  // namespace
}  // namespace glreel::texture
