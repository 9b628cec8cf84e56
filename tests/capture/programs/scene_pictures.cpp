// Scenes whose replay is held against what the driver drew. Their colours are exact in any GL.
#include <array>
#include <barrier>
#include <cstring>
#include <thread>

#include "tests/capture/programs/scenes.h"

namespace scenes {
namespace {

constexpr std::array<GLshort, 8> whole_view = {-1, -1, 1, -1, 1, 1, -1, 1};

void draw_guarded_memory() {
  glPixelStorei(GL_UNPACK_ROW_LENGTH, 4);
  glPixelStorei(GL_UNPACK_SKIP_PIXELS, 2);
  glPixelStorei(GL_UNPACK_SKIP_ROWS, 1);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, before_guard_page(36));
  draw_texture(view);
  glDisable(GL_TEXTURE_2D);
  glVertexPointer(2, GL_SHORT, 0, std::memcpy(before_guard_page(16), whole_view.data(), 16));
  glEnableClientState(GL_VERTEX_ARRAY);
  glDrawArrays(GL_QUADS, 4, 0);
  glDrawElements(GL_QUADS, 0, GL_UNSIGNED_BYTE, nullptr);
  glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, before_guard_page(4));
  glXSwapBuffers(view.display, view.window);
}

void rewrite_buffer_between_draws() {
  glClear(GL_COLOR_BUFFER_BIT);
  glBindBuffer(GL_ARRAY_BUFFER, 1);
  glBufferData(GL_ARRAY_BUFFER, sizeof whole_view, whole_view.data(), GL_DYNAMIC_DRAW);
  glVertexPointer(2, GL_SHORT, 0, nullptr);
  glEnableClientState(GL_VERTEX_ARRAY);
  for (const int moved : {2, 5}) {
    auto* corners = static_cast<GLshort*>(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE));
    corners[moved] = corners[moved + 2] = 0;
    glUnmapBuffer(GL_ARRAY_BUFFER);
    glColor3f(moved == 2 ? 1 : 0, 0, 1);
    glDrawArrays(GL_QUADS, 0, 4);
  }
  glXSwapBuffers(view.display, view.window);
}

// Both threads define texture 1 before either draws, and then they take turns.
void use_one_name_in_two_threads() {
  std::barrier turn(2);
  const auto work = [&](int order) {
    const View own = open_view();
    const std::array<GLubyte, 4> texel = {static_cast<GLubyte>(255 * order), 255, 0, 255};
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texel.data());
    for (int now = 0; now < 2; ++now) {
      turn.arrive_and_wait();
      if (now == order) draw_texture(own);
    }
  };
  const std::jthread first(work, 0), second(work, 1);
}

// The viewport keeps the window's first size, so the rectangle does not fill the second frame.
void draw_after_resize() {
  for (int frame = 0; frame < 2; ++frame) {
    glClear(GL_COLOR_BUFFER_BIT);
    glRecti(-1, -1, 1, 1);
    glXSwapBuffers(view.display, view.window);
    XResizeWindow(view.display, view.window, 64, 48);
    XSync(view.display, False);
    // A driver may notice the new size only at a swap.
    glXSwapBuffers(view.display, view.window);
  }
}

void draw_without_swap() {
  view = open_view(false);
  for (int frame = 0; frame < 2; ++frame) {
    glClear(GL_COLOR_BUFFER_BIT);
    glRecti(-1, -1, frame, 0);
    glFlush();
  }
}

}  // namespace

void draw_texture(const View& target) {
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glEnable(GL_TEXTURE_2D);
  glBegin(GL_QUADS);
  for (std::size_t at = 0; at < whole_view.size(); at += 2) {
    glTexCoord2i((whole_view[at] + 1) / 2, (whole_view[at + 1] + 1) / 2);
    glVertex2sv(&whole_view[at]);
  }
  glEnd();
  glXSwapBuffers(target.display, target.window);
}

std::span<const Scene> picture_scenes() {
  static constexpr Scene list[] = {{"guarded-picture", draw_guarded_memory},
                                   {"mapped-picture", rewrite_buffer_between_draws},
                                   {"threads-picture", use_one_name_in_two_threads},
                                   {"resized-picture", draw_after_resize},
                                   {"flushed-picture", draw_without_swap}};
  return list;
}

}  // namespace scenes
