#include "tests/capture/programs/scenes.h"

#include <sys/mman.h>

#include <cstdio>
#include <cstdlib>

namespace scenes {

View view;
char** arguments;

View open_view(bool double_buffered, GLXContext shared) {
  Display* display = XOpenDisplay(nullptr);
  int wanted[] = {GLX_RGBA, GLX_RED_SIZE, 8, double_buffered ? GLX_DOUBLEBUFFER : 0, None};
  XVisualInfo* visual = glXChooseVisual(display, 0, wanted);
  const Window root = DefaultRootWindow(display);
  XSetWindowAttributes attributes = {.colormap =
                                         XCreateColormap(display, root, visual->visual, AllocNone)};
  const Window window = XCreateWindow(display, root, 0, 0, 40, 30, 0, visual->depth, InputOutput,
                                      visual->visual, CWColormap | CWBorderPixel, &attributes);
  XMapWindow(display, window);
  GLXContext context = glXCreateContext(display, visual, shared, True);
  glXMakeCurrent(display, window, context);
  return {display, window, context};
}

void draw_frame() {
  glClear(GL_COLOR_BUFFER_BIT);
  glXSwapBuffers(view.display, view.window);
}

void expect(bool condition, const char* what) {
  if (condition) return;
  std::fprintf(stderr, "expected %s\n", what);
  std::exit(1);
}

unsigned char* before_guard_page(std::size_t size) {
  constexpr std::size_t guard = 1 << 16;
  const std::size_t room = (size + guard - 1) / guard * guard;
  auto* start = static_cast<unsigned char*>(
      mmap(nullptr, room + guard, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  mprotect(start + room, guard, PROT_NONE);
  for (std::size_t i = 0; i < size; ++i) start[room - size + i] = static_cast<unsigned char>(i);
  return start + room - size;
}

}  // namespace scenes

int main(int argc, char** argv) {
  using namespace scenes;
  arguments = argv;
  XInitThreads();
  for (const auto list : {data_scenes(), process_scenes(), picture_scenes(), time_scenes()}) {
    for (const Scene& scene : list) {
      if (argc < 2 || scene.name != argv[1]) continue;
      view = open_view();
      scene.run();
      expect(glGetError() == GL_NO_ERROR, "no GL error");
      return 0;
    }
  }
  expect(false, "the name of a scene");
}
