// A light map on a brick wall. Unit 0 repeats the bricks, and unit 1 multiplies them by a pool of
// light that has its own coordinates.
#include <cmath>

#include "tests/apps/common/shapes.h"

using namespace app;

static Color bricks(float s, float t) {
  const float along = fmodf(t < 0.5F ? s : s + 0.5F, 1);
  const bool mortar = along < 0.06F || fmodf(t, 0.5F) < 0.06F;
  return mortar ? cream : mix(coral, gold, along * 0.4F);
}

static void set_up() {
  new_texture(GL_TEXTURE_2D);
  Picture<32>(bricks).upload();
  glEnable(GL_TEXTURE_2D);

  glActiveTexture(GL_TEXTURE1);
  new_texture(GL_TEXTURE_2D);
  Picture<16>([](float s, float t) {
    return mix({1, 1, 0.9F}, navy, 3.2F * hypotf(s - 0.5F, t - 0.5F) - 0.4F);
  }).upload();
  glEnable(GL_TEXTURE_2D);
}

static void draw(int frame) {
  const float corners[][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
  look_from(3.4F, 0, 22);
  glBegin(GL_QUADS);
  for (const auto& [s, t] : corners) {
    glMultiTexCoord2f(GL_TEXTURE0, 5 * s, 5 * t);
    glMultiTexCoord2f(GL_TEXTURE1, s - 0.03F * frame, t);
    glVertex2f(2.8F * s - 1.5F, 2 * t - 1);
  }
  glEnd();
}

int main(int argc, char** argv) { return run(argc, argv, set_up, draw); }
