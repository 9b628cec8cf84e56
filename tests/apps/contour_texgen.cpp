// Contour lines from a 1D texture and generated coordinates. On the left they are measured in
// object space and turn with the ring; on the right, in eye space, where they stay level.
#include "tests/apps/common/shapes.h"

using namespace app;

static void set_up() {
  Texel stripe[16];
  for (int i = 0; i < 16; ++i) stripe[i] = to_texel(i < 4 ? coral : cream);
  new_texture(GL_TEXTURE_1D);
  glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB8, 16, 0, GL_RGBA, GL_UNSIGNED_BYTE, stripe);
  glEnable(GL_TEXTURE_1D);

  const GLfloat four_lines_a_unit_of_height[] = {0, 4, 0, 0};
  glTexGenfv(GL_S, GL_OBJECT_PLANE, four_lines_a_unit_of_height);
  glTexGenfv(GL_S, GL_EYE_PLANE, four_lines_a_unit_of_height);
  glEnable(GL_TEXTURE_GEN_S);
  enable_lighting();
}

static void draw_ring(GLenum mode, float x, int frame) {
  glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, mode);
  glLoadIdentity();
  glTranslatef(x, 0, -6.2F);
  glRotatef(50 + 4 * frame, -0.7F, 0, 1);
  draw_torus();
}

static void draw(int frame) {
  draw_ring(GL_OBJECT_LINEAR, -1.5F, frame);
  draw_ring(GL_EYE_LINEAR, 1.5F, frame);
}

int main(int argc, char** argv) { return run(argc, argv, set_up, draw); }
