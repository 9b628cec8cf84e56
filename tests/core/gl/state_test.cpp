// Errors, queries and the attribute stacks.
#include <array>

#include "core/gl/dispatch.h"
#include "core/gl/observer.h"
#include "core/gl/state.h"
#include "tests/core/gl/test_gl.h"

namespace glreel::gl::test {
namespace {

template <std::size_t count>
std::array<float, count> floats_of(TestGl& gl, GLenum name) {
  std::array<float, count> values{};
  gl(glGetFloatv, name, values);
  return values;
}

TEST_CASE("the core implements exactly the functions that the API table calls supported") {
  for (std::size_t number = 0; number < format::function_count; ++number) {
    const auto function = static_cast<format::Function>(number);
    INFO(format::function_info(function).name);
    REQUIRE(format::is_supported(function) == (dispatch_entry(function).rule != Rule::unsupported));
  }
}

TEST_CASE("calls that the core lacks are counted, and only a real program is one of them") {
  TestGl gl;
  gl(glUseProgram, 0);
  CHECK(gl.device.unsupported().empty());
  gl(glUseProgram, 3);
  gl(glLinkProgram, 3);
  const format::CallNumber first = gl.last_call;
  gl(glLinkProgram, 3);
  CHECK(gl.device.unsupported().at(glUseProgram).count == 1);
  CHECK(gl.device.unsupported().at(glLinkProgram).count == 2);
  CHECK(gl.device.unsupported().at(glLinkProgram).first == first);
}

TEST_CASE("extensions can be asked for one by one, as SDL does on any later OpenGL") {
  TestGl gl;
  const auto count = static_cast<GLuint>(floats_of<1>(gl, GL_NUM_EXTENSIONS)[0]);
  CHECK(count == format::supported_extensions().size());
  gl(glGetStringi, GL_EXTENSIONS, count - 1);
  CHECK(gl.error() == GL_NO_ERROR);
  gl(glGetStringi, GL_EXTENSIONS, count);
  CHECK(gl.error() == GL_INVALID_VALUE);
  gl(glGetStringi, GL_VENDOR, 0);
  CHECK(gl.error() == GL_INVALID_ENUM);
  CHECK(gl.device.unsupported().empty());
}

TEST_CASE("invalid arguments give the specification's errors") {
  TestGl gl;
  const auto gives = [&](GLenum code, format::Function function, auto... arguments) {
    INFO(format::function_info(function).name);
    gl(function, arguments...);
    CHECK(gl.error() == code);
  };
  gives(GL_INVALID_ENUM, glEnable, GL_LINE_WIDTH);
  gives(GL_INVALID_ENUM, glEnable, GL_LIGHT0 + 8);
  gives(GL_INVALID_ENUM, glBegin, GL_POLYGON + 1);
  gives(GL_INVALID_ENUM, glFogf, GL_FOG_COLOR, 1);
  gives(GL_INVALID_ENUM, glBlendFunc, GL_ONE, GL_SRC_ALPHA_SATURATE);
  gives(GL_INVALID_ENUM, glTexGeni, GL_R, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
  gives(GL_INVALID_ENUM, glVertexPointer, 3, GL_BYTE, 0, 0);
  gives(GL_INVALID_ENUM, glDrawElements, GL_POINTS, 1, GL_SHORT, 0);
  gives(GL_INVALID_VALUE, glVertexPointer, 1, GL_FLOAT, 0, 0);
  gives(GL_INVALID_VALUE, glDrawArrays, GL_POINTS, 0, -1);
  gives(GL_INVALID_VALUE, glLightf, GL_LIGHT0, GL_SPOT_CUTOFF, 91);
  gives(GL_NO_ERROR, glLightf, GL_LIGHT0, GL_SPOT_CUTOFF, 180);
  gives(GL_INVALID_VALUE, glMaterialf, GL_FRONT, GL_SHININESS, 129);
  gives(GL_NO_ERROR, glMaterialf, GL_FRONT, GL_AMBIENT, 1);  // Forgiven, as by Mesa.
  gives(GL_INVALID_VALUE, glFrustum, -1, 1, -1, 1, 0, 1);
  gives(GL_INVALID_VALUE, glLineWidth, 0);
  gives(GL_INVALID_VALUE, glClear, 1);
  gives(GL_INVALID_VALUE, glNewList, 0, GL_COMPILE);
  gives(GL_INVALID_OPERATION, glEnd);
  gives(GL_INVALID_OPERATION, glEndList);
  gives(GL_INVALID_OPERATION, glRenderMode, GL_SELECT);
  gives(GL_INVALID_OPERATION, glUnmapBuffer, GL_ARRAY_BUFFER);
  gives(GL_INVALID_OPERATION, glEndQuery, GL_SAMPLES_PASSED);
  gives(GL_STACK_UNDERFLOW, glPopMatrix);
  gives(GL_STACK_UNDERFLOW, glPopAttrib);
  gives(GL_STACK_UNDERFLOW, glPopClientAttrib);
}

TEST_CASE("glGetError keeps the first error, and an observer hears of each") {
  struct Errors : Observer {
    std::vector<std::pair<format::CallNumber, GLenum>> seen;
    void error(const Cause& cause, GLenum code, std::string_view /*message*/) override {
      seen.emplace_back(cause.call, code);
    }
  } errors;
  TestGl gl;
  gl.device.set_observer(&errors);
  gl(glPointSize, -1);
  gl(glPopMatrix);
  CHECK(errors.seen == decltype(errors.seen){{format::CallNumber{1}, GL_INVALID_VALUE},
                                             {format::CallNumber{2}, GL_STACK_UNDERFLOW}});
  CHECK(gl.error() == GL_INVALID_VALUE);
  CHECK(gl.error() == GL_NO_ERROR);
}

TEST_CASE("a state change between glBegin and glEnd is an error and has no effect") {
  TestGl gl;
  gl(glBegin, GL_POINTS);
  gl(glEnable, GL_FOG);
  CHECK(gl.error() == 0);
  gl(glEnd);
  CHECK(gl.error() == GL_INVALID_OPERATION);
  CHECK_FALSE(gl(glIsEnabled, GL_FOG));
}

TEST_CASE("the initial state is that of the specification's tables") {
  TestGl gl(6, 5);
  CHECK(floats_of<4>(gl, GL_VIEWPORT) == Vec4{0, 0, 6, 5});
  CHECK(floats_of<4>(gl, GL_SCISSOR_BOX) == Vec4{0, 0, 6, 5});
  CHECK(floats_of<4>(gl, GL_CURRENT_NORMAL) == Vec4{0, 0, 1, 0});
  CHECK(floats_of<4>(gl, GL_CURRENT_RASTER_TEXTURE_COORDS) == Vec4{0, 0, 0, 1});
  CHECK(gl.integer(GL_DEPTH_FUNC) == GL_LESS);
  CHECK(gl.integer(GL_BLEND_SRC) == GL_ONE);
  CHECK(gl.integer(GL_DITHER) == GL_TRUE);
  CHECK(gl.integer(GL_STENCIL_WRITEMASK) == -1);
  CHECK(gl.integer(GL_NORMAL_ARRAY_TYPE) == GL_FLOAT);
  CHECK(gl.integer(GL_MODELVIEW_STACK_DEPTH) == 1);
  Vec4 diffuse{};
  gl(glGetLightfv, GL_LIGHT0, GL_DIFFUSE, diffuse);
  CHECK(diffuse == Vec4{1, 1, 1, 1});
  gl(glGetLightfv, GL_LIGHT1, GL_DIFFUSE, diffuse);
  CHECK(diffuse == Vec4{0, 0, 0, 1});
  CHECK(gl.error() == GL_NO_ERROR);
}

TEST_CASE("integer queries round numbers and scale colours") {
  TestGl gl;
  gl(glLineWidth, 2.6);
  CHECK(gl.integer(GL_LINE_WIDTH) == 3);
  gl(glColor4f, 1, 0, -1, 0.5);
  std::array<GLint, 4> color{};
  gl(glGetIntegerv, GL_CURRENT_COLOR, color);
  CHECK(color == std::array<GLint, 4>{0x7FFFFFFF, 0, -0x7FFFFFFF - 1, 0x3FFFFFFF});
}

TEST_CASE("type variants convert as table 2.9 says") {
  TestGl gl;
  gl(glColor3ub, 255, 51, 0);
  CHECK(floats_of<4>(gl, GL_CURRENT_COLOR) == Vec4{1, 0.2F, 0, 1});
  gl(glNormal3bv, std::array<GLbyte, 3>{127, -128, 25});
  CHECK(floats_of<3>(gl, GL_CURRENT_NORMAL) == Vec3{1, -1, 0.2F});
  gl(glMultiTexCoord2sARB, GL_TEXTURE2, 7, -3);
  CHECK(floats_of<4>(gl, GL_CURRENT_TEXTURE_COORDS) == Vec4{0, 0, 0, 1});
  gl(glActiveTexture, GL_TEXTURE2);
  CHECK(floats_of<4>(gl, GL_CURRENT_TEXTURE_COORDS) == Vec4{7, -3, 0, 1});
}

TEST_CASE("light positions and clip planes are kept in eye coordinates") {
  TestGl gl;
  gl(glTranslatef, 1, 2, 3);
  gl(glRotatef, 90, 0, 0, 2);
  gl(glLightfv, GL_LIGHT3, GL_POSITION, Vec4{1, 0, 0, 1});
  gl(glClipPlane, GL_CLIP_PLANE1, std::array<double, 4>{1, 0, 0, 0});
  Vec4 position{};
  gl(glGetLightfv, GL_LIGHT3, GL_POSITION, position);
  CHECK(position == Vec4{1, 3, 3, 1});
  std::array<double, 4> plane{};
  gl(glGetClipPlane, GL_CLIP_PLANE1, plane);
  CHECK(plane == std::array<double, 4>{0, 1, 0, -2});
}

TEST_CASE("a material keeps the last colour that it followed") {
  TestGl gl;
  gl(glColorMaterial, GL_BACK, GL_EMISSION);
  gl(glEnable, GL_COLOR_MATERIAL);
  gl(glColor3f, 1, 0, 0);
  gl(glDisable, GL_COLOR_MATERIAL);
  gl(glColor3f, 0, 1, 0);
  Vec4 emission{};
  gl(glGetMaterialfv, GL_BACK, GL_EMISSION, emission);
  CHECK(emission == Vec4{1, 0, 0, 1});
  gl(glGetMaterialfv, GL_FRONT, GL_EMISSION, emission);
  CHECK(emission == Vec4{0, 0, 0, 1});
}

TEST_CASE("glPopAttrib restores the groups of its mask and no others") {
  TestGl gl;
  gl(glPushAttrib, GL_DEPTH_BUFFER_BIT | GL_COLOR_BUFFER_BIT);
  gl(glDepthFunc, GL_NEVER);
  gl(glColorMask, 0, 0, 0, 0);
  gl(glLineWidth, 3);
  gl.draw_quad();
  gl(glPopAttrib);
  CHECK(gl.integer(GL_DEPTH_FUNC) == GL_LESS);
  CHECK(gl.integer(GL_LINE_WIDTH) == 3);
  CHECK(gl.pixel() == 0);
  gl.draw_quad();
  CHECK(gl.pixel() == 0xFFFFFFFF);
}

TEST_CASE("GL_ENABLE_BIT restores the switches of every group and unit") {
  TestGl gl;
  const std::array switches{GL_LIGHT7, GL_CLIP_PLANE2, GL_TEXTURE_GEN_Q, GL_TEXTURE_3D,
                            GL_MAP2_NORMAL};
  gl(glPushAttrib, GL_ENABLE_BIT);
  gl(glActiveTexture, GL_TEXTURE5);
  for (const GLenum name : switches) gl(glEnable, name);
  for (const GLenum name : switches) CHECK(gl(glIsEnabled, name));
  gl(glPopAttrib);
  CHECK(gl.integer(GL_ACTIVE_TEXTURE) == GL_TEXTURE5);
  for (const GLenum name : switches) CHECK_FALSE(gl(glIsEnabled, name));
}

TEST_CASE("the attribute stack overflows at the depth that it reports") {
  TestGl gl;
  for (int left = gl.integer(GL_MAX_ATTRIB_STACK_DEPTH); left > 0; --left) gl(glPushAttrib, 0);
  CHECK(gl.error() == GL_NO_ERROR);
  gl(glPushAttrib, 0);
  CHECK(gl.error() == GL_STACK_OVERFLOW);
}

TEST_CASE("glPopClientAttrib restores arrays but does not bring a deleted buffer back") {
  TestGl gl;
  gl(glBindBuffer, GL_ARRAY_BUFFER, 4);
  gl(glInterleavedArrays, GL_T2F_C4UB_V3F, 0, 0);
  gl(glPushClientAttrib, GL_CLIENT_VERTEX_ARRAY_BIT);
  gl(glInterleavedArrays, GL_V2F, 0, 0);
  gl(glDeleteBuffers, 1, std::array<GLuint, 1>{4});
  gl(glPopClientAttrib);
  const void* pointer = nullptr;
  gl(glGetPointerv, GL_VERTEX_ARRAY_POINTER, &pointer);
  CHECK(reinterpret_cast<std::uintptr_t>(pointer) == 12);
  CHECK(gl.integer(GL_COLOR_ARRAY_STRIDE) == 24);
  CHECK(gl(glIsEnabled, GL_TEXTURE_COORD_ARRAY));
  CHECK(gl.integer(GL_ARRAY_BUFFER_BINDING) == 0);
  CHECK_FALSE(gl(glIsBuffer, 4));
}

TEST_CASE("the polygon stipple follows the pixel store state") {
  TestGl gl;
  std::array<GLubyte, 128> pattern{0x80}, packed{};
  gl(glPolygonStipple, pattern);
  gl(glPixelStorei, GL_PACK_LSB_FIRST, GL_TRUE);
  gl(glGetPolygonStipple, packed);
  CHECK(packed == std::array<GLubyte, 128>{0x01});
  gl(glEnable, GL_POLYGON_STIPPLE);
  gl.draw_quad();
  CHECK(gl.pixels(0, 0, 2, 2) == Texels{0xFFFFFFFF, 0, 0, 0});
}

}  // namespace
}  // namespace glreel::gl::test
