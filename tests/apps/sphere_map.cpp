// A chrome ring. GL_SPHERE_MAP looks each reflection up in a picture of a mirrored ball.
#include <cmath>

#include "tests/apps/common/shapes.h"

using namespace app;

static Color mirrored_ball(float s, float t) {
  const Color ground = mix(navy, coral, (t - 0.1F) * 2.5F);
  const Color sky = mix(cream, teal, (t - 0.5F) * 3);
  const float sun = 1.6F - 14 * hypotf(s - 0.3F, t - 0.75F);
  return mix(t < 0.5F ? ground : sky, {1, 1, 1}, sun);
}

static void set_up() {
  new_texture(GL_TEXTURE_2D);
  Picture<64>(mirrored_ball).upload();
  glEnable(GL_TEXTURE_2D);
  glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
  glTexGeni(GL_T, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
  glEnable(GL_TEXTURE_GEN_S);
  glEnable(GL_TEXTURE_GEN_T);
}

static void draw(int frame) {
  look_from(4, -35, 20 + 4 * frame);
  draw_torus();
}

int main(int argc, char** argv) { return run(argc, argv, set_up, draw); }
