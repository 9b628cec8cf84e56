#include "tests/apps/common/window.h"

#include <GL/glx.h>

#include <cstdio>
#include <cstdlib>

#include "tests/apps/common/shapes.h"

namespace app {
namespace {

constexpr int default_frames = 3;

int frames_asked_for(int argc, char** argv) {
  if (argc == 1) return default_frames;
  int frames = 0;
  char rest = 0;
  if (argc == 2 && std::sscanf(argv[1], "%9d%c", &frames, &rest) == 1 && frames > 0) return frames;
  std::fprintf(stderr, "usage: %s [FRAMES]\n", argv[0]);
  std::exit(2);
}

Window open_window(Display* display, const XVisualInfo& visual, const char* title) {
  const Window root = RootWindow(display, visual.screen);
  XSetWindowAttributes attributes{};
  attributes.colormap = XCreateColormap(display, root, visual.visual, AllocNone);
  attributes.event_mask = StructureNotifyMask;
  const Window window =
      XCreateWindow(display, root, 0, 0, window_width, window_height, 0, visual.depth, InputOutput,
                    visual.visual, CWColormap | CWEventMask | CWBorderPixel, &attributes);
  XSizeHints fixed_size{};
  fixed_size.flags = PMinSize | PMaxSize;
  fixed_size.min_width = fixed_size.max_width = window_width;
  fixed_size.min_height = fixed_size.max_height = window_height;
  XSetWMNormalHints(display, window, &fixed_size);
  XStoreName(display, window, title);
  XMapWindow(display, window);
  for (XEvent event{}; event.type != MapNotify;) XNextEvent(display, &event);
  return window;
}

void set_defaults() {
  glViewport(0, 0, window_width, window_height);
  glClearColor(0.09F, 0.11F, 0.16F, 1);
  glEnable(GL_DEPTH_TEST);
  glMatrixMode(GL_PROJECTION);
  perspective(static_cast<double>(window_width) / window_height, 1, 60);
  glMatrixMode(GL_MODELVIEW);
}

}  // namespace

int run(int argc, char** argv, void (*set_up)(), void (*draw)(int frame)) {
  const int frames = frames_asked_for(argc, argv);
  Display* display = XOpenDisplay(nullptr);
  int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 8, GLX_DEPTH_SIZE, 24, None};
  XVisualInfo* visual =
      display ? glXChooseVisual(display, DefaultScreen(display), wanted) : nullptr;
  if (!visual) {
    std::fprintf(stderr, "%s: needs an X display with OpenGL\n", argv[0]);
    return 1;
  }
  const Window window = open_window(display, *visual, argv[0]);
  GLXContext context = glXCreateContext(display, visual, nullptr, True);
  glXMakeCurrent(display, window, context);

  set_defaults();
  set_up();
  for (int frame = 0; frame < frames; ++frame) {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glLoadIdentity();
    draw(frame);
    glXSwapBuffers(display, window);
  }
  const GLenum error = glGetError();
  if (error != GL_NO_ERROR) std::fprintf(stderr, "%s: GL error 0x%04x\n", argv[0], error);

  glXMakeCurrent(display, None, nullptr);
  glXDestroyContext(display, context);
  XFree(visual);
  XCloseDisplay(display);
  return error == GL_NO_ERROR ? 0 : 1;
}

}  // namespace app
