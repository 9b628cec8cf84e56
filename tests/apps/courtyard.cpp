// A little of everything, and the program that `./dev demo` records: lighting, fog, mipmapped
// textures, a display list, vertex arrays, lines, points and blending.
#include <cmath>

#include "tests/apps/common/shapes.h"

using namespace app;

constexpr Color dusk{0.20F, 0.19F, 0.36F};
constexpr int orbit_points = 60;

static GLuint paving, stripes, colonnade;
static GLfloat orbit[orbit_points][3];

static GLuint new_mipmapped_texture(Color (*paint)(float s, float t)) {
  const GLuint name = new_texture(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
  Picture<64>(paint).upload();
  return name;
}

static void compile_colonnade() {
  colonnade = glGenLists(1);
  glNewList(colonnade, GL_COMPILE);
  set_color(cream);
  for (int pillar = 0; pillar < 12; ++pillar) {
    const int pair = pillar / 2;
    glPushMatrix();
    glTranslatef(pillar % 2 == 0 ? -3.6F : 3.6F, 1.6F, -1 - 3.0F * pair);
    glScalef(0.3F, 1.6F, 0.3F);
    draw_cube();
    glPopMatrix();
  }
  glEndList();
}

static void set_up() {
  paving = new_mipmapped_texture(
      [](float s, float t) { return on_light_square(s, t, 2) ? cream : teal; });
  stripes = new_mipmapped_texture(
      [](float s, float t) { return mix(coral, gold, 0.5F + 2 * sinf(6.283F * (6 * s + t))); });
  compile_colonnade();
  for (int i = 0; i < orbit_points; ++i) {
    const float angle = 6.283F * i / orbit_points;
    orbit[i][0] = 2.3F * cosf(angle);
    orbit[i][1] = 0.4F * cosf(angle);
    orbit[i][2] = 2.3F * sinf(angle);
  }

  const GLfloat fog[] = {dusk.red, dusk.green, dusk.blue, 1};
  glClearColor(dusk.red, dusk.green, dusk.blue, 1);
  glFogfv(GL_FOG_COLOR, fog);
  glFogi(GL_FOG_MODE, GL_LINEAR);
  glFogf(GL_FOG_START, 6);
  glFogf(GL_FOG_END, 24);
  glEnable(GL_FOG);
  enable_lighting();
  const GLfloat highlight[] = {0.6F, 0.6F, 0.6F, 1};
  glMaterialfv(GL_FRONT, GL_SPECULAR, highlight);
  glMaterialf(GL_FRONT, GL_SHININESS, 40);
  glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
  glEnableClientState(GL_VERTEX_ARRAY);
}

static void draw_orbit() {
  glDisable(GL_LIGHTING);
  set_color(gold);
  glVertexPointer(3, GL_FLOAT, 0, orbit);
  glDrawArrays(GL_LINE_LOOP, 0, orbit_points);
  const GLubyte beads[] = {0, 6, 12, 18, 24, 30, 36, 42, 48, 54};
  glPointSize(5);
  glDrawElements(GL_POINTS, sizeof beads, GL_UNSIGNED_BYTE, beads);
  glEnable(GL_LIGHTING);
}

static void draw_glass_ball() {
  glEnable(GL_BLEND);
  glEnable(GL_CULL_FACE);
  glColor4f(0.6F, 0.85F, 1, 0.55F);
  glScalef(0.7F, 0.7F, 0.7F);
  draw_sphere();
  glDisable(GL_CULL_FACE);
  glDisable(GL_BLEND);
}

static void draw(int frame) {
  look_from(7.5F, 12, 8);
  glTranslatef(0, -1.4F, 0);
  glCallList(colonnade);

  glEnable(GL_TEXTURE_2D);
  glColor3f(1, 1, 1);
  glBindTexture(GL_TEXTURE_2D, paving);
  glPushMatrix();
  glTranslatef(0, 0, -11);  // Fog is found at vertices, so none may lie behind the eye.
  draw_ground(15, 10);
  glPopMatrix();
  glTranslatef(0, 1.7F, 0);
  glRotatef(35 + 3 * frame, 0, 1, 0);
  glBindTexture(GL_TEXTURE_2D, stripes);
  draw_torus();
  glDisable(GL_TEXTURE_2D);

  draw_orbit();
  glTranslatef(0, -0.5F, 1.7F);
  draw_glass_ball();
}

int main(int argc, char** argv) { return run(argc, argv, set_up, draw); }
