// Framebuffer objects, blits, pixel rectangles and accumulation.
#include "core/gl/state.h"
#include "tests/core/gl/test_gl.h"

namespace glreel::gl::test {
namespace {

// Texture 1, as the colour buffer of framebuffer 1.
void draw_to_texture(TestGl& gl, GLenum format, int width, int height,
                     const Texel* texels = nullptr) {
  gl(glBindTexture, GL_TEXTURE_2D, 1);
  gl(glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  gl(glTexImage2D, GL_TEXTURE_2D, 0, format, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  gl(glBindFramebufferEXT, GL_FRAMEBUFFER, 1);
  gl(glFramebufferTexture2DEXT, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
  gl(glViewport, 0, 0, width, height);
}

void attach_renderbuffer(TestGl& gl, GLenum point, GLenum format, int width, int height) {
  gl(glBindRenderbufferEXT, GL_RENDERBUFFER, point);
  gl(glRenderbufferStorageEXT, GL_RENDERBUFFER, format, width, height);
  gl(glFramebufferRenderbufferEXT, GL_FRAMEBUFFER, point, GL_RENDERBUFFER, point);
}

GLenum bound_status(TestGl& gl) { return gl(glCheckFramebufferStatusEXT, GL_FRAMEBUFFER); }

void draw_row(TestGl& gl, int x, const Texels& row) {
  gl(glWindowPos2i, x, 0);
  gl(glDrawPixels, row.size(), 1, GL_RGBA, GL_UNSIGNED_BYTE, row);
}

std::array<GLubyte, 4> stencil_row(TestGl& gl) {
  std::array<GLubyte, 4> row{};
  gl(glReadPixels, 0, 0, 4, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, row);
  return row;
}

TEST_CASE("an incomplete framebuffer says why, and refuses drawing and reading") {
  TestGl gl;
  draw_to_texture(gl, GL_RGB8, 2, 2);
  REQUIRE(bound_status(gl) == GL_FRAMEBUFFER_COMPLETE);
  GLenum expected = GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT;
  SECTION("unrenderable format") { draw_to_texture(gl, GL_LUMINANCE, 2, 2); }
  SECTION("empty image") { draw_to_texture(gl, GL_RGB8, 0, 2); }
  SECTION("colours as depths") { attach_renderbuffer(gl, GL_DEPTH_ATTACHMENT, GL_RGB8, 2, 2); }
  SECTION("deleted texture") {
    gl(glDeleteTextures, 1, std::array<GLuint, 1>{1});
    expected = GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT;
  }
  SECTION("two sizes") {
    attach_renderbuffer(gl, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT, 2, 3);
    expected = GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT;
  }
  SECTION("two formats") {
    attach_renderbuffer(gl, GL_COLOR_ATTACHMENT1, GL_RGBA8, 2, 2);
    expected = GL_FRAMEBUFFER_INCOMPLETE_FORMATS_EXT;
  }
  CHECK(bound_status(gl) == expected);
  CHECK(gl.error() == GL_NO_ERROR);
  gl(glClear, GL_COLOR_BUFFER_BIT);
  CHECK(gl.error() == GL_INVALID_FRAMEBUFFER_OPERATION);
  gl.pixel();
  CHECK(gl.error() == GL_INVALID_FRAMEBUFFER_OPERATION);
}

TEST_CASE("a framebuffer with only a depth buffer is drawn to, but has no colours to read") {
  TestGl gl;
  gl(glBindFramebufferEXT, GL_FRAMEBUFFER, 1);
  attach_renderbuffer(gl, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 2, 2);
  gl(glClear, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  float depth = 0;
  gl(glReadPixels, 1, 1, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
  CHECK(depth == 1);
  CHECK(gl.error() == GL_NO_ERROR);
  gl.pixel();
  CHECK(gl.error() == GL_INVALID_OPERATION);
}

TEST_CASE("the front buffer is read as the latest swap left it") {
  TestGl gl;
  gl.draw_quad();
  gl.device.apply(format::Swap{TestGl::window}, 0);
  gl(glReadBuffer, GL_FRONT);
  CHECK(gl.pixel() == 0xFFFFFFFF);
}

TEST_CASE("a replay draws to attachments of mixed sizes, and reports formats that it cannot") {
  TestGl gl(4, 4, /*live=*/false);
  draw_to_texture(gl, GL_RGBA8, 2, 1);
  attach_renderbuffer(gl, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT, 1, 3);
  gl.draw_quad();
  CHECK(gl.device.draw_framebuffer().color->texels == Texels{0xFFFFFFFF, 0});
  CHECK(gl.device.unsupported().empty());
  draw_to_texture(gl, GL_ALPHA8, 2, 1);
  gl(glClear, GL_COLOR_BUFFER_BIT);
  CHECK(gl.device.unsupported().contains(glClear));
}

TEST_CASE("what is drawn to a texture is sampled, with an alpha of 1 if it has none") {
  TestGl gl;
  draw_to_texture(gl, GL_RGB, 1, 1);
  for (const Texel color : {0x00000011, 0x00002200}) {
    gl(glBindFramebufferEXT, GL_FRAMEBUFFER, 1);
    gl(glDisable, GL_TEXTURE_2D);
    gl(glColor4ubv, &color);
    gl.draw_quad();
    gl(glBindFramebufferEXT, GL_FRAMEBUFFER, 0);
    gl(glEnable, GL_TEXTURE_2D);
    gl(glColor4f, 1, 1, 1, 1);
    gl.draw_quad();
    CHECK(gl.pixel() == (color | 0xFF000000));
  }
}

TEST_CASE("drawing to a level is a write to it, and spares its border") {
  TestGl gl;
  draw_to_texture(gl, GL_RGBA, 1, 1);
  gl(glTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA, 3, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  gl(glClearColor, 1, 0, 0, 0);
  gl(glClear, GL_COLOR_BUFFER_BIT);
  gl(glClear, GL_COLOR_BUFFER_BIT);
  const auto& textures = gl.device.state().share_groups.begin()->second.textures;
  const texture::Level& level = textures.find(textures.named(1))->level(0);
  CHECK(level.filled);
  CHECK(level.last_write == gl.last_call);
  CHECK(level.image->texels == Texels{0, 0, 0, 0, 0xFF, 0, 0, 0, 0});
}

TEST_CASE("a draw that samples its own target sees it as it was before that draw") {
  TestGl gl;
  draw_to_texture(gl, GL_RGBA, 4, 1, Texels{1, 2, 3, 4}.data());
  gl(glEnable, GL_TEXTURE_2D);
  gl(glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  gl(glMatrixMode, GL_TEXTURE);
  gl(glTranslatef, -0.25, 0, 0);
  gl.draw_quad();
  gl.draw_quad();
  CHECK(gl.pixels(0, 0, 4, 1) == Texels{3, 4, 1, 2});
}

TEST_CASE("each framebuffer has its own draw buffer, of its own kind") {
  TestGl gl;
  gl(glDrawBuffer, GL_COLOR_ATTACHMENT0);
  CHECK(gl.error() == GL_INVALID_OPERATION);
  gl(glDrawBuffer, GL_FRONT_AND_BACK);
  draw_to_texture(gl, GL_RGBA, 1, 1);
  CHECK(gl.integer(GL_DRAW_BUFFER) == GL_COLOR_ATTACHMENT0);
  CHECK(gl.integer(GL_DEPTH_BITS) == 0);
  gl(glDrawBuffer, GL_BACK);
  CHECK(gl.error() == GL_INVALID_OPERATION);
  gl(glDeleteFramebuffersEXT, 1, std::array<GLuint, 1>{1});
  gl.draw_quad();
  CHECK(gl.pixel() == 0xFFFFFFFF);
  gl(glReadBuffer, GL_FRONT);
  CHECK(gl.pixel() == 0xFFFFFFFF);
}

TEST_CASE("a blit scales, mirrors, filters and clips") {
  const auto [ends, filter, expected] = GENERATE(table<std::array<int, 4>, GLenum, Texels>({
      {{0, 2, 0, 4}, GL_NEAREST, {0, 0, 100, 100}},
      {{0, 4, 4, 0}, GL_NEAREST, {40, 200, 100, 0}},
      {{0, 3, 1, 4}, GL_NEAREST, {0, 0, 100, 200}},
      {{2, 6, 0, 4}, GL_NEAREST, {200, 40, 200, 40}},
      {{0, 2, 0, 4}, GL_LINEAR, {0, 25, 75, 125}},
      {{INT32_MIN, INT32_MAX, INT32_MIN, INT32_MAX}, GL_LINEAR, {0, 100, 200, 40}},
  }));
  TestGl gl;
  draw_row(gl, 0, {0, 100, 200, 40});
  gl(glBlitFramebufferEXT, ends[0], 0, ends[1], 1, ends[2], 0, ends[3], 1, GL_COLOR_BUFFER_BIT,
     filter);
  CHECK(gl.pixels(0, 0, 4, 1) == expected);
}

TEST_CASE("stencil pixels are written with zoom, scissor and mask, and no test") {
  TestGl gl;
  gl(glEnable, GL_STENCIL_TEST);
  gl(glStencilFunc, GL_NEVER, 0, 0);
  gl(glStencilMask, 0x0F);
  gl(glEnable, GL_SCISSOR_TEST);
  gl(glScissor, 1, 0, 3, 1);
  gl(glPixelZoom, -2, 1);
  gl(glWindowPos2i, 4, 0);
  gl(glDrawPixels, 2, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, std::array<GLubyte, 2>{0x31, 0x42});
  CHECK(stencil_row(gl) == std::array<GLubyte, 4>{0, 2, 1, 1});
}

TEST_CASE("copied pixels keep their places when the source is clipped") {
  TestGl gl;
  draw_row(gl, 0, {1, 2, 3, 4});
  gl(glWindowPos2i, 1, 0);
  gl(glCopyPixels, -1, 0, 3, 1, GL_COLOR);
  CHECK(gl.pixels(-1, 0, 6, 1) == Texels{0, 1, 2, 1, 2, 0});
}

TEST_CASE("a bitmap draws its ones about its origin, and moves the raster position") {
  TestGl gl;
  gl(glWindowPos2f, 1.5, 0);
  const std::array<GLubyte, 1> bits{0b1010'0000};
  gl(glBitmap, 3, 1, 1, 0, 3, 0, bits);
  gl(glBitmap, 1, 1, 1, 0, 0, 0, bits);
  CHECK(gl.pixels(0, 0, 4, 1) == Texels{0xFFFFFFFF, 0, 0xFFFFFFFF, 0xFFFFFFFF});
}

TEST_CASE("a replay reads pixels into a buffer object, and never into the program") {
  TestGl gl(4, 4, /*live=*/false);
  gl.draw_quad();
  CHECK(gl.pixel() == 0);
  gl(glBindBuffer, GL_PIXEL_PACK_BUFFER, 1);
  gl(glBufferData, GL_PIXEL_PACK_BUFFER, 2, nullptr, GL_STREAM_READ);
  gl(glReadPixels, 0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, 1);
  const auto& buffers = gl.device.state().share_groups.begin()->second.buffers;
  CHECK(*buffers.find(buffers.named(1))->store == Bytes{std::byte{0}, std::byte{0xFF}});
}

TEST_CASE("pixel maps convert by type, and stay when the pixel modes are popped") {
  TestGl gl;
  gl(glPushAttrib, GL_PIXEL_MODE_BIT);
  gl(glPixelTransferi, GL_INDEX_SHIFT, 3);
  const std::array<GLushort, 3> entries{0, 0x3333, 0xFFFF};
  gl(glPixelMapusv, GL_PIXEL_MAP_I_TO_R, 3, entries);
  CHECK(gl.error() == GL_INVALID_VALUE);
  gl(glPixelMapusv, GL_PIXEL_MAP_R_TO_R, 3, entries);
  gl(glPopAttrib);
  CHECK(gl.integer(GL_INDEX_SHIFT) == 0);
  CHECK(gl.integer(GL_PIXEL_MAP_R_TO_R_SIZE) == 3);
  std::array<float, 3> reals{};
  gl(glGetPixelMapfv, GL_PIXEL_MAP_R_TO_R, reals);
  CHECK(reals == std::array{0.0F, 0.2F, 1.0F});
  std::array<GLushort, 3> shorts{};
  gl(glGetPixelMapusv, GL_PIXEL_MAP_R_TO_R, shorts);
  CHECK(shorts == entries);
}

TEST_CASE("the accumulation buffer sums, scales and returns colours") {
  TestGl gl;
  draw_row(gl, 0, {0x00640064});
  gl(glAccum, GL_LOAD, 0.5);
  draw_row(gl, 0, {0x0000C828});
  gl(glAccum, GL_ACCUM, 0.25);
  gl(glAccum, GL_MULT, 2);
  gl(glAccum, GL_ADD, 0.2);
  gl(glColorMask, true, true, false, true);
  gl(glAccum, GL_RETURN, 1);
  CHECK(gl.pixel() == (171 | 151 << 8 | 51U << 24));

  draw_to_texture(gl, GL_RGBA, 1, 1);
  gl(glAccum, GL_RETURN, 1);
  CHECK(gl.error() == GL_INVALID_OPERATION);
}

}  // namespace
}  // namespace glreel::gl::test
