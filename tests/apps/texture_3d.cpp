// A ring carved from a block of wood: a 3D texture, addressed by each point's own position.
#include <cmath>

#include "tests/apps/common/shapes.h"

using namespace app;

constexpr int block_size = 32;

static void upload_slice(int slice) {
  const float sway = 0.06F * sinf(6.0F * slice / block_size);
  const Picture<block_size> grain([&](float s, float t) {
    const float radius = hypotf(s - 0.3F + sway, t - 0.2F);
    return mix({0.58F, 0.31F, 0.14F}, {0.96F, 0.74F, 0.45F}, 0.6F + 0.6F * sinf(48 * radius));
  });
  glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, slice, block_size, block_size, 1, GL_RGBA,
                  GL_UNSIGNED_BYTE, grain.texels);
}

static void set_up() {
  new_texture(GL_TEXTURE_3D);
  glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB8, block_size, block_size, block_size, 0, GL_RGBA,
               GL_UNSIGNED_BYTE, nullptr);
  for (int slice = 0; slice < block_size; ++slice) upload_slice(slice);
  glEnable(GL_TEXTURE_3D);

  const GLfloat planes[][4] = {{0.33F, 0, 0, 0.5F}, {0, 0, 0.8F, 0.5F}, {0, 0.33F, 0, 0.5F}};
  for (int axis = 0; axis < 3; ++axis) {
    glTexGeni(GL_S + axis, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
    glTexGenfv(GL_S + axis, GL_OBJECT_PLANE, planes[axis]);
    glEnable(GL_TEXTURE_GEN_S + axis);
  }
  enable_lighting();
}

static void draw(int frame) {
  look_from(4, -35, -20 + 4 * frame);
  draw_torus();
}

int main(int argc, char** argv) { return run(argc, argv, set_up, draw); }
