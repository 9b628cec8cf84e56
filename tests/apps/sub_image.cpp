// glTexSubImage2D: each frame stamps one more disc into a texture and leaves the rest as it was.
#include <cmath>

#include "tests/apps/common/shapes.h"

using namespace app;

constexpr int stamp_size = 16, stamps_across = 4;

static void set_up() {
  new_texture(GL_TEXTURE_2D, GL_LINEAR, GL_NEAREST);
  Picture<stamp_size * stamps_across>([](float s, float t) {
    return on_light_square(s, t, stamps_across) ? teal : navy;
  }).upload();
  glEnable(GL_TEXTURE_2D);
}

static void draw(int frame) {
  const Color ink = mix(gold, coral, frame % 3 / 2.0F);
  const Picture<stamp_size> stamp(
      [&](float s, float t) { return hypotf(s - 0.5F, t - 0.5F) < 0.4F ? ink : cream; });
  const int cell = frame * 7 % (stamps_across * stamps_across);
  glTexSubImage2D(GL_TEXTURE_2D, 0, cell % stamps_across * stamp_size,
                  cell / stamps_across * stamp_size, stamp_size, stamp_size, GL_RGBA,
                  GL_UNSIGNED_BYTE, stamp.texels);
  look_from(3.1F, -15, 20);
  draw_square();
}

int main(int argc, char** argv) { return run(argc, argv, set_up, draw); }
