// The live driver through EGL. What is expected comes from the EGL 1.4 specification.
#include <catch2/catch.hpp>
// Catch comes first, since X defines macros with common names.
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "tests/core/driver/scene.h"

namespace glreel::test {
namespace {

struct Egl {
  explicit Egl(EGLenum platform = EGL_PLATFORM_SURFACELESS_MESA, void* native = nullptr)
      : display(eglGetPlatformDisplay(platform, native, nullptr)) {
    REQUIRE(eglInitialize(display, nullptr, nullptr));
    REQUIRE(eglBindAPI(EGL_OPENGL_API));
    const EGLint wanted[] = {EGL_SURFACE_TYPE,
                             native ? EGL_WINDOW_BIT : EGL_PBUFFER_BIT,
                             EGL_RENDERABLE_TYPE,
                             EGL_OPENGL_BIT,
                             EGL_DEPTH_SIZE,
                             16,
                             EGL_NONE};
    EGLint count = 0;
    REQUIRE(eglChooseConfig(display, wanted, &config, 1, &count));
    REQUIRE(count == 1);
    context = eglCreateContext(display, config, EGL_NO_CONTEXT, nullptr);
  }
  ~Egl() {
    eglReleaseThread();
    eglTerminate(display);
  }

  [[nodiscard]] EGLSurface new_pbuffer(int size = 8) const {
    const EGLint wanted[] = {EGL_WIDTH, size, EGL_HEIGHT, size, EGL_NONE};
    return eglCreatePbufferSurface(display, config, wanted);
  }

  void use(EGLSurface surface) const {
    REQUIRE(eglMakeCurrent(display, surface, surface, context));
  }

  EGLDisplay display;
  EGLConfig config = nullptr;
  EGLContext context = nullptr;
};

}  // namespace

TEST_CASE_METHOD(Egl, "a pbuffer needs no X server, and a swap leaves it as it is") {
  EGLSurface pbuffer = new_pbuffer();
  use(pbuffer);
  CHECK_THAT(gl_string(GL_RENDERER), Catch::StartsWith("glreel"));
  CHECK(gl_integer(GL_DEPTH_BITS) == 24);
  clear_to(green);
  CHECK(eglSwapBuffers(display, pbuffer));
  CHECK(gl_pixel(7, 7) == green);
}

TEST_CASE_METHOD(Egl, "a context with no surface draws to a framebuffer object") {
  use(EGL_NO_SURFACE);
  glBindTexture(GL_TEXTURE_2D, 1);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  reinterpret_cast<PFNGLBINDFRAMEBUFFEREXTPROC>(eglGetProcAddress("glBindFramebufferEXT"))(
      GL_FRAMEBUFFER, 1);
  reinterpret_cast<PFNGLFRAMEBUFFERTEXTURE2DEXTPROC>(eglGetProcAddress(
      "glFramebufferTexture2DEXT"))(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
  clear_to(blue);
  CHECK(gl_pixel(3, 3) == blue);
}

TEST_CASE_METHOD(Egl, "what is current outlives eglTerminate, but its handle does not") {
  EGLSurface pbuffer = new_pbuffer();
  use(pbuffer);
  REQUIRE(eglTerminate(display));
  clear_to(red);
  CHECK(gl_pixel() == red);
  CHECK_FALSE(eglDestroySurface(display, pbuffer));
  CHECK(eglGetError() == EGL_NOT_INITIALIZED);
}

TEST_CASE_METHOD(Egl, "a configuration chosen for OpenGL ES serves desktop OpenGL") {
  const EGLint wanted[] = {EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT, EGL_NONE};
  EGLint count = 0;
  REQUIRE(eglChooseConfig(display, wanted, &config, 1, &count));
  CHECK(count == 1);
  CHECK(eglCreateContext(display, config, EGL_NO_CONTEXT, nullptr) != EGL_NO_CONTEXT);
}

TEST_CASE_METHOD(Egl, "EGL names each mistake once") {
  const auto error_for_context = [&](EGLint name, EGLint value) {
    const EGLint wanted[] = {name, value, EGL_NONE};
    eglCreateContext(display, config, EGL_NO_CONTEXT, wanted);
    return eglGetError();
  };
  CHECK(error_for_context(EGL_CONTEXT_MINOR_VERSION, 5) == EGL_SUCCESS);
  CHECK(error_for_context(EGL_CONTEXT_MAJOR_VERSION, 3) == EGL_BAD_MATCH);
  CHECK(error_for_context(0x7777, 1) == EGL_BAD_ATTRIBUTE);
  CHECK(eglGetError() == EGL_SUCCESS);

  CHECK(new_pbuffer(-1) == EGL_NO_SURFACE);
  CHECK(eglGetError() == EGL_BAD_PARAMETER);
  CHECK(new_pbuffer(100'000) == EGL_NO_SURFACE);
  CHECK(eglGetError() == EGL_BAD_ALLOC);
  CHECK_FALSE(eglMakeCurrent(display, new_pbuffer(), EGL_NO_SURFACE, context));
  CHECK(eglGetError() == EGL_BAD_MATCH);
  CHECK_FALSE(eglSwapBuffers(display, context));
  CHECK(eglGetError() == EGL_BAD_SURFACE);
  EGLint value = 0;
  CHECK_FALSE(eglGetConfigAttrib(display, context, EGL_RED_SIZE, &value));
  CHECK(eglGetError() == EGL_BAD_CONFIG);
}

TEST_CASE("an EGL window shows each swap, and follows its X window's size") {
  const XConnection x;
  const Egl egl(EGL_PLATFORM_X11_EXT, x.display);
  const Window window = x.open_window(nullptr, 16, 16);
  EGLSurface surface = eglCreateWindowSurface(egl.display, egl.config, window, nullptr);
  egl.use(surface);
  clear_to(red);
  XResizeWindow(x.display, window, 40, 30);
  CHECK(eglSwapBuffers(egl.display, surface));
  CHECK(x.x_pixel(window) == red);
  clear_to(blue);
  CHECK(eglSwapBuffers(egl.display, surface));
  CHECK(x.x_pixel(window, 39, 29) == blue);

  CHECK(eglCreateWindowSurface(egl.display, egl.config, window, nullptr) == EGL_NO_SURFACE);
  CHECK(eglGetError() == EGL_BAD_ALLOC);
  const Pixmap pixmap = XCreatePixmap(x.display, window, 40, 30, 24);
  clear_to(green);
  CHECK(eglCopyBuffers(egl.display, surface, pixmap));
  CHECK(x.x_pixel(pixmap) == green);
}

}  // namespace glreel::test
