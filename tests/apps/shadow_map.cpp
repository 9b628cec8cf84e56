// A shadow map. The scene's depth, as the light sees it, is copied into a texture. That texture is
// then projected on the scene, and compared with each point's own depth from the light.
#include "tests/apps/common/shapes.h"

using namespace app;

constexpr int map_size = 128;

static void multiply_by_light_projection() { perspective(1, 4, 14); }
static void multiply_by_light_view() { look_from(7, 60, -50); }

static void draw_ring(int frame) {
  glPushMatrix();
  glTranslatef(0, 1.3F, 0);
  glRotatef(-65 + 4 * frame, 1, 0, 0.3F);
  set_color(coral);
  draw_torus();
  glPopMatrix();
}

static void set_up() {
  new_texture(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
  // The comparison gives 1 in light and 0 in shadow, which chooses between colour and shade.
  glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
  glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_INTERPOLATE);
  glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_RGB, GL_PRIMARY_COLOR);
  glTexEnvi(GL_TEXTURE_ENV, GL_SRC1_RGB, GL_CONSTANT);
  glTexEnvi(GL_TEXTURE_ENV, GL_SRC2_RGB, GL_TEXTURE);
  glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND2_RGB, GL_SRC_COLOR);
  const GLfloat shade[] = {0.2F, 0.17F, 0.27F, 1};
  glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, shade);

  glMatrixMode(GL_TEXTURE);  // From the world to the light's view, and from [-1, 1] to [0, 1].
  glTranslatef(0.5F, 0.5F, 0.5F);
  glScalef(0.5F, 0.5F, 0.5F);
  multiply_by_light_projection();
  multiply_by_light_view();
  glMatrixMode(GL_MODELVIEW);
  enable_lighting();
}

static void render_shadow_map(int frame) {
  glPushAttrib(GL_ENABLE_BIT | GL_VIEWPORT_BIT);
  glViewport(0, 0, map_size, map_size);
  glDisable(GL_TEXTURE_2D);
  glEnable(GL_POLYGON_OFFSET_FILL);  // Keeps a lit surface from shadowing itself.
  glPolygonOffset(3, 4);
  glMatrixMode(GL_PROJECTION);
  glPushMatrix();
  glLoadIdentity();
  multiply_by_light_projection();
  glMatrixMode(GL_MODELVIEW);
  multiply_by_light_view();
  draw_ring(frame);
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, 0, 0, map_size, map_size, 0);
  glMatrixMode(GL_PROJECTION);
  glPopMatrix();
  glMatrixMode(GL_MODELVIEW);
  glPopAttrib();
}

// Eye planes pass through the inverse of the modelview matrix, so these give world coordinates.
static void generate_world_coordinates() {
  const GLfloat identity[4][4] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
  for (int axis = 0; axis < 4; ++axis) {
    glTexGenfv(GL_S + axis, GL_EYE_PLANE, identity[axis]);
    glEnable(GL_TEXTURE_GEN_S + axis);
  }
}

static void draw(int frame) {
  render_shadow_map(frame);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glLoadIdentity();
  look_from(7.5F, 32, 10);
  glTranslatef(0, -0.4F, 0);
  generate_world_coordinates();
  glEnable(GL_TEXTURE_2D);
  draw_ring(frame);
  set_color(cream);
  draw_ground(2.6F, 1);
}

int main(int argc, char** argv) { return run(argc, argv, set_up, draw); }
