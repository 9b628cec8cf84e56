// Internal formats, and pixels on their way into and out of images.
#include <catch2/catch.hpp>
#include <cstring>
#include <random>
#include <vector>

#include "core/texture/pack.h"
#include "core/texture/unpack.h"

namespace glreel::texture {
namespace {

using raster::Image;
using Bytes = std::vector<std::uint8_t>;
using Texels = std::vector<raster::Texel>;

template <typename T>
Bytes bytes_of(std::initializer_list<T> values) {
  Bytes bytes(values.size() * sizeof(T));
  std::memcpy(bytes.data(), values.begin(), bytes.size());
  return bytes;
}

// Everything about a transfer but its pixels.
struct Conversion {
  GLenum format = GL_RGBA, type = GL_UNSIGNED_BYTE;
  Extent extent{1};
  format::PixelStore store{.alignment = 1};
  TransferModes modes;
  PixelMaps maps;
  BaseFormat base = BaseFormat::rgba;

  [[nodiscard]] ClientImage client() const {
    REQUIRE(check_format_and_type(format, type) == GL_NO_ERROR);
    return describe_client_image(store, format, type, 3, extent).value();
  }

  [[nodiscard]] std::size_t size() const { return client().layout.start + client().layout.size; }

  [[nodiscard]] Texels unpacked(const Bytes& bytes, raster::Texel fill = 0) const {
    REQUIRE(bytes.size() >= size());
    Image image(extent.width, extent.height, extent.depth, fill);
    unpack(client(), std::as_bytes(std::span(bytes)).data() + client().layout.start, {modes, maps},
           base, image);
    return image.texels;
  }

  [[nodiscard]] Bytes packed(const Texels& texels, bool as_texture = false) const {
    Image image(extent.width, extent.height, extent.depth);
    image.texels = texels;
    Bytes bytes(size(), 0xEE);
    std::byte* start = std::as_writable_bytes(std::span(bytes)).data() + client().layout.start;
    if (as_texture) {
      pack_texture(image, base, client(), start);
    } else {
      pack_pixels(image, {modes, maps}, client(), start);
    }
    return bytes;
  }
};

Bytes random_bytes(std::size_t count, std::mt19937& random) {
  Bytes bytes(count);
  for (auto& byte : bytes) byte = static_cast<std::uint8_t>(random());
  return bytes;
}

TEST_CASE("an image costs the bytes of the format that was asked for") {
  const auto cost = [](GLenum name, int width, int height, int depth = 1) {
    return nominal_bytes(*find_internal_format(name), width, height, depth);
  };
  CHECK(cost(GL_RGBA8, 16, 16) == 1024);
  CHECK(cost(3, 4, 4, 4) == 192);
  CHECK(cost(GL_RGB5_A1, 16, 16) == 512);
  CHECK(cost(GL_ALPHA4, 3, 1) == 2);
  CHECK(cost(GL_RGBA16, 8192, 8192, 8) == std::uint64_t{1} << 32);
  CHECK(cost(GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 5, 1) == 16);
  CHECK(cost(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 8, 8) == 64);
}

TEST_CASE("a generic compressed format stands for its base format") {
  CHECK(find_internal_format(GL_COMPRESSED_INTENSITY)->stand_in == GL_INTENSITY);
  CHECK(find_internal_format(GL_COMPRESSED_SRGB_ALPHA)->srgb);
  CHECK(find_internal_format(GL_COMPRESSED_SRGB_ALPHA)->stand_in == GL_RGBA);
  CHECK(find_internal_format(GL_BGRA) == nullptr);
  CHECK(find_internal_format(5) == nullptr);
}

TEST_CASE("texels are stored as each base format is sampled") {
  const auto [base, stored, queried] = GENERATE(table<BaseFormat, raster::Texel, Bytes>({
      {BaseFormat::alpha, 0x04000000, {0, 0, 0, 4}},
      {BaseFormat::luminance, 0xFF010101, {1, 0, 0, 255}},
      {BaseFormat::luminance_alpha, 0x04010101, {1, 0, 0, 4}},
      {BaseFormat::intensity, 0x01010101, {1, 0, 0, 255}},
      {BaseFormat::rgb, 0xFF030201, {1, 2, 3, 255}},
      {BaseFormat::rgba, 0x04030201, {1, 2, 3, 4}},
  }));
  const Conversion conversion{.base = base};
  CHECK(conversion.unpacked({1, 2, 3, 4}) == Texels{stored});
  CHECK(conversion.packed({stored}, true) == queried);
  CHECK(to_texel(reduce_to_base(base, to_color(0x04030201))) == stored);
}

TEST_CASE("formats and types that do not go together are errors") {
  CHECK(check_format_and_type(GL_INTENSITY, GL_FLOAT) == GL_INVALID_ENUM);
  CHECK(check_format_and_type(GL_RGB, GL_DOUBLE) == GL_INVALID_ENUM);
  CHECK(check_format_and_type(GL_RGB, GL_BITMAP) == GL_INVALID_ENUM);
  CHECK(check_format_and_type(GL_DEPTH_STENCIL, GL_UNSIGNED_INT) == GL_INVALID_ENUM);
  CHECK(check_format_and_type(GL_RGBA, GL_UNSIGNED_SHORT_5_6_5) == GL_INVALID_OPERATION);
  CHECK(check_format_and_type(GL_BGR, GL_UNSIGNED_SHORT_5_6_5) == GL_INVALID_OPERATION);
  CHECK(check_format_and_type(GL_RGB, GL_UNSIGNED_INT_8_8_8_8) == GL_INVALID_OPERATION);
  CHECK(check_format_and_type(GL_RGBA, GL_UNSIGNED_INT_24_8) == GL_INVALID_OPERATION);
}

TEST_CASE("each format puts its components in their channels") {
  const auto [format, texel] = GENERATE(table<GLenum, raster::Texel>({
      {GL_RED, 0xFF000001},
      {GL_GREEN, 0xFF000100},
      {GL_BLUE, 0xFF010000},
      {GL_ALPHA, 0x01000000},
      {GL_LUMINANCE, 0xFF010101},
      {GL_LUMINANCE_ALPHA, 0x02010101},
      {GL_RGB, 0xFF030201},
      {GL_BGR, 0xFF010203},
      {GL_BGRA, 0x04010203},
      {GL_ABGR_EXT, 0x01020304},
  }));
  CHECK(Conversion{format}.unpacked({1, 2, 3, 4}) == Texels{texel});
  CHECK(Conversion{format, GL_UNSIGNED_SHORT}.unpacked({1, 1, 2, 2, 3, 3, 4, 4}) == Texels{texel});
}

TEST_CASE("packed types have their fields where tables 3.9 to 3.11 draw them") {
  // Full red, no green, a blue of 1 in its field, and full alpha.
  const auto [format, type, element, blue] = GENERATE(table<GLenum, GLenum, unsigned, unsigned>({
      {GL_RGB, GL_UNSIGNED_BYTE_3_3_2, 0b111'000'01, 85},
      {GL_RGB, GL_UNSIGNED_BYTE_2_3_3_REV, 0b01'000'111, 85},
      {GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 0b11111'000000'00001, 8},
      {GL_RGB, GL_UNSIGNED_SHORT_5_6_5_REV, 0b00001'000000'11111, 8},
      {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, 0xF01F, 17},
      {GL_BGRA, GL_UNSIGNED_SHORT_4_4_4_4_REV, 0xFF01, 17},
      {GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1, 0b11111'00000'00001'1, 8},
      {GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV, 0b1'11111'00000'00001, 8},
      {GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, 0xFF0001FF, 1},
      {GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV, 0xFFFF0001, 1},
      {GL_RGBA, GL_UNSIGNED_INT_10_10_10_2, 0x3FFU << 22 | 4 << 2 | 3, 1},
      {GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, 3U << 30 | 4 << 20 | 0x3FF, 1},
  }));
  const Conversion conversion{format, type};
  Bytes bytes = bytes_of({element});
  bytes.resize(conversion.size());
  const Texels texels{0xFF0000FF | blue << 16};
  CHECK(conversion.unpacked(bytes) == texels);
  CHECK(conversion.packed(texels) == bytes);
}

TEST_CASE("signed and floating components convert as in table 2.9, and are clamped") {
  CHECK(Conversion{GL_RGBA, GL_BYTE}.unpacked(bytes_of<GLbyte>({-128, 0, 63, 127})) ==
        Texels{0xFF7F0100});
  CHECK(Conversion{GL_RGBA, GL_BYTE}.packed({0xFF7F0100}) == Bytes{0, 0, 63, 127});
  const float nan = std::numeric_limits<float>::quiet_NaN();
  CHECK(Conversion{GL_RGBA, GL_FLOAT}.unpacked(bytes_of({-1.0F, nan, 0.2F, 7.0F})) ==
        Texels{0xFF330000});
  CHECK(Conversion{GL_RED, GL_UNSIGNED_INT}.packed({0xFF}) == bytes_of({0xFFFFFFFFU}));
  CHECK(Conversion{GL_RED, GL_INT}.packed({0xFF}) == bytes_of({0x7FFFFFFF}));
}

TEST_CASE("the pixel store picks a box out of a larger image") {
  Conversion conversion{GL_RED, GL_UNSIGNED_BYTE, {2, 1, 2}};
  conversion.store = {.row_length = 3,
                      .image_height = 2,
                      .skip_pixels = 1,
                      .skip_rows = 1,
                      .skip_images = 1,
                      .alignment = 4};
  Bytes bytes(24);
  for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = i;
  const Texels texels{0xFF00000D, 0xFF00000E, 0xFF000015, 0xFF000016};
  CHECK(conversion.unpacked(bytes) == texels);

  Bytes expected(23, 0xEE);
  for (const int i : {13, 14, 21, 22}) expected[i] = i;
  CHECK(conversion.packed(texels, true) == expected);
}

TEST_CASE("swapping bytes reverses each element") {
  Conversion conversion{GL_RGBA, GL_UNSIGNED_INT_8_8_8_8_REV};
  conversion.store.swap_bytes = true;
  CHECK(conversion.unpacked({1, 2, 3, 4}) == Texels{0x01020304});
  CHECK(conversion.packed({0x01020304}) == Bytes{1, 2, 3, 4});
}

TEST_CASE("colours are scaled and biased, then mapped") {
  Conversion conversion;
  conversion.modes.red_scale = 2;
  conversion.modes.green_bias = 0.2F;
  conversion.modes.alpha_bias = -1;
  CHECK(conversion.unpacked({10, 10, 10, 10}) == Texels{0x000A3D14});
  CHECK(conversion.packed({0x0A0A0A0A}) == Bytes{20, 61, 10, 0});
  conversion.modes.map_color = true;
  conversion.maps.r_to_r = {0, 0.2F, 1};
  conversion.maps.a_to_a = {1, 0};
  CHECK(conversion.unpacked({64, 10, 10, 10}) == Texels{0xFF000033});
}

TEST_CASE("colour indices are shifted, offset, masked and looked up") {
  Conversion conversion{GL_COLOR_INDEX, GL_UNSIGNED_BYTE, {3}};
  conversion.modes.index_shift = -1;
  conversion.modes.index_offset = 1;
  conversion.maps.i_to_r = {0, 0.2F, 0.4F, 1};
  conversion.modes.red_scale = 0;  // It does not apply to indices.
  CHECK(conversion.unpacked({1, 5, 6}) == Texels{0x33, 0xFF, 0});
}

TEST_CASE("bitmaps are read from either end of a byte, after the skipped bits") {
  Conversion conversion{GL_COLOR_INDEX, GL_BITMAP, {3}};
  conversion.store.skip_pixels = 6;
  conversion.maps.i_to_r = {0, 1};
  CHECK(conversion.unpacked({0b0000'0010, 0b1000'0000}) == Texels{0xFF, 0, 0xFF});
  conversion.store.lsb_first = true;
  CHECK(conversion.unpacked({0b1000'0000, 0b0000'0001}) == Texels{0, 0xFF, 0xFF});
  conversion.format = GL_STENCIL_INDEX;
  CHECK(conversion.packed({0x01000000, 0x02000000, 0x03000000}) == Bytes{0x6E, 0xEF});
}

TEST_CASE("depth and stencil each leave the other alone") {
  Conversion conversion{
      .format = GL_DEPTH_COMPONENT, .type = GL_UNSIGNED_SHORT, .base = BaseFormat::depth_stencil};
  CHECK(conversion.unpacked({0xFF, 0xFF}, 0x12000000) == Texels{0x12FFFFFF});
  conversion.format = GL_STENCIL_INDEX;
  CHECK(conversion.unpacked({0x34, 0x12}, 0xFF123456) == Texels{0x34123456});
  conversion = {
      .format = GL_DEPTH_STENCIL, .type = GL_UNSIGNED_INT_24_8, .base = BaseFormat::depth_stencil};
  CHECK(conversion.unpacked(bytes_of({0x12345678})) == Texels{0x78123456});
  CHECK(conversion.packed({0x78123456}) == bytes_of({0x12345678}));
  conversion.modes.depth_scale = 0;
  conversion.modes.map_stencil = true;
  conversion.maps.s_to_s = {9, 1};
  CHECK(conversion.unpacked(bytes_of({0x12345678})) == Texels{0x09000000});
}

TEST_CASE("a float depth is followed by a word with the stencil value") {
  const Conversion conversion{.format = GL_DEPTH_STENCIL,
                              .type = GL_FLOAT_32_UNSIGNED_INT_24_8_REV,
                              .extent = {2},
                              .base = BaseFormat::depth_stencil};
  constexpr unsigned one = 0x3F800000;
  CHECK(conversion.unpacked(bytes_of({0U, 0xABCDEF12, one, 0x34U})) ==
        Texels{0x12000000, 0x34FFFFFF});
  CHECK(conversion.packed({0x12000000, 0x34FFFFFF}) == bytes_of({0U, 0x12U, one, 0x34U}));
}

TEST_CASE("luminance is a sum when pixels are read, and red when a texture is") {
  CHECK(Conversion{GL_LUMINANCE}.packed({0xFF030201}) == Bytes{6});
  CHECK(Conversion{GL_LUMINANCE}.packed({0xFF808080}) == Bytes{255});
  CHECK(Conversion{GL_LUMINANCE}.packed({0xFF030201}, true) == Bytes{1});
}

TEST_CASE("the fast paths agree with the general one") {
  std::mt19937 random(1);
  const GLenum format =
      GENERATE(GL_RGBA, GL_RGB, GL_BGRA, GL_BGR, GL_ALPHA, GL_LUMINANCE, GL_LUMINANCE_ALPHA);
  for (const int width : {1, 2, 7, 67}) {
    const Conversion fast{format, GL_UNSIGNED_BYTE, {width, 3}};
    Conversion general = fast;
    general.modes.red_bias = 1e-9F;  // Too little to change a byte.
    const Bytes bytes = random_bytes(fast.size(), random);
    const Texels texels = fast.unpacked(bytes);
    CHECK(texels == general.unpacked(bytes));
    CHECK(fast.packed(texels) == general.packed(texels));
  }
}

TEST_CASE("texels survive packing into any type of 8 bits or more") {
  std::mt19937 random(2);
  const GLenum type = GENERATE(GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_SHORT, GL_UNSIGNED_INT,
                               GL_INT, GL_FLOAT, GL_UNSIGNED_INT_8_8_8_8);
  for (int round = 0; round < 20; ++round) {
    const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
    const Conversion conversion{round % 2 == 0 ? GLenum{GL_BGRA} : GLenum{GL_ABGR_EXT},
                                type,
                                {1 + below(9), 1 + below(4)},
                                {.row_length = 12,
                                 .skip_pixels = below(3),
                                 .skip_rows = below(3),
                                 .alignment = 1 << below(4),
                                 .swap_bytes = below(2) == 0}};
    Texels texels(conversion.extent.width * conversion.extent.height);
    for (auto& texel : texels) texel = random();
    CHECK(conversion.unpacked(conversion.packed(texels)) == texels);
  }
}

}  // namespace
}  // namespace glreel::texture
