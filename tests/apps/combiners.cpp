// Six combiner functions on the same inputs: a normal map of a dome, and the primary colour. From
// the top left: modulate, add, add signed, subtract, interpolate, and dot3, which takes the colour
// as the direction of a light.
#include <cmath>

#include "tests/apps/common/shapes.h"

using namespace app;

static Color dome_normal(float s, float t) {
  const float x = 2.3F * (s - 0.5F), y = 2.3F * (t - 0.5F), z_squared = 1 - x * x - y * y;
  if (z_squared < 0) return {0.5F, 0.5F, 1, 0};
  return {0.5F + x / 2, 0.5F + y / 2, 0.5F + sqrtf(z_squared) / 2, 1};
}

static void set_up() {
  new_texture(GL_TEXTURE_2D);
  Picture<64>(dome_normal).upload();
  glEnable(GL_TEXTURE_2D);
  glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
  glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_RGB, GL_TEXTURE);
  glTexEnvi(GL_TEXTURE_ENV, GL_SRC1_RGB, GL_PRIMARY_COLOR);
  glTexEnvi(GL_TEXTURE_ENV, GL_SRC2_RGB, GL_TEXTURE);  // Only interpolation has a third argument.
  glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND2_RGB, GL_SRC_ALPHA);
}

static void draw(int frame) {
  const GLenum functions[2][3] = {{GL_MODULATE, GL_ADD, GL_ADD_SIGNED},
                                  {GL_SUBTRACT, GL_INTERPOLATE, GL_DOT3_RGB}};
  const float angle = 2.4F + 0.2F * frame;
  glColor3f(0.5F + 0.4F * cosf(angle), 0.5F + 0.4F * sinf(angle), 0.8F);
  for (int row = 0; row < 2; ++row) {
    for (int column = 0; column < 3; ++column) {
      glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, functions[row][column]);
      glLoadIdentity();
      glTranslatef(2.2F * (column - 1), 1.1F - 2.2F * row, -6.5F);
      draw_square();
    }
  }
}

int main(int argc, char** argv) { return run(argc, argv, set_up, draw); }
