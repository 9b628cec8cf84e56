// Vertices from the program, from arrays, from display lists and from evaluators.
#include <array>
#include <random>

#include "core/gl/observer.h"
#include "core/gl/state.h"
#include "tests/core/gl/test_gl.h"

namespace glreel::gl::test {
namespace {

constexpr Texel red_point = 0xFF0000FF, green_point = 0xFF00FF00, white_point = 0xFFFFFFFF;

// A window of one row, in which vertex (x, 0) is the centre of pixel x.
struct PointRow : TestGl {
  static constexpr int width = 16;

  explicit PointRow(bool live = true) : TestGl(width, 1, live) {
    (*this)(glOrtho, -0.5, width - 0.5, -1, 1, -1, 1);
  }

  void points(int first, int count) {
    for (int x = first; x < first + count; ++x) (*this)(glVertex2i, x, 0);
  }

  Texels row(int count) {
    const auto image = device.image(window, DrawableBuffer::back);
    return {image->row(0), image->row(0) + count};
  }
};

struct DrawCauses : Observer {
  std::vector<Cause> causes;
  void draw(const Cause& cause, const Context& /*context*/, const Draw& /*draw*/) override {
    causes.push_back(cause);
  }
};

TEST_CASE("merged primitives keep the colours and materials that they were given") {
  PointRow gl;
  const bool is_lit = GENERATE(false, true);
  if (is_lit) gl(glEnable, GL_LIGHTING);
  gl(glLightModelfv, GL_LIGHT_MODEL_AMBIENT, Vec4{});
  int x = 0;
  for (const Vec4& color : {Vec4{1, 0, 0, 1}, {1, 0, 0, 1}, {0, 1, 0, 1}, {1, 1, 1, 1}}) {
    if (is_lit) gl(glMaterialfv, GL_FRONT, GL_EMISSION, color);
    if (!is_lit) gl(glColor4fv, color);
    gl(glBegin, GL_POINTS);
    if (x < 3) gl.points(x++, 1);
    gl(glEnd);
  }
  CHECK(gl.row(4) == Texels{red_point, red_point, green_point, 0});
}

TEST_CASE("left-over vertices do not join the next primitive") {
  TestGl gl;
  for (const float x : {-1.0F, 1.0F}) {
    gl(glBegin, GL_TRIANGLES);
    gl(glVertex2f, 9 * x, -9);
    gl(glVertex2f, 9 * x, 9);
    gl(glEnd);
  }
  CHECK(gl.pixels(0, 0, 4, 4) == Texels(16));
}

TEST_CASE("a list's vertices take the caller's colour until the list sets one") {
  PointRow gl;
  const int count = GENERATE(2, 12);
  gl(glNewList, 1, GL_COMPILE);
  gl(glBegin, GL_POINTS);
  gl.points(0, 1);
  gl(glColor3f, 0, 1, 0);
  gl.points(1, count);
  gl(glColor3f, 1, 1, 1);
  gl(glEnd);
  gl(glEndList);
  gl(glColor3f, 1, 0, 0);
  CHECK(gl.row(2) == Texels{0, 0});
  gl(glCallList, 1);
  CHECK(gl.row(2) == Texels{red_point, green_point});
  gl(glCallList, 1);
  CHECK(gl.row(2) == Texels{white_point, green_point});
}

TEST_CASE("a primitive may begin in one list, go on in another and end outside") {
  PointRow gl;
  gl(glNewList, 1, GL_COMPILE);
  gl(glBegin, GL_POINTS);
  gl.points(0, 1);
  gl(glEndList);
  gl(glNewList, 2, GL_COMPILE);
  gl(glColor3f, 1, 0, 0);
  gl.points(1, 1);
  gl(glEndList);
  gl(glListBase, 1);
  gl(glCallLists, 2, GL_2_BYTES, std::array<GLubyte, 4>{0, 0, 0, 1});
  gl.points(2, 1);
  gl(glEnd);
  CHECK(gl.error() == GL_NO_ERROR);
  CHECK(gl.row(4) == Texels{white_point, red_point, red_point, 0});
}

TEST_CASE("a list holds arrays as they were when it was compiled") {
  PointRow gl;
  std::array<GLshort, 4> positions{0, 0, 2, 0};
  gl(glVertexPointer, 2, GL_SHORT, 0, positions);
  gl(glEnableClientState, GL_VERTEX_ARRAY);
  gl(glNewList, 1, GL_COMPILE);
  gl(glDrawElements, GL_POINTS, 1, GL_UNSIGNED_BYTE, std::array<GLubyte, 1>{1});
  gl(glEndList);
  positions[2] = 1;
  gl(glCallList, 1);
  CHECK(gl.row(3) == Texels{0, 0, white_point});
}

TEST_CASE("an array draw leaves the current values alone, in a list as well as outside one") {
  const GLenum mode = GENERATE(GL_COMPILE, GL_COMPILE_AND_EXECUTE);
  const int count = GENERATE(1, 12);
  PointRow gl;
  const std::array<GLshort, 24> positions{};
  const Texels colors(12, red_point);
  gl(glVertexPointer, 2, GL_SHORT, 0, positions);
  gl(glColorPointer, 4, GL_UNSIGNED_BYTE, 0, colors);
  gl(glEnableClientState, GL_VERTEX_ARRAY);
  gl(glEnableClientState, GL_COLOR_ARRAY);
  gl(glNewList, 1, mode);
  gl(glColor3f, 0, 1, 0);
  gl(glDrawArrays, GL_POINTS, 0, count);
  gl(glRectf, 0.5, -1, 1.5, 1);
  gl(glEndList);
  if (mode == GL_COMPILE) gl(glCallList, 1);
  gl(glBegin, GL_POINTS);
  gl.points(2, 1);
  gl(glEnd);
  CHECK(gl.row(3) == Texels{red_point, green_point, green_point});
}

TEST_CASE("a list holds images as they were laid out when it was compiled") {
  PointRow gl;
  gl(glPixelStorei, GL_UNPACK_SKIP_PIXELS, 1);
  gl(glNewList, 1, GL_COMPILE);
  gl(glDrawPixels, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, Texels{red_point, green_point, white_point});
  gl(glEndList);
  gl(glPixelStorei, GL_UNPACK_SKIP_PIXELS, 2);
  gl(glCallList, 1);
  CHECK(gl.error() == GL_NO_ERROR);
  gl(glWindowPos2i, 0, 0);
  gl(glCallList, 1);
  CHECK(gl.row(1) == Texels{green_point});
  CHECK(gl.integer(GL_UNPACK_SKIP_PIXELS) == 2);
}

TEST_CASE("a compiled command's error arises when the list runs") {
  TestGl gl;
  const format::Function function = GENERATE(glBegin, glEnable);
  gl(glNewList, 1, GL_COMPILE);
  gl(function, 0x1234);
  gl(glEndList);
  CHECK(gl.error() == GL_NO_ERROR);
  gl(glCallList, 1);
  CHECK(gl.error() == GL_INVALID_ENUM);
}

TEST_CASE("a listed array draw after a glBegin is an error, even if it has no vertices") {
  PointRow gl;
  gl(glNewList, 1, GL_COMPILE);
  gl(glDrawArrays, GL_POINTS, 0, 0);
  gl(glEndList);
  gl(glBegin, GL_POINTS);
  gl(glCallList, 1);
  gl.points(0, 1);
  gl(glEnd);
  CHECK(gl.error() == GL_INVALID_OPERATION);
  CHECK(gl.row(1) == Texels{white_point});
}

TEST_CASE("a list that is called while another is compiled and executed is not copied into it") {
  TestGl gl;
  gl(glNewList, 1, GL_COMPILE);
  gl(glPushMatrix);
  gl(glEndList);
  gl(glNewList, 2, GL_COMPILE_AND_EXECUTE);
  gl(glCallList, 1);
  gl(glEndList);
  CHECK(gl.integer(GL_MODELVIEW_STACK_DEPTH) == 2);
  gl(glDeleteLists, 1, 1);
  gl(glCallList, 2);
  CHECK(gl.integer(GL_MODELVIEW_STACK_DEPTH) == 2);
}

TEST_CASE("a list that calls itself stops at the greatest nesting") {
  TestGl gl;
  gl(glNewList, 1, GL_COMPILE);
  gl(glTranslatef, 1, 0, 0);
  gl(glCallList, 1);
  gl(glEndList);
  gl(glCallList, 1);
  Matrix matrix{};
  gl(glGetFloatv, GL_MODELVIEW_MATRIX, matrix);
  CHECK(matrix[12] == gl.integer(GL_MAX_LIST_NESTING));
}

// Seeded vertex commands, some of them out of place.
void give_random_vertices(TestGl& gl, unsigned seed, bool look) {
  std::mt19937 random(seed);
  const auto unit = [&] { return static_cast<float>(random() % 101) / 100; };
  for (int step = 0; step < 150; ++step) {
    const unsigned choice = random() % 32;
    const Vec4 value{unit(), unit(), unit(), 1};
    if (choice < 3) gl(glEnd);
    if (choice > 0 && choice < 4) gl(glBegin, static_cast<int>(value[0] * 9));
    if (choice == 4) gl(glMaterialfv, GL_FRONT_AND_BACK, GL_EMISSION, value);
    if (choice == 5) gl(glNormal3fv, value);
    if (choice == 6 || choice == 7) gl(glColor4fv, value);
    if (choice > 7) gl(glVertex2f, 2 * value[0] - 1, 2 * value[1] - 1);
    if (look) gl.device.state();
  }
  gl(glEnd);
}

TEST_CASE("vertices draw the same from a list, and however often the state is looked at") {
  enum class Way { plain, listed, watched };
  const auto picture = [](unsigned seed, Way way) {
    TestGl gl(16, 16);
    for (const GLenum name : {GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL}) gl(glEnable, name);
    if (way == Way::listed) gl(glNewList, 1, GL_COMPILE);
    give_random_vertices(gl, seed, way == Way::watched);
    if (way == Way::listed) gl(glEndList);
    if (way == Way::listed) gl(glCallList, 1);
    return gl.pixels(0, 0, 16, 16);
  };
  const unsigned seed = GENERATE(range(0U, 40U));
  const Texels expected = picture(seed, Way::plain);
  CHECK(expected != Texels(256));
  CHECK(picture(seed, Way::listed) == expected);
  CHECK(picture(seed, Way::watched) == expected);
}

TEST_CASE("an observer hears of each draw with the call that caused it") {
  PointRow gl;
  DrawCauses draws;
  gl.device.set_observer(&draws);
  gl(glNewList, 7, GL_COMPILE_AND_EXECUTE);
  gl(glRecti, 0, -1, 1, 1);
  const format::CallNumber direct = gl.last_call;
  gl(glEndList);
  gl(glCallList, 7);
  REQUIRE(draws.causes.size() == 2);
  CHECK(draws.causes[0].call == direct);
  CHECK(draws.causes[1].call == gl.last_call);
  CHECK(draws.causes[1].list == 7);
}

TEST_CASE("indices far apart draw the elements that they name") {
  PointRow gl;
  std::vector<std::array<float, 2>> positions(5000);
  Texels colors(positions.size(), red_point);
  positions.back() = {2, 0};
  colors.back() = green_point;
  gl(glVertexPointer, 2, GL_FLOAT, 0, positions);
  gl(glColorPointer, 4, GL_UNSIGNED_BYTE, 0, colors);
  gl(glEnableClientState, GL_VERTEX_ARRAY);
  gl(glEnableClientState, GL_COLOR_ARRAY);
  gl(glDrawElements, GL_POINTS, 2, GL_UNSIGNED_SHORT, std::array<GLushort, 2>{4999, 3});
  CHECK(gl.row(3) == Texels{red_point, 0, green_point});
}

TEST_CASE("a replayed draw reads only the client memory that its call holds") {
  PointRow gl(false);
  constexpr std::uint64_t address = 0x1000;
  gl(glVertexPointer, 2, GL_SHORT, 0, address);
  gl(glEnableClientState, GL_VERTEX_ARRAY);
  const std::array<GLshort, 4> positions{1, 0, 2, 0};
  const format::Event memory =
      format::ClientMemory{address + 4, std::as_bytes(std::span(positions))};
  const auto draw = [&](std::uint64_t first, std::uint64_t count) {
    gl.device.execute({.function = glDrawArrays,
                       .arguments = {{{GL_POINTS}, {first}, {count}}},
                       .events = {&memory, 1}});
  };
  draw(0, 2);
  draw(1, 3);
  CHECK(gl.row(3) == Texels{0, 0, 0});
  draw(1, 2);
  CHECK(gl.row(3) == Texels{0, white_point, white_point});
}

TEST_CASE("a buffer is drawn from once it is unmapped, and never past its end") {
  PointRow gl;
  gl(glBindBuffer, GL_ARRAY_BUFFER, 1);
  gl(glBufferData, GL_ARRAY_BUFFER, 8, 0, GL_STREAM_DRAW);
  gl(glVertexPointer, 2, GL_FLOAT, 0, 0);
  gl(glEnableClientState, GL_VERTEX_ARRAY);
  *reinterpret_cast<float*>(gl(glMapBuffer, GL_ARRAY_BUFFER, GL_WRITE_ONLY)) = 1;
  gl(glDrawArrays, GL_POINTS, 0, 1);
  CHECK(gl.error() == GL_INVALID_OPERATION);
  CHECK(gl(glUnmapBuffer, GL_ARRAY_BUFFER));
  gl(glDrawArrays, GL_POINTS, 0, 2);
  CHECK(gl.row(2) == Texels{0, 0});
  gl(glDrawArrays, GL_POINTS, 0, 1);
  CHECK(gl.row(2) == Texels{0, white_point});
}

TEST_CASE("an occlusion query counts the fragments of its own draws") {
  TestGl gl;
  gl.draw_quad();
  gl(glBeginQuery, GL_SAMPLES_PASSED, 1);
  gl.draw_quad();
  gl.device.state();
  gl(glRectf, 0, 0, 1, 1);
  gl(glEndQuery, GL_SAMPLES_PASSED);
  gl.draw_quad();
  GLuint samples = 0;
  gl(glGetQueryObjectuiv, 1, GL_QUERY_RESULT, &samples);
  CHECK(samples == 16 + 4);
}

TEST_CASE("selection writes a record for each name that was hit") {
  TestGl gl;
  std::array<GLuint, 4> records{};
  const int room = GENERATE(3, 4);
  gl(glSelectBuffer, room, records);
  gl(glRenderMode, GL_SELECT);
  gl(glPushName, 5);
  gl(glRectf, 2, 2, 3, 3);
  gl(glLoadName, 6);
  gl(glBegin, GL_LINES);
  gl(glVertex3f, 0, 0, -1);
  gl(glVertex3f, 0, 0, 1);
  gl(glEnd);
  CHECK(static_cast<GLint>(gl(glRenderMode, GL_RENDER)) == (room == 4 ? 1 : -1));
  CHECK(records == std::array<GLuint, 4>{1, 0, 0xFFFFFFFF, room == 4 ? 6U : 0U});
}

TEST_CASE("an evaluator gives Bernstein polynomials' values and leaves the current colour") {
  TestGl gl;
  std::vector<float> records(10);
  gl(glFeedbackBuffer, records.size(), GL_3D_COLOR, records);
  gl(glRenderMode, GL_FEEDBACK);
  gl(glMap1f, GL_MAP1_VERTEX_3, 0, 4, 3, 3, std::array<float, 9>{-1, 0, 0, 0, 1, 0, 1, 0, 0});
  gl(glMap1f, GL_MAP1_COLOR_4, 0, 4, 4, 2, std::array<float, 8>{0, 0, 0, 1, 1, 0, 0, 1});
  gl(glEnable, GL_MAP1_VERTEX_3);
  gl(glEnable, GL_MAP1_COLOR_4);
  gl(glMapGrid1f, 4, 0, 4);
  gl(glPassThrough, 42);
  gl(glEvalMesh1, GL_POINT, 1, 1);
  CHECK(gl(glRenderMode, GL_RENDER) == 10);
  // At a quarter, the weights are 9/16, 6/16 and 1/16.
  const std::vector<float> expected{
      GL_PASS_THROUGH_TOKEN, 42, GL_POINT_TOKEN, 1, 2.75, 0.5, 0.25, 0, 0, 1};
  CHECK_THAT(records, Catch::Approx(expected).margin(1e-4));
  gl.draw_quad();
  CHECK(gl.pixel() == white_point);
}

TEST_CASE("an automatic normal is the cross product of the surface's slopes") {
  TestGl gl;
  for (const GLenum name : {GL_LIGHTING, GL_LIGHT0, GL_AUTO_NORMAL, GL_MAP2_VERTEX_3})
    gl(glEnable, name);
  gl(glLightModelfv, GL_LIGHT_MODEL_AMBIENT, Vec4{});
  gl(glMaterialfv, GL_FRONT, GL_DIFFUSE, Vec4{1, 0, 0, 1});
  // It rises by 3 in 4 along x, so the normal is (-0.6, 0, 0.8).
  gl(glMap2f, GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2,
     std::array<float, 12>{-1, -1, -0.75, 1, -1, 0.75, -1, 1, -0.75, 1, 1, 0.75});
  gl(glEvalMesh2, GL_FILL, 0, 1, 0, 1);
  CHECK(gl.pixel() == 0xFF0000CC);
}

}  // namespace
}  // namespace glreel::gl::test
