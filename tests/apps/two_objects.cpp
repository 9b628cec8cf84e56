// Two texture objects, bound in turn. Each keeps its own image and its own filters.
#include <cmath>

#include "tests/apps/common/shapes.h"

using namespace app;

static GLuint tiles, rings;

static void set_up() {
  tiles = new_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
  Picture<4>([](float s, float t) { return on_light_square(s, t, 4) ? cream : teal; }).upload();
  rings = new_texture(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
  Picture<32>([](float s, float t) {
    return mix(coral, gold, 0.5F + sinf(36 * hypotf(s - 0.5F, t - 0.5F)));
  }).upload();
  glEnable(GL_TEXTURE_2D);
  enable_lighting();
}

static void draw_box(GLuint texture, float x, float angle) {
  glBindTexture(GL_TEXTURE_2D, texture);
  glLoadIdentity();
  glTranslatef(x, 0, 0);
  look_from(7, 25, angle);
  draw_cube();
}

static void draw(int frame) {
  draw_box(tiles, -1.7F, 25 + 3 * frame);
  draw_box(rings, 1.7F, -25 - 3 * frame);
}

int main(int argc, char** argv) { return run(argc, argv, set_up, draw); }
