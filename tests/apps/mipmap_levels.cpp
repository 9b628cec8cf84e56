// Each mipmap level has its own colour, so the ground shows which one is sampled. The left half
// takes the nearest level, and the right half blends the nearest two.
#include "tests/apps/common/shapes.h"

using namespace app;

template <int size>
static void upload_level(int level, Color color) {
  Picture<size>([&](float s, float t) {
    return mix(color, navy, size > 1 && on_light_square(s, t, 2) ? 0.25F : 0);
  }).upload(GL_TEXTURE_2D, level);
}

static void set_up() {
  new_texture(GL_TEXTURE_2D);
  upload_level<32>(0, cream);
  upload_level<16>(1, gold);
  upload_level<8>(2, coral);
  upload_level<4>(3, violet);
  upload_level<2>(4, teal);
  upload_level<1>(5, navy);
  glEnable(GL_TEXTURE_2D);
}

static void draw_half(float x, GLenum min_filter) {
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, min_filter);
  glPushMatrix();
  glTranslatef(x, 0, -14);
  draw_ground(20, 32);
  glPopMatrix();
}

static void draw(int frame) {
  look_from(3, 17, 0);
  glTranslatef(0, -0.3F, frame % 25 * 0.05F);
  draw_half(-20.02F, GL_LINEAR_MIPMAP_NEAREST);
  draw_half(20.02F, GL_LINEAR_MIPMAP_LINEAR);
}

int main(int argc, char** argv) { return run(argc, argv, set_up, draw); }
