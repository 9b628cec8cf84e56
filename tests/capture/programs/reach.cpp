// Clears two frames to green, by one of the ways that programs have of reaching GL.
// Linked:    reach glx|egl|pbuffer|surfaceless
// Otherwise: reach glx|egl|pbuffer|surfaceless dlsym|address LIBRARY, or reach glx plugin LIBRARY
#include <EGL/egl.h>
#include <GL/glx.h>
#include <dlfcn.h>

#include <string_view>

namespace {

#ifdef LINKED
#define CALL(name) name
#else
void* library;
void* (*get_address)(const char*);
#define CALL(name) \
  reinterpret_cast<decltype(&(name))>(get_address ? get_address(#name) : dlsym(library, #name))
#endif

Window open_window(Display* display, Visual* visual, int depth) {
  const Window root = DefaultRootWindow(display);
  XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual, AllocNone)};
  const Window window = XCreateWindow(display, root, 0, 0, 40, 30, 0, depth, InputOutput, visual,
                                      CWColormap | CWBorderPixel, &attributes);
  XMapWindow(display, window);
  return window;
}

void clear_to_green() {
  CALL(glClearColor)(0, 1, 0, 1);
  CALL(glClear)(GL_COLOR_BUFFER_BIT);
}

int draw_with_glx() {
  Display* display = XOpenDisplay(nullptr);
  int attributes[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 8, None};
  XVisualInfo* visual = CALL(glXChooseVisual)(display, 0, attributes);
  const Window window = open_window(display, visual->visual, visual->depth);
  CALL(glXMakeCurrent)(display, window, CALL(glXCreateContext)(display, visual, nullptr, True));
  for (int frame = 0; frame < 2; ++frame) {
    clear_to_green();
    CALL(glXSwapBuffers)(display, window);
  }
  return static_cast<int>(CALL(glGetError)());
}

void bind_framebuffer_object() {
  const auto address = CALL(eglGetProcAddress);
  reinterpret_cast<PFNGLBINDFRAMEBUFFEREXTPROC>(address("glBindFramebufferEXT"))(GL_FRAMEBUFFER, 1);
  CALL(glBindTexture)(GL_TEXTURE_2D, 1);
  CALL(glTexImage2D)(GL_TEXTURE_2D, 0, GL_RGBA8, 40, 30, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  reinterpret_cast<PFNGLFRAMEBUFFERTEXTURE2DPROC>(address("glFramebufferTexture2D"))(
      GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
  CALL(glViewport)(0, 0, 40, 30);
}

int draw_with_egl(std::string_view target) {
  Display* x = XOpenDisplay(nullptr);
  EGLDisplay display = CALL(eglGetDisplay)(x);
  CALL(eglInitialize)(display, nullptr, nullptr);
  CALL(eglBindAPI)(EGL_OPENGL_API);
  const EGLint wanted[] = {EGL_SURFACE_TYPE,
                           EGL_WINDOW_BIT | EGL_PBUFFER_BIT,
                           EGL_RENDERABLE_TYPE,
                           EGL_OPENGL_BIT,
                           EGL_RED_SIZE,
                           8,
                           EGL_NONE};
  const EGLint size[] = {EGL_WIDTH, 40, EGL_HEIGHT, 30, EGL_NONE};
  EGLConfig config = nullptr;
  EGLint count = 0;
  CALL(eglChooseConfig)(display, wanted, &config, 1, &count);
  EGLSurface surface = EGL_NO_SURFACE;
  if (target == "pbuffer") surface = CALL(eglCreatePbufferSurface)(display, config, size);
  if (target == "egl")
    surface = CALL(eglCreateWindowSurface)(
        display, config, open_window(x, DefaultVisual(x, 0), DefaultDepth(x, 0)), nullptr);
  CALL(eglMakeCurrent)
  (display, surface, surface, CALL(eglCreateContext)(display, config, nullptr, nullptr));
  if (surface == EGL_NO_SURFACE) bind_framebuffer_object();
  for (int frame = 0; frame < 2; ++frame) {
    clear_to_green();
    CALL(glFinish)();
    if (surface != EGL_NO_SURFACE) CALL(eglSwapBuffers)(display, surface);
  }
  return static_cast<int>(CALL(glGetError)());
}

}  // namespace

extern "C" [[gnu::visibility("default")]] int draw_frames(const char* target) {
  return std::string_view(target) == "glx" ? draw_with_glx() : draw_with_egl(target);
}

int main(int /*argc*/, char** argv) {
#ifndef LINKED
  // No GL is loaded yet, and the C library comes next after this program or the recorder.
  if (dlsym(RTLD_DEFAULT, "glBegin") != nullptr || dlerror() == nullptr) return 10;
  if (dlsym(RTLD_NEXT, "dlsym") != reinterpret_cast<void*>(&dlsym)) return 11;
  // As SDL does, when it has had a first look.
  void* first_look = dlopen(argv[3], RTLD_NOW | RTLD_LOCAL);
  if (first_look == nullptr) return 12;
  dlsym(first_look, "glClear");
  dlclose(first_look);

  library = dlopen(argv[3], RTLD_NOW | RTLD_LOCAL);
  const std::string_view way = argv[2];
  if (way == "plugin") return CALL(draw_frames)(argv[1]);
  if (way == "address") {
    void* found = dlsym(
        library, std::string_view(argv[1]) == "glx" ? "glXGetProcAddressARB" : "eglGetProcAddress");
    get_address = reinterpret_cast<decltype(get_address)>(found);
  }
#endif
  return draw_frames(argv[1]);
}
