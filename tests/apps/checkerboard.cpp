// The smallest textured program: one image on two squares. On the slanted one, perspective
// correction keeps the lines straight.
#include "tests/apps/common/shapes.h"

using namespace app;

static void set_up() {
  new_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
  Picture<8>([](float s, float t) { return on_light_square(s, t, 8) ? cream : coral; }).upload();
  glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
  glEnable(GL_TEXTURE_2D);
}

static void draw(int frame) {
  glTranslatef(-1.2F, 0, -4.8F);
  draw_square();
  glTranslatef(2.4F, 0, 0);
  glRotatef(35 + 3 * frame, 0, 1, 0);
  draw_square();
}

int main(int argc, char** argv) { return run(argc, argv, set_up, draw); }
