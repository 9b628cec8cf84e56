#include "tests/apps/common/shapes.h"

#include <cmath>

namespace app {
namespace {

constexpr float turn = 6.2831853F;

float clamped(float value) { return fminf(fmaxf(value, 0), 1); }

// Sweeps an arc of a circle of radius `tube`, centred `ring` from the z axis, around that axis.
void draw_swept_arc(float ring, float tube, float arc) {
  constexpr int steps_around = 32, steps_along = 16;
  const auto vertex = [=](int around, int along) {
    const float s = static_cast<float>(around) / steps_around;
    const float t = static_cast<float>(along) / steps_along;
    const float x = cosf(s * turn), y = sinf(s * turn);
    const float out = cosf((t - 0.5F) * arc), up = sinf((t - 0.5F) * arc);
    glTexCoord2f(s, t);
    glNormal3f(x * out, y * out, up);
    glVertex3f(x * (ring + tube * out), y * (ring + tube * out), tube * up);
  };
  for (int along = 0; along < steps_along; ++along) {
    glBegin(GL_TRIANGLE_STRIP);
    for (int around = 0; around <= steps_around; ++around) {
      vertex(around, along + 1);
      vertex(around, along);
    }
    glEnd();
  }
}

}  // namespace

void perspective(double aspect, double near, double far) {
  const double top = 0.4 * near;
  glFrustum(-top * aspect, top * aspect, -top, top, near, far);
}

void look_from(float distance, float elevation, float azimuth) {
  glTranslatef(0, 0, -distance);
  glRotatef(elevation, 1, 0, 0);
  glRotatef(-azimuth, 0, 1, 0);
}

void enable_lighting() {
  const GLfloat direction[] = {-0.4F, 0.7F, 0.8F, 0}, ambient[] = {0.3F, 0.3F, 0.35F, 1};
  const GLfloat diffuse[] = {0.8F, 0.8F, 0.75F, 1};
  glLightfv(GL_LIGHT0, GL_POSITION, direction);
  glLightfv(GL_LIGHT0, GL_DIFFUSE, diffuse);
  glLightModelfv(GL_LIGHT_MODEL_AMBIENT, ambient);
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glEnable(GL_COLOR_MATERIAL);
  glEnable(GL_NORMALIZE);
}

void draw_square(float repeats) {
  const float corners[][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
  glBegin(GL_QUADS);
  glNormal3f(0, 0, 1);
  for (const auto& [s, t] : corners) {
    glTexCoord2f(s * repeats, t * repeats);
    glVertex2f(2 * s - 1, 2 * t - 1);
  }
  glEnd();
}

void draw_ground(float size, float repeats) {
  glPushMatrix();
  glRotatef(-90, 1, 0, 0);
  glScalef(size, size, size);
  draw_square(repeats);
  glPopMatrix();
}

void draw_cube() {
  const float faces[][2] = {{0, 0}, {0, 90}, {0, 180}, {0, 270}, {90, 0}, {-90, 0}};
  for (const auto& [pitch, yaw] : faces) {
    glPushMatrix();
    glRotatef(pitch + yaw, pitch != 0, pitch == 0, 0);
    glTranslatef(0, 0, 1);
    draw_square();
    glPopMatrix();
  }
}

void draw_sphere() { draw_swept_arc(0, 1, turn / 2); }
void draw_torus() { draw_swept_arc(1, 0.4F, turn); }

void set_color(Color color) { glColor4f(color.red, color.green, color.blue, color.alpha); }

Color mix(Color from, Color to, float amount) {
  const auto between = [share = clamped(amount)](float a, float b) { return a + (b - a) * share; };
  return {between(from.red, to.red), between(from.green, to.green), between(from.blue, to.blue),
          between(from.alpha, to.alpha)};
}

bool on_light_square(float s, float t, int squares) {
  return (static_cast<int>(s * squares) + static_cast<int>(t * squares)) % 2 == 0;
}

Texel to_texel(Color color) {
  const auto byte = [](float value) { return static_cast<GLubyte>(lroundf(clamped(value) * 255)); };
  return {byte(color.red), byte(color.green), byte(color.blue), byte(color.alpha)};
}

GLuint new_texture(GLenum target, GLenum min_filter, GLenum mag_filter) {
  GLuint name = 0;
  glGenTextures(1, &name);
  glBindTexture(target, name);
  glTexParameteri(target, GL_TEXTURE_MIN_FILTER, min_filter);
  glTexParameteri(target, GL_TEXTURE_MAG_FILTER, mag_filter);
  return name;
}

}  // namespace app
