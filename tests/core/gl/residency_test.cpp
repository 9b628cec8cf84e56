// A limited texture memory, as a program sees it through GL.
#include "core/gl/state.h"
#include "tests/core/gl/test_gl.h"

namespace glreel::gl::test {
namespace {

using NameList = std::vector<GLuint>;

constexpr std::uint64_t tile_bytes = 4 * 4 * 4;

class LimitedGl : public TestGl {
 public:
  explicit LimitedGl(std::uint64_t budget) : TestGl(4, 4, true, {budget}) {
    (*this)(glEnable, GL_TEXTURE_2D);
  }

  // Of 4 rows, so that it costs `tiles` times tile_bytes.
  void define(GLuint name, int tiles = 1) {
    TestGl& gl = *this;
    gl(glBindTexture, GL_TEXTURE_2D, name);
    gl(glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl(glTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA8, 4 * tiles, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE,
       Texels(std::size_t{16} * tiles, 0xFF000000 + name));
  }

  void draw_with(const NameList& names) {
    for (const GLuint name : names) {
      (*this)(glBindTexture, GL_TEXTURE_2D, name);
      draw_quad();
    }
  }

  // Of the names from 0 to 5.
  NameList residents() {
    TestGl& gl = *this;
    NameList found;
    const GLint bound = integer(GL_TEXTURE_BINDING_2D);
    for (GLuint name = 0; name <= 5; ++name) {
      if (name != 0 && gl(glIsTexture, name) == 0) continue;
      GLint answer = -1;
      gl(glBindTexture, GL_TEXTURE_2D, name);
      gl(glGetTexParameteriv, GL_TEXTURE_2D, GL_TEXTURE_RESIDENT, &answer);
      if (answer != GL_FALSE) found.push_back(name);
    }
    gl(glBindTexture, GL_TEXTURE_2D, bound);
    return found;
  }

  bool accepts(GLenum proxy, int level, GLenum format, int width, int height) {
    GLint answer = -1;
    (*this)(glTexImage2D, proxy, level, format, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, 0);
    (*this)(glGetTexLevelParameteriv, proxy, level, GL_TEXTURE_WIDTH, &answer);
    return answer == width;
  }

  std::uint64_t used() { return device.state().texture_memory.used; }
};

}  // namespace

TEST_CASE("only a draw that samples a texture loads it") {
  LimitedGl gl(4 * tile_bytes);
  gl.define(1);
  gl(glClear, GL_COLOR_BUFFER_BIT);
  gl(glDisable, GL_TEXTURE_2D);
  gl.draw_quad();
  gl(glEnable, GL_TEXTURE_2D);
  gl(glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
  gl.draw_quad();
  CHECK(gl.residents().empty());

  gl(glGenerateMipmap, GL_TEXTURE_2D);
  gl.draw_quad();
  CHECK(gl.residents() == NameList{1});
  CHECK(gl.used() == 4 * (16 + 4 + 1));
}

TEST_CASE("draws from arrays load textures while rasterization is off") {
  LimitedGl gl(tile_bytes);
  gl.device.set_rasterization(false);
  CHECK_FALSE(gl.device.ignores_array_draws(0));
  gl.define(1);
  const std::array<float, 2> point{};
  gl(glEnableClientState, GL_VERTEX_ARRAY);
  gl(glVertexPointer, 2, GL_FLOAT, 0, point);
  gl(glDrawArrays, GL_POINTS, 0, 1);
  CHECK(gl.residents() == NameList{1});
}

TEST_CASE("glAreTexturesResident fills its array only if some texture is not") {
  LimitedGl gl(2 * tile_bytes);
  for (const GLuint name : {1, 2, 3}) gl.define(name);
  gl.draw_with({1, 2, 3});
  using Answers = std::array<GLboolean, 3>;
  Answers answers{9, 9, 9};
  CHECK(gl(glAreTexturesResident, 2, NameList{2, 3}, answers));
  CHECK(answers == Answers{9, 9, 9});
  for (const GLuint bad : {0, 7}) {
    CHECK_FALSE(gl(glAreTexturesResident, 2, NameList{1, bad}, answers));
    CHECK(gl.error() == GL_INVALID_VALUE);
    CHECK(answers == Answers{9, 9, 9});
  }
  CHECK_FALSE(gl(glAreTexturesResident, 3, NameList{3, 1, 2}, answers));
  CHECK(answers == Answers{1, 0, 1});
}

TEST_CASE("priorities decide what is evicted, the default texture's too") {
  LimitedGl gl(2 * tile_bytes);
  for (const GLuint name : {0, 1, 2}) gl.define(name);
  gl(glPrioritizeTextures, 2, NameList{0, 1}, std::array{0.0F, 0.5F});  // Name 0 is ignored.
  gl.draw_with({0, 1, 2});
  CHECK(gl.residents() == NameList{0, 2});

  gl.draw_with({0});
  gl(glTexParameterf, GL_TEXTURE_2D, GL_TEXTURE_PRIORITY, 0.25F);
  gl.draw_with({1});
  CHECK(gl.residents() == NameList{1, 2});
}

TEST_CASE("the textures of all units stay for their draw, and count once") {
  LimitedGl gl(2 * tile_bytes);
  for (const GLuint name : {1, 2, 3}) gl.define(name);
  gl(glPrioritizeTextures, 1, NameList{1}, std::array{0.0F});
  gl.draw_with({1, 2});
  int unit = 0;
  for (const GLuint name : {3, 1, 3}) {
    gl(glActiveTexture, GL_TEXTURE0 + unit++);
    gl(glEnable, GL_TEXTURE_2D);
    gl(glBindTexture, GL_TEXTURE_2D, name);
  }
  gl.draw_quad();
  CHECK(gl.residents() == NameList{1, 3});
}

TEST_CASE("deleting and respecifying free a texture's space, and a sub-image does not") {
  LimitedGl gl(4 * tile_bytes);
  for (const GLuint name : {1, 2, 3, 4}) gl.define(name);
  gl.draw_with({1, 2, 3, 4});
  gl(glTexSubImage2D, GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, Texels{0});
  CHECK(gl.used() == 4 * tile_bytes);
  gl(glGenerateMipmap, GL_TEXTURE_2D);
  gl(glDeleteTextures, 1, NameList{1});
  gl.define(2);
  CHECK(gl.residents() == NameList{3});
  CHECK(gl.used() == tile_bytes);
}

TEST_CASE("contexts have one memory, and a context's textures go with it") {
  LimitedGl gl(4 * tile_bytes);
  gl.define(0);
  gl.draw_with({0});
  const format::ContextId other{2};
  gl.device.apply(format::MakeCurrent{other, TestGl::window, TestGl::window}, 0);
  gl(glEnable, GL_TEXTURE_2D);
  for (const GLuint name : {0, 1}) gl.define(name);
  gl.draw_with({0, 1});
  CHECK(gl.used() == 3 * tile_bytes);
  gl.device.apply(format::DestroyContext{other}, 0);
  gl.device.apply(format::MakeCurrent{TestGl::context, TestGl::window, TestGl::window}, 0);
  CHECK(gl.used() == tile_bytes);
  CHECK(gl.residents() == NameList{0});
}

TEST_CASE("a texture that is too big draws as ever, and evicts nothing") {
  LimitedGl gl(2 * tile_bytes);
  gl.define(1);
  gl.define(2, 3);
  gl.draw_with({1, 2});
  CHECK(gl.error() == GL_NO_ERROR);
  CHECK(gl.pixel() == 0xFF000002);
  CHECK(gl.residents() == NameList{1});
}

TEST_CASE("a proxy says whether a texture could ever fit") {
  LimitedGl gl(1024);
  gl.define(1, 16);
  gl.draw_with({1});
  CHECK(gl.accepts(GL_PROXY_TEXTURE_2D, 0, GL_RGBA8, 16, 16));
  CHECK_FALSE(gl.accepts(GL_PROXY_TEXTURE_2D, 0, GL_RGBA8, 32, 16));
  CHECK(gl.accepts(GL_PROXY_TEXTURE_2D, 0, GL_LUMINANCE8, 32, 32));
  // Whole mipmaps: from 16x16, 4 * 341 bytes; from 16x8, 4 * 171; from 128x1, 4 * 255.
  CHECK_FALSE(gl.accepts(GL_PROXY_TEXTURE_2D, 1, GL_RGBA8, 8, 8));
  CHECK_FALSE(gl.accepts(GL_PROXY_TEXTURE_2D, 4, GL_RGBA8, 1, 1));
  CHECK(gl.accepts(GL_PROXY_TEXTURE_2D, 1, GL_RGBA8, 8, 4));
  CHECK(gl.accepts(GL_PROXY_TEXTURE_2D, 1, GL_RGBA8, 64, 1));
  // Six faces of 256 bytes, and of 64.
  CHECK_FALSE(gl.accepts(GL_PROXY_TEXTURE_CUBE_MAP, 0, GL_RGBA8, 8, 8));
  CHECK(gl.accepts(GL_PROXY_TEXTURE_CUBE_MAP, 0, GL_RGBA8, 4, 4));
  CHECK(gl.error() == GL_NO_ERROR);
  CHECK(gl.residents() == NameList{1});
}

}  // namespace glreel::gl::test
