// A spiral of point sprites: one vertex each, textured across, smaller with distance, and added
// to what lies behind.
#include <cmath>

#include "tests/apps/common/shapes.h"

using namespace app;

static Color spark(float s, float t) {
  const float x = fabsf(2 * s - 1), y = fabsf(2 * t - 1);
  return {1, 1, 1, 1.5F * (1 - hypotf(x, y)) - 1.6F * sqrtf(x * y)};
}

static void set_up() {
  new_texture(GL_TEXTURE_2D);
  Picture<32>(spark).upload();
  glEnable(GL_TEXTURE_2D);
  glEnable(GL_POINT_SPRITE);
  glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);

  const GLfloat shrink_with_distance[] = {0, 0, 0.06F};
  glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, shrink_with_distance);
  glPointSize(26);
  glDisable(GL_DEPTH_TEST);
  glEnable(GL_BLEND);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE);
}

static void draw(int frame) {
  constexpr int sparks = 90;
  look_from(4.6F, 38, 4 * frame);
  glBegin(GL_POINTS);
  for (int i = 0; i < sparks; ++i) {
    const float out = (i + 1.0F) / sparks, angle = i % 3 * 2.094F + 5 * out;
    set_color(mix(gold, i % 3 == 0 ? coral : teal, 1.4F * out));
    glVertex3f(1.9F * out * cosf(angle), 0.2F, 1.9F * out * sinf(angle));
  }
  glEnd();
}

int main(int argc, char** argv) { return run(argc, argv, set_up, draw); }
