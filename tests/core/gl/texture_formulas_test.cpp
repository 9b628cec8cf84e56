// Texture borders, texture functions and combiners, against the formulas of OpenGL 2.1.
#include <algorithm>
#include <cmath>
#include <random>

#include "core/raster/numeric.h"
#include "tests/core/gl/test_gl.h"

namespace glreel::gl::test {
namespace {

// Whether each channel is within `steps` of 255 of the expected colour, once that is clamped.
bool is_near(Texel actual, const Vec4& expected, float steps) {
  for (int c = 0; c < 4; ++c) {
    const float wanted = 255 * std::clamp(expected[c], 0.0F, 1.0F);
    if (std::abs(255 * to_color(actual)[c] - wanted) <= steps) continue;
    UNSCOPED_INFO("channel " << c << " is " << 255 * to_color(actual)[c] << ", expected "
                             << wanted);
    return false;
  }
  return true;
}

void enable_one_texel(TestGl& gl, int unit, GLenum format, const Vec4& color) {
  gl(glActiveTexture, GL_TEXTURE0 + unit);
  gl(glBindTexture, GL_TEXTURE_2D, unit + 1);
  gl(glTexImage2D, GL_TEXTURE_2D, 0, format, 1, 1, 0, GL_RGBA, GL_FLOAT, color);
  gl(glEnable, GL_TEXTURE_2D);
}

// Tables 3.22 and 3.23, with f for the fragment, s for the texture and k for the constant.
float texture_function(GLenum mode, GLenum format, int c, const Vec4& f, const Vec4& texel,
                       const Vec4& k) {
  const bool is_rgb = format == GL_RGB || format == GL_RGBA;
  const bool lacks_it = c < 3 ? format == GL_ALPHA : format == GL_LUMINANCE || format == GL_RGB;
  if (lacks_it) return f[c];
  const float s = texel[(c < 3 ? is_rgb : format != GL_INTENSITY) ? c : 0];
  if (mode == GL_REPLACE) return s;
  if (mode == GL_DECAL) {
    if (c == 3 || !is_rgb) return f[c];
    return format == GL_RGB ? s : f[c] * (1 - texel[3]) + s * texel[3];
  }
  if (mode == GL_MODULATE || (c == 3 && format != GL_INTENSITY)) return f[c] * s;
  return mode == GL_ADD ? f[c] + s : f[c] * (1 - s) + k[c] * s;
}

TEST_CASE("each texture function follows the tables for each base format") {
  const GLenum mode = GENERATE(GL_REPLACE, GL_MODULATE, GL_DECAL, GL_BLEND, GL_ADD);
  const GLenum format =
      GENERATE(GL_ALPHA, GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_INTENSITY, GL_RGB, GL_RGBA);
  const Vec4 fragment = to_color(0xB03070D0), texel = to_color(0x60E09040),
             constant = to_color(0x20A0F010);
  TestGl gl;
  enable_one_texel(gl, 0, format, texel);
  gl(glTexEnvi, GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, mode);
  gl(glTexEnvfv, GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, constant);
  gl(glColor4fv, fragment);
  gl.draw_quad();

  Vec4 expected;
  for (int c = 0; c < 4; ++c)
    expected[c] = texture_function(mode, format, c, fragment, texel, constant);
  CAPTURE(mode, format);
  CHECK(is_near(gl.pixel(), expected, 1.5F));
}

// One half of GL_COMBINE, with the colours that its sources stand for.
struct CombineCase {
  GLenum function;
  std::array<Vec4, 3> sources;
  std::array<GLenum, 3> operands;
  float scale;

  // Tables 3.25 and 3.26.
  [[nodiscard]] float argument(int n, int c) const {
    const float value = sources[n][operands[n] >= GL_SRC_ALPHA ? 3 : c];
    const bool is_inverted =
        operands[n] == GL_ONE_MINUS_SRC_COLOR || operands[n] == GL_ONE_MINUS_SRC_ALPHA;
    return is_inverted ? 1 - value : value;
  }

  // Table 3.24.
  [[nodiscard]] float unscaled(int c) const {
    const float a = argument(0, c), b = argument(1, c), t = argument(2, c);
    if (function == GL_REPLACE) return a;
    if (function == GL_MODULATE) return a * b;
    if (function == GL_ADD) return a + b;
    if (function == GL_ADD_SIGNED) return a + b - 0.5F;
    if (function == GL_INTERPOLATE) return a * t + b * (1 - t);
    if (function == GL_SUBTRACT) return a - b;
    float dot = 0;
    for (int i = 0; i < 3; ++i) dot += 4 * (argument(0, i) - 0.5F) * (argument(1, i) - 0.5F);
    return dot;
  }
};

using CombineSources = std::vector<std::pair<GLenum, Vec4>>;

CombineCase set_random_combiner(TestGl& gl, std::mt19937& random, bool is_alpha,
                                const CombineSources& sources) {
  constexpr GLenum functions[] = {GL_REPLACE,     GL_MODULATE, GL_ADD,      GL_ADD_SIGNED,
                                  GL_INTERPOLATE, GL_SUBTRACT, GL_DOT3_RGB, GL_DOT3_RGBA};
  CombineCase made{.function = functions[random() % (is_alpha ? 6 : 8)],
                   .scale = static_cast<float>(1 << random() % 3)};
  gl(glTexEnvi, GL_TEXTURE_ENV, is_alpha ? GL_COMBINE_ALPHA : GL_COMBINE_RGB, made.function);
  gl(glTexEnvf, GL_TEXTURE_ENV, is_alpha ? GL_ALPHA_SCALE : GL_RGB_SCALE, made.scale);
  for (int n = 0; n < 3; ++n) {
    const auto& [source, color] = sources[random() % sources.size()];
    made.sources[n] = color;
    made.operands[n] = GL_ONE_MINUS_SRC_ALPHA - random() % (is_alpha ? 2 : 4);
    gl(glTexEnvi, GL_TEXTURE_ENV, (is_alpha ? GL_SRC0_ALPHA : GL_SRC0_RGB) + n, source);
    gl(glTexEnvi, GL_TEXTURE_ENV, (is_alpha ? GL_OPERAND0_ALPHA : GL_OPERAND0_RGB) + n,
       made.operands[n]);
  }
  return made;
}

TEST_CASE("combiners follow the tables for any function, sources, operands and scale") {
  std::mt19937 random(5);
  TestGl gl;
  for (int round = 0; round < 500; ++round) {
    const Vec4 primary = to_color(random()), first = to_color(random()),
               second = to_color(random()), constant = to_color(random());
    gl(glColor4fv, primary);
    enable_one_texel(gl, 0, GL_RGBA, first);
    gl(glTexEnvi, GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    enable_one_texel(gl, 5, GL_RGBA, second);
    gl(glTexEnvi, GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    gl(glTexEnvfv, GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, constant);
    const CombineSources sources{{GL_PRIMARY_COLOR, primary}, {GL_PREVIOUS, first},
                                 {GL_TEXTURE0, first},        {GL_TEXTURE, second},
                                 {GL_TEXTURE5, second},       {GL_CONSTANT, constant}};
    const CombineCase rgb = set_random_combiner(gl, random, false, sources);
    const CombineCase alpha = set_random_combiner(gl, random, true, sources);
    gl.draw_quad();

    Vec4 expected;
    for (int c = 0; c < 4; ++c) {
      const CombineCase& half = c < 3 || rgb.function == GL_DOT3_RGBA ? rgb : alpha;
      expected[c] = half.scale * half.unscaled(c);
    }
    CAPTURE(round, rgb.function, alpha.function);
    CHECK(is_near(gl.pixel(), expected, 1 + std::max(rgb.scale, alpha.scale)));
  }
  CHECK(gl.error() == GL_NO_ERROR);
}

TEST_CASE("a unit that reads a unit without a texture is skipped, but lends its texel") {
  TestGl gl;
  gl(glColor4f, 1, 0, 0, 1);
  enable_one_texel(gl, 0, GL_RGBA, {0, 1, 0, 1});
  gl(glTexEnvi, GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
  gl(glTexEnvi, GL_TEXTURE_ENV, GL_SRC1_ALPHA, GL_TEXTURE7);
  gl.draw_quad();
  CHECK(gl.pixel() == 0xFF0000FF);

  enable_one_texel(gl, 1, GL_RGBA, {0, 0, 1, 1});
  gl(glTexEnvi, GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
  gl(glTexEnvi, GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_ADD);
  gl(glTexEnvi, GL_TEXTURE_ENV, GL_SRC0_RGB, GL_TEXTURE0);
  gl(glTexEnvi, GL_TEXTURE_ENV, GL_SRC2_RGB, GL_TEXTURE7);  // GL_ADD does not use it.
  gl.draw_quad();
  CHECK(gl.pixel() == 0xFF00FFFF);
}

TEST_CASE("a bad environment value is an error, and is not kept") {
  const auto [name, value, error] = GENERATE(table<GLenum, GLint, GLenum>({
      {GL_TEXTURE_ENV_MODE, GL_SUBTRACT, GL_INVALID_ENUM},
      {GL_COMBINE_ALPHA, GL_DOT3_RGBA, GL_INVALID_ENUM},
      {GL_SRC2_RGB, GL_TEXTURE8, GL_INVALID_ENUM},
      {GL_OPERAND1_ALPHA, GL_SRC_COLOR, GL_INVALID_ENUM},
      {GL_RGB_SCALE, 3, GL_INVALID_VALUE},
  }));
  TestGl gl;
  GLint before = 0, after = -1;
  gl(glGetTexEnviv, GL_TEXTURE_ENV, name, &before);
  gl(glTexEnvi, GL_TEXTURE_ENV, name, value);
  CHECK(gl.error() == error);
  gl(glGetTexEnviv, GL_TEXTURE_ENV, name, &after);
  CHECK(after == before);
}

// Sections 3.8.7 and 3.8.8 along one axis: texels, counted from the border, and their weights.
std::vector<std::pair<int, float>> bordered_taps(float s, int size, GLenum wrap, GLenum filter) {
  const float half = 0.5F / static_cast<float>(size);
  if (wrap == GL_REPEAT) s -= std::floor(s);
  if (wrap == GL_MIRRORED_REPEAT) s = 1 - std::abs(s - 2 * std::floor(s / 2) - 1);
  if (wrap == GL_CLAMP) s = std::clamp(s, 0.0F, 1.0F);
  if (wrap == GL_CLAMP_TO_EDGE || wrap == GL_MIRRORED_REPEAT) s = std::clamp(s, half, 1 - half);
  if (wrap == GL_CLAMP_TO_BORDER) s = std::clamp(s, -half, 1 + half);
  const float u = s * static_cast<float>(size) - (filter == GL_LINEAR ? 0.5F : 0);
  const int i = static_cast<int>(std::floor(u));
  if (filter == GL_NEAREST) return {{(s == 1 ? size - 1 : i) + 1, 1}};
  const auto index = [&](int at) {
    return (wrap == GL_REPEAT ? (at + size) % size : std::min(at, size)) + 1;
  };
  const float share = u - std::floor(u);
  return {{index(i), 1 - share}, {index(i + 1), share}};
}

TEST_CASE("a texture's border is sampled as each wrap mode and filter says") {
  const int dimensions = GENERATE(1, 2, 3);
  const GLenum wrap =
      GENERATE(GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER);
  const GLenum filter = GENERATE(GL_NEAREST, GL_LINEAR);
  const GLenum target = std::array{GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D}[dimensions - 1];
  constexpr int size = 4, side = size + 2;
  std::mt19937 random(6);
  Texels texels(side * side * side);
  for (Texel& texel : texels) texel = random();
  TestGl gl;
  gl(glTexImage1D, GL_TEXTURE_1D, 0, GL_RGBA, side, 1, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  gl(glTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA, side, side, 1, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  gl(glTexImage3D, GL_TEXTURE_3D, 0, GL_RGBA, side, side, side, 1, GL_RGBA, GL_UNSIGNED_BYTE,
     texels);
  for (const GLenum name : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R})
    gl(glTexParameteri, target, name, wrap);
  for (const GLenum name : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER})
    gl(glTexParameteri, target, name, filter);
  gl(glEnable, target);

  for (int round = 0; round < 40; ++round) {
    Vec3 at;
    std::array<std::vector<std::pair<int, float>>, 3> taps;
    for (int axis = 0; axis < 3; ++axis) {
      at[axis] =
          static_cast<float>(2 * (random() % 32) + 1) / 32 - 0.5F;  // Never between two texels.
      taps[axis] = axis < dimensions ? bordered_taps(at[axis], size, wrap, filter)
                                     : std::vector{std::pair{0, 1.0F}};
    }
    gl(glTexCoord3fv, at);
    gl(glRectf, -1, -1, 1, 1);

    Vec4 expected{};
    for (const auto& [k, z_weight] : taps[2]) {
      for (const auto& [j, y_weight] : taps[1]) {
        for (const auto& [i, x_weight] : taps[0]) {
          const Vec4 color = to_color(texels[(k * side + j) * side + i]);
          for (int c = 0; c < 4; ++c) expected[c] += color[c] * x_weight * y_weight * z_weight;
        }
      }
    }
    CAPTURE(dimensions, wrap, filter, at);
    CHECK(is_near(gl.pixel(), expected, 2));
  }
}

}  // namespace
}  // namespace glreel::gl::test
