// `scenes NAME` makes the calls of one scene in a 40 by 30 GLX window. It exits with 1 if an
// expectation of the scene fails, or a GL error is left.
#pragma once

#define GL_GLEXT_PROTOTYPES
#define GLX_GLXEXT_PROTOTYPES
#include <GL/glx.h>

#include <span>
#include <string_view>

namespace scenes {

struct Scene {
  std::string_view name;
  void (*run)();
};
std::span<const Scene> data_scenes();
std::span<const Scene> process_scenes();
std::span<const Scene> picture_scenes();
std::span<const Scene> time_scenes();

struct View {
  Display* display;
  Window window;
  GLXContext context;
};

// On a connection of its own, and current.
View open_view(bool double_buffered = true, GLXContext shared = nullptr);
extern View view;
extern char** arguments;

void draw_frame();
// A frame that is filled with the bound texture.
void draw_texture(const View& target);
void expect(bool condition, const char* what);

// Bytes that count up from 0, and end where an unreadable page starts.
unsigned char* before_guard_page(std::size_t size);

}  // namespace scenes
