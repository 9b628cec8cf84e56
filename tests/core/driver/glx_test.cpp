// The live driver through GLX. What is expected comes from the GLX 1.4 specification.
#include <catch2/catch.hpp>
// Catch comes first, since X defines macros with common names.
#include <EGL/egl.h>
#include <GL/glx.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cfenv>
#include <thread>

#include "tests/core/driver/scene.h"
#include "tests/support/files.h"

namespace glreel::test {
namespace {

constexpr int glx_bad_drawable = 2, glx_bad_fb_config = 9, glx_bad_window = 12,
              glx_bad_profile = 13;

template <typename Function>
Function glx_function(const char* name) {
  return reinterpret_cast<Function>(glXGetProcAddress(reinterpret_cast<const GLubyte*>(name)));
}

struct Glx : XConnection {
  ~Glx() {
    glXMakeCurrent(display, None, nullptr);
    for (GLXContext context : contexts) glXDestroyContext(display, context);
  }

  [[nodiscard]] GLXFBConfig choose(std::vector<int> wanted) const {
    wanted.push_back(None);
    int count = 0;
    GLXFBConfig* configs = glXChooseFBConfig(display, 0, wanted.data(), &count);
    GLXFBConfig first = count ? configs[0] : nullptr;
    XFree(configs);
    return first;
  }

  GLXContext new_context(GLXContext share = nullptr) {
    return contexts.emplace_back(glXCreateNewContext(display, config, GLX_RGBA_TYPE, share, True));
  }

  [[nodiscard]] Window new_window(int width = 32, int height = 16) const {
    XVisualInfo* info = glXGetVisualFromFBConfig(display, config);
    const Window window = open_window(info->visual, width, height);
    XFree(info);
    return window;
  }

  [[nodiscard]] GLXPbuffer new_pbuffer(int size = 8) const {
    const int wanted[] = {GLX_PBUFFER_WIDTH, size, GLX_PBUFFER_HEIGHT, size, None};
    return glXCreatePbuffer(display, config, wanted);
  }

  Window start(int width = 32, int height = 16) {
    const Window window = new_window(width, height);
    REQUIRE(glXMakeCurrent(display, window, new_context()));
    return window;
  }

  [[nodiscard]] int glx_error(int offset) const {
    int first_error = 0, first_event = 0;
    glXQueryExtension(display, &first_error, &first_event);
    return first_error + offset;
  }

  GLXFBConfig config = choose({GLX_DOUBLEBUFFER, True});
  std::vector<GLXContext> contexts;
};

}  // namespace

TEST_CASE_METHOD(Glx, "the GLX renderer is glreel") {
  start();
  CHECK_THAT(gl_string(GL_RENDERER), Catch::StartsWith("glreel"));
  CHECK_THAT(gl_string(GL_VERSION), Catch::StartsWith("1.5"));
}

TEST_CASE_METHOD(Glx, "a context has the buffers that were asked for, and no others") {
  const int alpha = GENERATE(0, 8), stencil = GENERATE(0, 8), accum = GENERATE(0, 16);
  const int double_buffered = GENERATE(0, 1);
  config = choose({GLX_ALPHA_SIZE, alpha, GLX_STENCIL_SIZE, stencil, GLX_DEPTH_SIZE, stencil,
                   GLX_ACCUM_RED_SIZE, accum, GLX_DOUBLEBUFFER, double_buffered});
  start();
  CHECK(gl_integer(GL_ALPHA_BITS) == alpha);
  CHECK(gl_integer(GL_STENCIL_BITS) == stencil);
  CHECK(gl_integer(GL_DEPTH_BITS) == (stencil ? 24 : 0));
  CHECK(gl_integer(GL_ACCUM_RED_BITS) == accum);
  CHECK(gl_integer(GL_DOUBLEBUFFER) == double_buffered);
}

TEST_CASE_METHOD(Glx, "what we lack matches no visual or configuration") {
  CHECK(choose({GLX_STEREO, True}) == nullptr);
  CHECK(choose({GLX_SAMPLES, 4}) == nullptr);
  CHECK(choose({GLX_RENDER_TYPE, GLX_COLOR_INDEX_BIT}) == nullptr);
  int color_index[] = {GLX_DOUBLEBUFFER, None};
  CHECK(glXChooseVisual(display, 0, color_index) == nullptr);
}

TEST_CASE_METHOD(Glx, "a swap shows the back buffer the right way up") {
  const Window window = start(400, 300);
  clear_to(red);
  glEnable(GL_SCISSOR_TEST);
  glScissor(0, 0, 1, 1);
  clear_to(blue);
  glXSwapBuffers(display, window);
  CHECK(x_pixel(window, 0, 299) == blue);
  CHECK(x_pixel(window, 1, 299) == red);
  CHECK(x_pixel(window, 0, 0) == red);
}

TEST_CASE_METHOD(Glx, "a flush shows the front buffer, and not the back") {
  const Window window = start();
  glDrawBuffer(GL_FRONT);
  clear_to(green);
  glFlush();
  CHECK(x_pixel(window) == green);
  glDrawBuffer(GL_BACK);
  clear_to(red);
  glFinish();
  CHECK(x_pixel(window) == green);
}

TEST_CASE_METHOD(Glx, "the buffers follow a window that grows") {
  const Window window = start();
  XResizeWindow(display, window, 64, 48);
  glViewport(0, 0, 64, 48);
  clear_to(green);
  CHECK(gl_pixel(63, 47) == green);
  glXSwapBuffers(display, window);
  CHECK(x_pixel(window, 63, 47) == green);
}

TEST_CASE_METHOD(Glx, "a window that vanishes while current causes no X error") {
  const Window window = start();
  glXSwapBuffers(display, window);  // From here on, libglvnd knows the window is ours.
  XDestroyWindow(display, window);
  glXSwapBuffers(display, window);
  CHECK(take_error() == 0);
}

TEST_CASE_METHOD(Glx, "a GLX window ends with its X window, but not the other way round") {
  const Window window = new_window();
  glXDestroyWindow(display, glXCreateWindow(display, config, window, nullptr));
  const GLXWindow second = glXCreateWindow(display, config, window, nullptr);
  XDestroyWindow(display, window);
  CHECK(take_error() == 0);
  glXDestroyWindow(display, second);
  CHECK(take_error() == glx_error(glx_bad_window));
}

TEST_CASE_METHOD(Glx, "drawing to a GLX pixmap reaches the X pixmap") {
  config = choose({GLX_DOUBLEBUFFER, False, GLX_DRAWABLE_TYPE, GLX_PIXMAP_BIT});
  const Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), 8, 8, 24);
  const GLXPixmap drawable = glXCreatePixmap(display, config, pixmap, nullptr);
  REQUIRE(glXMakeCurrent(display, drawable, new_context()));
  clear_to(blue);
  glXWaitGL();
  CHECK(x_pixel(pixmap) == blue);
}

TEST_CASE_METHOD(Glx, "reading comes from the read drawable") {
  const GLXPbuffer first = new_pbuffer(), second = new_pbuffer();
  GLXContext context = new_context();
  REQUIRE(glXMakeCurrent(display, first, context));
  clear_to(red);
  REQUIRE(glXMakeContextCurrent(display, second, first, context));
  clear_to(green);
  CHECK(gl_pixel() == red);
  REQUIRE(glXMakeCurrent(display, second, context));
  CHECK(gl_pixel() == green);
}

TEST_CASE_METHOD(Glx, "a pbuffer is refused past the limit, and is gone once destroyed") {
  CHECK(new_pbuffer(100'000) == None);
  CHECK(take_error() == BadAlloc);
  const GLXPbuffer pbuffer = new_pbuffer(5);
  unsigned width = 0;
  glXQueryDrawable(display, pbuffer, GLX_WIDTH, &width);
  CHECK(width == 5);
  glXDestroyPbuffer(display, pbuffer);
  CHECK_FALSE(glXMakeCurrent(display, pbuffer, new_context()));
  CHECK(take_error() == glx_error(glx_bad_drawable));
}

TEST_CASE_METHOD(Glx, "only contexts that share see each other's textures") {
  const Window window = start();
  glBindTexture(GL_TEXTURE_2D, 7);
  glXMakeCurrent(display, window, new_context(contexts[0]));
  CHECK(glIsTexture(7));
  glXMakeCurrent(display, window, new_context());
  CHECK_FALSE(glIsTexture(7));
}

TEST_CASE_METHOD(Glx, "a destroyed context works for as long as it is current") {
  start();
  glXDestroyContext(display, std::exchange(contexts, {})[0]);
  clear_to(blue);
  CHECK(gl_pixel() == blue);
}

TEST_CASE_METHOD(Glx, "eglReleaseThread leaves a GLX context current") {
  start();
  REQUIRE(eglGetDisplay(EGL_DEFAULT_DISPLAY) != EGL_NO_DISPLAY);
  eglReleaseThread();
  clear_to(green);
  CHECK(gl_pixel() == green);
}

TEST_CASE_METHOD(Glx, "threads draw at once, and cannot take each other's context") {
  start();
  const GLXPbuffer pbuffer = new_pbuffer();
  GLXContext second = new_context();
  const auto count_right = [](unsigned color) {
    int right = 0;
    for (int i = 0; i < 200; ++i) {
      clear_to(color);
      right += gl_pixel() == color;
    }
    return right;
  };
  bool took_first = true;
  int right_in_thread = 0;
  std::thread thread([&] {
    took_first = glXMakeCurrent(display, pbuffer, contexts[0]);
    glXMakeCurrent(display, pbuffer, second);
    right_in_thread = count_right(green);
    glXMakeCurrent(display, None, nullptr);
  });
  const int right_here = count_right(red);
  thread.join();
  CHECK(right_here == 200);
  CHECK(right_in_thread == 200);
  CHECK_FALSE(took_first);
  CHECK(take_error() == BadAccess);
}

TEST_CASE_METHOD(Glx, "glXCopyContext copies only the groups of its mask") {
  const Window window = start();
  glDepthFunc(GL_GREATER);
  glCullFace(GL_FRONT);
  GLXContext copy = new_context();
  glXCopyContext(display, contexts[0], copy, GL_DEPTH_BUFFER_BIT);
  glXMakeCurrent(display, window, copy);
  CHECK(gl_integer(GL_DEPTH_FUNC) == GL_GREATER);
  CHECK(gl_integer(GL_CULL_FACE_MODE) == GL_BACK);
}

TEST_CASE_METHOD(Glx, "glXUseXFont draws a glyph as the X server does") {
  const Window window = start(16, 16);
  XFontStruct* font = XLoadQueryFont(display, "fixed");
  REQUIRE(font);
  const Pixmap expected = XCreatePixmap(display, window, 16, 16, 24);
  GC pen = XCreateGC(display, expected, 0, nullptr);
  XFillRectangle(display, expected, pen, 0, 0, 16, 16);
  XSetForeground(display, pen, 0xFFFFFF);
  XSetFont(display, pen, font->fid);
  XDrawString(display, expected, pen, 2, 12, "Fg", 2);

  glXUseXFont(font->fid, 0, 128, 1000);
  glClear(GL_COLOR_BUFFER_BIT);
  glOrtho(0, 16, 0, 16, -1, 1);
  glRasterPos2i(2, 3);  // On the row below the baseline, since the origin is at descent - 1.
  glListBase(1000);
  glCallLists(2, GL_UNSIGNED_BYTE, "Fg");
  std::string by_x, by_gl;
  for (int i = 0; i < 16 * 16; ++i) {
    by_x += x_pixel(expected, i % 16, i / 16) ? '#' : '.';
    by_gl += gl_pixel(i % 16, 15 - i / 16) ? '#' : '.';
  }
  CHECK(by_gl == by_x);
  CHECK_THAT(by_x, Catch::Contains("###"));
  XFreeGC(display, pen);
  XFreeFont(display, font);
}

TEST_CASE_METHOD(Glx, "GLX_ARB_create_context refuses what we lack") {
  const auto create = glx_function<PFNGLXCREATECONTEXTATTRIBSARBPROC>("glXCreateContextAttribsARB");
  const auto error_for = [&](std::vector<int> wanted) {
    wanted.push_back(None);
    GLXContext context = create(display, config, nullptr, True, wanted.data());
    if (context) contexts.push_back(context);
    return take_error();
  };
  CHECK(error_for({GLX_CONTEXT_MINOR_VERSION_ARB, 5}) == 0);
  CHECK(error_for({GLX_CONTEXT_MINOR_VERSION_ARB, 6}) == BadMatch);
  CHECK(error_for({GLX_CONTEXT_MAJOR_VERSION_ARB, 2}) == glx_error(glx_bad_fb_config));
  CHECK(error_for({GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB}) == BadMatch);
  CHECK(error_for({GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES2_PROFILE_BIT_EXT}) ==
        glx_error(glx_bad_profile));
  CHECK(error_for({0x7777, 1}) == BadValue);
  CHECK(contexts.size() == 1);
}

TEST_CASE_METHOD(Glx, "a swap interval is kept with its drawable") {
  const Window window = start();
  glx_function<PFNGLXSWAPINTERVALEXTPROC>("glXSwapIntervalEXT")(display, window, 2);
  unsigned interval = 0;
  glXQueryDrawable(display, window, GLX_SWAP_INTERVAL_EXT, &interval);
  CHECK(interval == 2);
  CHECK(glx_function<PFNGLXSWAPINTERVALSGIPROC>("glXSwapIntervalSGI")(0) == GLX_BAD_VALUE);
}

TEST_CASE_METHOD(Glx, "a call that the core lacks is named once") {
  start();
  const ScratchFolder scratch;
  FILE* log = std::fopen((scratch / "log").c_str(), "w");
  const int real_stderr = dup(STDERR_FILENO);
  dup2(fileno(log), STDERR_FILENO);
  const auto create_shader = glx_function<PFNGLCREATESHADERPROC>("glCreateShader");
  const GLuint shaders = create_shader(GL_VERTEX_SHADER) + create_shader(GL_FRAGMENT_SHADER);
  dup2(real_stderr, STDERR_FILENO);
  close(real_stderr);
  std::fclose(log);
  CHECK(shaders == 0);
  CHECK(read_file(scratch / "log") ==
        "glreel: glCreateShader is not supported, and has no effect\n");
}

TEST_CASE_METHOD(Glx, "a program keeps its floating-point traps, and the renderer sets none off") {
  start();
  feenableexcept(FE_INVALID | FE_DIVBYZERO);
  glScalef(0, 0, 0);
  glEnable(GL_LIGHTING);
  glRectf(-1, -1, 1, 1);
  glFinish();
  CHECK(fedisableexcept(FE_ALL_EXCEPT) == (FE_INVALID | FE_DIVBYZERO));
}

TEST_CASE_METHOD(Glx, "both sides of a fork go on drawing") {
  start(300, 300);
  clear_to(red);
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    const auto draws = [](Glx&& own) {
      glXMakeCurrent(own.display, own.new_pbuffer(300), own.new_context());
      clear_to(green);
      return gl_pixel(299, 299) == green;
    };
    _exit(draws(Glx()) ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  CHECK(status == 0);
  CHECK(gl_pixel(299, 299) == red);
}

}  // namespace glreel::test
