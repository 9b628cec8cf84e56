// Cameras, shapes and texture images that the sample programs share. Every shape has normals, and
// coordinates for texture unit 0.
#pragma once

#include "tests/apps/common/window.h"

namespace app {

// Multiplies the current matrix by a projection whose field of view is 44 degrees high.
void perspective(double aspect, double near, double far);
// Multiplies it by a view of the origin from `distance` away. The angles are in degrees.
void look_from(float distance, float elevation, float azimuth);
// A white light over the viewer's shoulder, with glColor as the material.
void enable_lighting();

// From -1 to 1 in x and y, with the texture repeated `repeats` times each way.
void draw_square(float repeats = 1);
// The same in x and z, from -size to size.
void draw_ground(float size, float repeats);
void draw_cube();    // From -1 to 1.
void draw_sphere();  // Of radius 1.
void draw_torus();   // Around the z axis, of outer radius 1.4.

struct Color {
  float red, green, blue, alpha = 1;
};

inline constexpr Color cream{0.96F, 0.92F, 0.82F}, coral{0.93F, 0.38F, 0.30F},
    gold{0.98F, 0.76F, 0.25F}, teal{0.13F, 0.60F, 0.60F}, navy{0.14F, 0.22F, 0.42F},
    violet{0.56F, 0.38F, 0.80F};

void set_color(Color color);
Color mix(Color from, Color to, float amount);  // The amount is clamped to [0, 1].
// Whether (s, t) is on a light square of a board with `squares` squares each way.
bool on_light_square(float s, float t, int squares);

struct Texel {
  GLubyte red, green, blue, alpha;
};
Texel to_texel(Color color);

// A square RGBA image, whose colours `paint(s, t)` gives at the centre of each texel.
template <int size>
struct Picture {
  template <typename Paint>
  explicit Picture(Paint paint) {
    for (int row = 0; row < size; ++row) {
      for (int column = 0; column < size; ++column) {
        texels[row][column] = to_texel(paint((column + 0.5F) / size, (row + 0.5F) / size));
      }
    }
  }

  void upload(GLenum target = GL_TEXTURE_2D, int level = 0) const {
    glTexImage2D(target, level, GL_RGBA8, size, size, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  }

  Texel texels[size][size];
};

// Generates a texture object, binds it and sets its filters.
GLuint new_texture(GLenum target, GLenum min_filter = GL_LINEAR, GLenum mag_filter = GL_LINEAR);

}  // namespace app
