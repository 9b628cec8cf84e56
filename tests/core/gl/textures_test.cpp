// Texture objects, their images and their errors.
#include "core/gl/state.h"
#include "tests/core/gl/test_gl.h"

namespace glreel::gl::test {
namespace {

constexpr Texel red_texel = 0xFF0000FF, green_texel = 0xFF00FF00, blue_texel = 0xFFFF0000;

void upload(TestGl& gl, int width, int height, const Texels& texels, int level = 0) {
  gl(glTexImage2D, GL_TEXTURE_2D, level, GL_RGBA, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
     texels);
}

GLenum reserve(TestGl& gl, GLenum target, int level, GLenum format, int width, int height,
               int border = 0) {
  gl(glTexImage2D, target, level, format, width, height, border, GL_RGBA, GL_UNSIGNED_BYTE,
     nullptr);
  return gl.error();
}

void make_solid_texture(TestGl& gl, GLuint name, Texel color) {
  gl(glBindTexture, GL_TEXTURE_2D, name);
  gl(glEnable, GL_TEXTURE_2D);
  upload(gl, 1, 1, {color});
}

GLint level_parameter(TestGl& gl, GLenum target, int level, GLenum name) {
  GLint value = -1;
  gl(glGetTexLevelParameteriv, target, level, name, &value);
  return value;
}

float object_parameter(TestGl& gl, GLenum name) {
  float value = -1;
  gl(glGetTexParameterfv, GL_TEXTURE_2D, name, &value);
  return value;
}

Texels level_texels(TestGl& gl, std::size_t count, int level = 0) {
  Texels texels(count);
  gl(glGetTexImage, GL_TEXTURE_2D, level, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  return texels;
}

Texel drawn_color(TestGl& gl) {
  gl.draw_quad();
  return gl.pixel();
}

const TextureObject& named_texture(const State& state, GLuint name) {
  const auto& textures = state.share_groups.begin()->second.textures;
  REQUIRE(textures.named(name));
  return *textures.find(textures.named(name));
}

TEST_CASE("a name becomes a texture, of one target for good, when it is first bound") {
  TestGl gl;
  GLuint name = 0;
  gl(glGenTextures, 1, &name);
  CHECK_FALSE(gl(glIsTexture, name));
  gl(glBindTexture, GL_TEXTURE_3D, name);
  CHECK(gl(glIsTexture, name));
  CHECK(gl.integer(GL_TEXTURE_BINDING_3D) == static_cast<GLint>(name));
  gl(glBindTexture, GL_TEXTURE_2D, name);
  CHECK(gl.error() == GL_INVALID_OPERATION);
  CHECK(gl.integer(GL_TEXTURE_BINDING_2D) == 0);
  CHECK_FALSE(gl(glIsTexture, 0));
}

TEST_CASE("deleting a texture puts the default one back on every unit") {
  TestGl gl;
  gl(glActiveTexture, GL_TEXTURE3);
  make_solid_texture(gl, 0, green_texel);
  make_solid_texture(gl, 7, red_texel);
  gl(glActiveTexture, GL_TEXTURE0);
  CHECK(drawn_color(gl) == red_texel);
  gl(glDeleteTextures, 2, std::array<GLuint, 2>{0, 7});
  CHECK(drawn_color(gl) == green_texel);
  gl(glBindTexture, GL_TEXTURE_2D, 7);
  CHECK(level_parameter(gl, GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH) == 0);
}

TEST_CASE("a texture deleted in one context lives on where it is bound") {
  TestGl gl;
  make_solid_texture(gl, 1, red_texel);
  CHECK(drawn_color(gl) == red_texel);
  constexpr format::ContextId other{2};
  gl.device.apply(format::CreateContext{other, TestGl::context}, 0);
  gl.device.apply(format::MakeCurrent{other, TestGl::window, TestGl::window}, 0);
  make_solid_texture(gl, 1, blue_texel);
  gl(glDeleteTextures, 1, std::array<GLuint, 1>{1});
  make_solid_texture(gl, 1, green_texel);

  gl.device.apply(format::MakeCurrent{TestGl::context, TestGl::window, TestGl::window}, 0);
  CHECK(drawn_color(gl) == blue_texel);
  gl(glBindTexture, GL_TEXTURE_2D, 1);
  CHECK(drawn_color(gl) == green_texel);
}

TEST_CASE("the attribute stack restores bindings and the parameters of bound textures") {
  TestGl gl;
  make_solid_texture(gl, 1, red_texel);
  gl(glPushAttrib, GL_TEXTURE_BIT);
  gl(glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 3);
  CHECK(drawn_color(gl) == 0xFFFFFFFF);
  make_solid_texture(gl, 2, green_texel);
  gl(glPopAttrib);
  CHECK(drawn_color(gl) == red_texel);

  gl(glPushAttrib, GL_TEXTURE_BIT);
  gl(glDeleteTextures, 1, std::array<GLuint, 1>{1});
  gl(glPopAttrib);
  CHECK(gl.integer(GL_TEXTURE_BINDING_2D) == 0);
}

TEST_CASE("an incomplete texture turns its unit off, whatever other targets are enabled") {
  TestGl gl;
  make_solid_texture(gl, 1, red_texel);
  gl(glEnable, GL_TEXTURE_1D);
  CHECK(drawn_color(gl) == red_texel);
  gl(glEnable, GL_TEXTURE_CUBE_MAP);
  CHECK(drawn_color(gl) == 0xFFFFFFFF);
}

TEST_CASE("priorities are clamped, and in unlimited memory every texture is resident") {
  TestGl gl;
  gl(glBindTexture, GL_TEXTURE_2D, 1);
  const std::array<GLuint, 2> names{1, 2};
  gl(glPrioritizeTextures, 2, names, std::array{-3.0F, 1.0F});
  CHECK(object_parameter(gl, GL_TEXTURE_PRIORITY) == 0);
  std::array<GLboolean, 2> residences{9, 9};
  CHECK(gl(glAreTexturesResident, 1, names, residences));
  CHECK(residences[0] == 9);
  CHECK(gl.error() == GL_NO_ERROR);
  CHECK_FALSE(gl(glAreTexturesResident, 2, names, residences));
  CHECK(gl.error() == GL_INVALID_VALUE);
}

TEST_CASE("a bad texture parameter is an error") {
  const auto [target, name, value, error] = GENERATE(table<GLenum, GLenum, float, GLenum>({
      {GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR_MIPMAP_LINEAR, GL_INVALID_ENUM},
      {GL_TEXTURE_2D, GL_TEXTURE_RESIDENT, 1, GL_INVALID_ENUM},
      {GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, -1, GL_INVALID_VALUE},
      {GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 0.5F, GL_INVALID_VALUE},
      {GL_TEXTURE_CUBE_MAP_POSITIVE_X, GL_TEXTURE_WRAP_S, GL_CLAMP, GL_INVALID_ENUM},
      {GL_TEXTURE_RECTANGLE, GL_TEXTURE_WRAP_S, GL_REPEAT, GL_INVALID_ENUM},
      {GL_TEXTURE_RECTANGLE, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST, GL_INVALID_ENUM},
      {GL_TEXTURE_RECTANGLE, GL_TEXTURE_BASE_LEVEL, 1, GL_INVALID_OPERATION},
  }));
  TestGl gl;
  gl(glTexParameterf, target, name, value);
  CHECK(gl.error() == error);
}

TEST_CASE("a bad texture image is an error, and leaves the level as it was") {
  TestGl gl;
  upload(gl, 1, 1, {red_texel});
  CHECK(reserve(gl, GL_TEXTURE_CUBE_MAP, 0, GL_RGB, 1, 1) == GL_INVALID_ENUM);
  CHECK(reserve(gl, GL_TEXTURE_3D, 0, GL_RGB, 1, 1) == GL_INVALID_ENUM);
  CHECK(reserve(gl, GL_TEXTURE_2D, 14, GL_RGB, 1, 1) == GL_INVALID_VALUE);
  CHECK(reserve(gl, GL_TEXTURE_2D, 0, GL_BGRA, 1, 1) == GL_INVALID_VALUE);
  CHECK(reserve(gl, GL_TEXTURE_2D, 0, GL_RGB, 8193, 1) == GL_INVALID_VALUE);
  CHECK(reserve(gl, GL_TEXTURE_2D, 1, GL_RGB, 4097, 1) == GL_INVALID_VALUE);
  CHECK(reserve(gl, GL_TEXTURE_2D, 0, GL_RGB, 1, 4, 1) == GL_INVALID_VALUE);
  CHECK(reserve(gl, GL_TEXTURE_2D, 0, GL_RGB, 6, 6, 2) == GL_INVALID_VALUE);
  CHECK(reserve(gl, GL_TEXTURE_RECTANGLE, 0, GL_RGB, 4, 4, 1) == GL_INVALID_VALUE);
  CHECK(reserve(gl, GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 0, GL_RGB, 2, 4) == GL_INVALID_VALUE);
  CHECK(reserve(gl, GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 1) == GL_INVALID_OPERATION);
  CHECK(reserve(gl, GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 6, 6, 1) ==
        GL_INVALID_OPERATION);
  CHECK(level_texels(gl, 1) == Texels{red_texel});
}

TEST_CASE("a sub-image must lie within a level that exists") {
  const auto [level, x, width, error] = GENERATE(table<int, int, int, GLenum>({
      {0, -1, 6, GL_NO_ERROR},
      {0, -2, 1, GL_INVALID_VALUE},
      {0, 4, 2, GL_INVALID_VALUE},
      {0, 0, -1, GL_INVALID_VALUE},
      {0, INT32_MAX, INT32_MAX, GL_INVALID_VALUE},
      {1, 0, 1, GL_INVALID_OPERATION},
  }));
  TestGl gl;
  reserve(gl, GL_TEXTURE_2D, 0, GL_RGB, 6, 6, 1);
  gl(glTexSubImage2D, GL_TEXTURE_2D, level, x, 0, width, 1, GL_RGBA, GL_UNSIGNED_BYTE, Texels(6));
  CHECK(gl.error() == error);
}

TEST_CASE("a proxy says whether an image would fit, with no error and no image") {
  TestGl gl;
  CHECK(reserve(gl, GL_PROXY_TEXTURE_2D, 0, GL_LUMINANCE4, 8194, 3, 1) == GL_NO_ERROR);
  CHECK(level_parameter(gl, GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH) == 8194);
  CHECK(level_parameter(gl, GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_LUMINANCE_SIZE) == 8);
  CHECK(level_parameter(gl, GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH) == 0);
  CHECK(reserve(gl, GL_PROXY_TEXTURE_2D, 0, GL_RGB, 8194, 3) == GL_NO_ERROR);
  CHECK(level_parameter(gl, GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH) == 0);
  CHECK(level_parameter(gl, GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_RED_SIZE) == 0);
}

TEST_CASE("images past the memory limits are refused") {
  TestGl gl;
  const auto reserve_3d = [&](GLuint name, int depth) {
    gl(glBindTexture, GL_TEXTURE_3D, name);
    gl(glTexImage3D, GL_TEXTURE_3D, 0, GL_RGB, 2048, 2048, depth, 0, GL_RGB, GL_FLOAT, nullptr);
    return gl.error();
  };
  CHECK(reserve_3d(1, 65) == GL_OUT_OF_MEMORY);
  for (const GLuint name : {1, 2, 3, 4, 4}) CHECK(reserve_3d(name, 64) == GL_NO_ERROR);
  CHECK(reserve_3d(5, 1) == GL_OUT_OF_MEMORY);
  CHECK_FALSE(named_texture(gl.device.state(), 1).level(0).image);
}

TEST_CASE("a level knows whether it was filled, and by which call") {
  TestGl gl;
  gl(glBindTexture, GL_TEXTURE_2D, 1);
  reserve(gl, GL_TEXTURE_2D, 0, GL_RGB, 2, 1);
  CHECK_FALSE(named_texture(gl.device.state(), 1).level(0).filled);
  gl(glTexSubImage2D, GL_TEXTURE_2D, 0, 1, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, Texels{0x00030201});
  const texture::Level level = named_texture(gl.device.state(), 1).level(0);
  CHECK(level.filled);
  CHECK(level.last_write == gl.last_call);
  CHECK(level_texels(gl, 2) == Texels{0xFF000000, 0xFF030201});
}

TEST_CASE("a change to a texture reaches neither earlier draws nor copies of the state") {
  const int side = GENERATE(1, 512);
  TestGl gl;
  make_solid_texture(gl, 1, red_texel);
  gl(glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  upload(gl, side, side, Texels(side * side, red_texel));
  const State checkpoint = gl.device.state();
  int x = 0;
  for (const Texel color : {green_texel, blue_texel, red_texel, green_texel}) {
    gl(glTexSubImage2D, GL_TEXTURE_2D, 0, 0, 0, side, side, GL_RGBA, GL_UNSIGNED_BYTE,
       Texels(side * side, color));
    gl(glViewport, x++, 0, 1, 1);
    gl.draw_quad();
  }
  CHECK(gl.pixels(0, 0, 4, 1) == Texels{green_texel, blue_texel, red_texel, green_texel});
  CHECK(named_texture(checkpoint, 1).level(0).image->texels[0] == red_texel);
}

TEST_CASE("automatic mipmaps follow the base level alone") {
  TestGl gl;
  gl(glTexParameteri, GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
  upload(gl, 4, 1, {10, 30, 50, 70});
  CHECK(level_texels(gl, 2, 1) == Texels{20, 60});
  upload(gl, 2, 1, {0, 0}, 1);
  CHECK(level_texels(gl, 1, 2) == Texels{40});
  gl(glTexSubImage2D, GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, Texels{90});
  CHECK(level_texels(gl, 1, 2) == Texels{60});
}

TEST_CASE("a copy into a texture goes through pixel transfer, and skips what is off the window") {
  TestGl gl;
  gl(glClearColor, 1, 1, 0, 1);
  gl(glClear, GL_COLOR_BUFFER_BIT);
  upload(gl, 3, 1, Texels(3, blue_texel));
  gl(glPixelTransferf, GL_RED_SCALE, 0);
  gl(glCopyTexSubImage2D, GL_TEXTURE_2D, 0, 1, 0, -1, 0, 2, 1);
  CHECK(level_texels(gl, 3) == Texels{blue_texel, blue_texel, green_texel});
}

TEST_CASE("compressed blocks are read back as given, and sampled as decoded") {
  TestGl gl;
  constexpr GLenum dxt1 = GL_COMPRESSED_RGB_S3TC_DXT1_EXT;
  const std::array<GLushort, 4> block{0x1234, 0x07E0, 0x5555, 0x5555};
  gl(glCompressedTexImage2D, GL_TEXTURE_2D, 0, dxt1, 1, 1, 0, 7, block);
  CHECK(gl.error() == GL_INVALID_VALUE);
  gl(glCompressedTexImage2D, GL_TEXTURE_2D, 0, dxt1, 1, 1, 0, 8, block);
  CHECK(level_parameter(gl, GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE) == 8);
  CHECK(level_parameter(gl, GL_TEXTURE_2D, 0, GL_TEXTURE_GREEN_SIZE) == 6);
  std::array<GLushort, 4> read{};
  gl(glGetCompressedTexImage, GL_TEXTURE_2D, 0, read);
  CHECK(read == block);
  gl(glEnable, GL_TEXTURE_2D);
  CHECK(drawn_color(gl) == green_texel);
}

TEST_CASE("an upload from a buffer object must lie within it") {
  TestGl gl;
  gl(glBindBuffer, GL_PIXEL_UNPACK_BUFFER, 1);
  gl(glBufferData, GL_PIXEL_UNPACK_BUFFER, 8, Texels{red_texel, green_texel}, GL_STREAM_DRAW);
  const auto upload_from = [&](int offset) {
    gl(glTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8_REV,
       offset);
    return gl.error();
  };
  CHECK(upload_from(4) == GL_NO_ERROR);
  CHECK(upload_from(8) == GL_INVALID_OPERATION);
  CHECK(upload_from(2) == GL_INVALID_OPERATION);
  CHECK(level_texels(gl, 1) == Texels{green_texel});
}

}  // namespace
}  // namespace glreel::gl::test
