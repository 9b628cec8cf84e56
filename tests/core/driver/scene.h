// What the GLX and EGL tests share: an X connection, and drawing and reading flat colours.
#pragma once

#include <GL/gl.h>
#include <X11/Xlib.h>
#include <X11/Xutil.h>

#include <string>
#include <utility>

#include "tests/support/process.h"

namespace glreel::test {

// As 0xRRGGBB.
inline constexpr unsigned red = 0xFF0000, green = 0x00FF00, blue = 0x0000FF;

inline void clear_to(unsigned color) {
  glClearColor(color == red, color == green, color == blue, 1);
  glClear(GL_COLOR_BUFFER_BIT);
}

inline unsigned gl_pixel(int x = 0, int y = 0) {
  GLubyte bytes[4] = {};
  glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
  return bytes[0] << 16 | bytes[1] << 8 | bytes[2];
}

inline int gl_integer(GLenum name) {
  GLint values[4] = {-1};
  glGetIntegerv(name, values);
  return values[0];
}

inline std::string gl_string(GLenum name) {
  const GLubyte* text = glGetString(name);
  return text ? reinterpret_cast<const char*>(text) : "";
}

class XConnection {
 public:
  XConnection() {
    need_display();
    display = XOpenDisplay(nullptr);
    XSetErrorHandler(
        [](Display*, XErrorEvent* event) -> int { return error_ = event->error_code; });
  }
  XConnection(const XConnection&) = delete;
  XConnection& operator=(const XConnection&) = delete;
  ~XConnection() { XCloseDisplay(display); }

  // No window manager moves or resizes it. A null visual is the default one.
  Window open_window(Visual* visual, int width, int height) const {
    const Window root = DefaultRootWindow(display);
    if (!visual) visual = DefaultVisual(display, DefaultScreen(display));
    XSetWindowAttributes attributes{};
    attributes.colormap = XCreateColormap(display, root, visual, AllocNone);
    attributes.override_redirect = True;
    attributes.backing_store = Always;
    const Window window = XCreateWindow(
        display, root, 0, 0, width, height, 0, 24, InputOutput, visual,
        CWColormap | CWOverrideRedirect | CWBackingStore | CWBorderPixel, &attributes);
    XMapRaised(display, window);
    return window;
  }

  // X counts rows from the top.
  [[nodiscard]] unsigned x_pixel(Drawable drawable, int x = 0, int y = 0) const {
    XImage* image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    if (!image) return ~0U;
    const unsigned pixel = XGetPixel(image, 0, 0) & 0xFFFFFF;
    XDestroyImage(image);
    return pixel;
  }

  // The latest X error since this was last asked, or 0.
  [[nodiscard]] int take_error() const {
    XSync(display, False);
    return std::exchange(error_, 0);
  }

  Display* display;

 private:
  static inline int error_ = 0;
};

}  // namespace glreel::test
