// A preloaded library that draws into each frame, as a frame-rate display does.
#include <GL/glx.h>
#include <dlfcn.h>

extern "C" [[gnu::visibility("default")]] void glXSwapBuffers(Display* display,
                                                              GLXDrawable drawable) {
  glRecti(0, 0, 1, 1);
  reinterpret_cast<decltype(&glXSwapBuffers)>(dlsym(RTLD_NEXT, "glXSwapBuffers"))(display,
                                                                                  drawable);
}
