// Draws with four textures of 16 KiB, the first of which matters most, and prints what the driver
// says of their residency after each frame.
#include <array>
#include <cstdio>

#include "tests/apps/common/shapes.h"

using namespace app;

static std::array<GLuint, 4> textures;

static GLint accepted_width(GLsizei side) {
  GLint width = 0;
  glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
  return width;
}

static void set_up() {
  for (GLuint& texture : textures) {
    texture = new_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  }
  constexpr std::array<GLclampf, 4> priorities{1, 0.5F, 0.5F, 0.5F};
  glPrioritizeTextures(textures.size(), textures.data(), priorities.data());
  glEnable(GL_TEXTURE_2D);
  std::printf("proxies %d %d\n", accepted_width(64), accepted_width(128));
}

static void draw(int /*frame*/) {
  for (const GLuint texture : textures) {
    glBindTexture(GL_TEXTURE_2D, texture);
    glRectf(-1, -1, 1, 1);
  }
  std::array<GLboolean, 4> resident{};
  if (glAreTexturesResident(textures.size(), textures.data(), resident.data())) {
    std::puts("all resident");
  } else {
    std::printf("resident %d %d %d %d\n", resident[0], resident[1], resident[2], resident[3]);
  }
}

int main(int argc, char** argv) { return run(argc, argv, set_up, draw); }
