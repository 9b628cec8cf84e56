// A ball that reflects a room with six coloured walls: a cube map and GL_REFLECTION_MAP. The
// texture matrix turns the room.
#include "tests/apps/common/shapes.h"

using namespace app;

static void set_up() {
  new_texture(GL_TEXTURE_CUBE_MAP);
  const Color walls[] = {coral, teal, cream, navy, gold, violet};  // +x, -x, +y, -y, +z, -z
  for (int face = 0; face < 6; ++face) {
    Picture<32>([&](float s, float t) {
      return mix(walls[face], {0, 0, 0}, on_light_square(s, t, 4) ? 0 : 0.2F);
    }).upload(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face);
  }
  glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  glEnable(GL_TEXTURE_CUBE_MAP);
  for (int axis = 0; axis < 3; ++axis) {
    glTexGeni(GL_S + axis, GL_TEXTURE_GEN_MODE, GL_REFLECTION_MAP);
    glEnable(GL_TEXTURE_GEN_S + axis);
  }
}

static void draw(int frame) {
  glMatrixMode(GL_TEXTURE);
  glLoadIdentity();
  glRotatef(25 + 4 * frame, 0.3F, 1, 0);
  glMatrixMode(GL_MODELVIEW);
  look_from(3, 90, 0);
  draw_sphere();
}

int main(int argc, char** argv) { return run(argc, argv, set_up, draw); }
