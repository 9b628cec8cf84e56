// Scenes that hand GL memory, in the ways that a recorder can get wrong.
#include <cstdio>
#include <cstring>

#include "tests/capture/programs/scenes.h"

namespace scenes {
namespace {

// 10 vertices of 8 bytes: 2 shorts, then 4 colour bytes.
void point_at_interleaved_vertices() {
  const unsigned char* vertices = before_guard_page(80);
  glVertexPointer(2, GL_SHORT, 8, vertices);
  glColorPointer(4, GL_UNSIGNED_BYTE, 8, vertices + 4);
  glEnableClientState(GL_VERTEX_ARRAY);
  glEnableClientState(GL_COLOR_ARRAY);
}

void draw_ranges() {
  point_at_interleaved_vertices();
  glDrawArrays(GL_POINTS, 7, 3);
  glDrawArrays(GL_POINTS, 1000, 0);
  const GLushort indices[] = {5, 2, 3};
  glDrawRangeElements(GL_POINTS, 0, 9, 3, GL_UNSIGNED_SHORT, indices);
  glBegin(GL_POINTS);
  glArrayElement(9);
  glEnd();
  const GLint firsts[] = {1, 4};
  const GLsizei counts[] = {1, 2};
  glMultiDrawArrays(GL_POINTS, firsts, counts, 2);
  const void* const lists[] = {indices, indices + 1};
  glMultiDrawElements(GL_POINTS, counts, GL_UNSIGNED_SHORT, lists, 2);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 1);
  glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices, GL_STATIC_DRAW);
  glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, reinterpret_cast<void*>(2));
}

// Each draw reads one vertex. Its arrays are told apart by their sizes.
void change_array_state() {
  glVertexPointer(2, GL_SHORT, 0, before_guard_page(4));
  glEnableClientState(GL_VERTEX_ARRAY);
  glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
  glInterleavedArrays(GL_C4UB_V2F, 0, before_guard_page(12));
  glDrawArrays(GL_POINTS, 0, 1);
  glPopClientAttrib();
  glVertexPointer(9, GL_FLOAT, 0, before_guard_page(36));
  glDrawArrays(GL_POINTS, 0, 1);
  expect(glGetError() == GL_INVALID_VALUE, "the pending error to survive a draw");

  glClientActiveTexture(GL_TEXTURE3);
  glTexCoordPointer(3, GL_SHORT, 0, before_guard_page(6));
  glEnableClientState(GL_TEXTURE_COORD_ARRAY);
  glClientActiveTexture(GL_TEXTURE1);
  glVertexAttribPointer(5, 1, GL_UNSIGNED_BYTE, GL_TRUE, 0, before_guard_page(1));
  glEnableVertexAttribArray(5);
  glNewList(1, GL_COMPILE);
  glDrawArrays(GL_POINTS, 0, 1);
  glEndList();
  GLint unit = 0;
  glGetIntegerv(GL_CLIENT_ACTIVE_TEXTURE, &unit);
  expect(unit == GL_TEXTURE1, "the client's active texture to stay");

  GLuint object = 0;
  glGenVertexArrays(1, &object);
  glBindVertexArray(object);
  glDrawArrays(GL_POINTS, 0, 1);
}

void pass_bad_pointers() {
  const unsigned char* unreadable = before_guard_page(1) + 1;
  glVertexPointer(2, GL_SHORT, 0, before_guard_page(4));
  glEnableClientState(GL_VERTEX_ARRAY);
  glTexCoordPointer(2, GL_FLOAT, 0, unreadable);
  glEnableClientState(GL_TEXTURE_COORD_ARRAY);
  glDrawArrays(0x1234, 0, 1);
  glDrawElements(0x1234, 100, GL_UNSIGNED_INT, unreadable);
  glTexImage2D(0x1234, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, unreadable - 1);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  glLightfv(GL_LIGHT0, 0x1234, reinterpret_cast<const GLfloat*>(unreadable));
  expect(glGetError() == GL_INVALID_ENUM, "an invalid enumerant");
}

void upload_images() {
  // The bottom right 2 by 2 pixels of an RGB image of 4 by 3.
  glPixelStorei(GL_UNPACK_ROW_LENGTH, 4);
  glPixelStorei(GL_UNPACK_SKIP_PIXELS, 2);
  glPixelStorei(GL_UNPACK_SKIP_ROWS, 1);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, before_guard_page(36));
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
  glBufferData(GL_PIXEL_UNPACK_BUFFER, 100, nullptr, GL_STATIC_DRAW);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 2, 0, GL_RGB, GL_UNSIGNED_BYTE,
               reinterpret_cast<void*>(8));
  constexpr std::size_t larger_than_ring = 40 << 20;
  const unsigned char* large = before_guard_page(larger_than_ring);
  glBufferData(GL_PIXEL_UNPACK_BUFFER, larger_than_ring, large, GL_STATIC_DRAW);
  glBufferData(GL_PIXEL_UNPACK_BUFFER, larger_than_ring - 1, large + 1, GL_STATIC_DRAW);
}

void write_mapped_buffers() {
  glBindBuffer(GL_ARRAY_BUFFER, 7);
  glBufferData(GL_ARRAY_BUFFER, 4, nullptr, GL_DYNAMIC_DRAW);
  std::memset(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), 'a', 4);
  glUnmapBuffer(GL_ARRAY_BUFFER);
  std::memset(glMapBufferRange(GL_ARRAY_BUFFER, 1, 3, GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT),
              'b', 3);
  glFlushMappedBufferRange(GL_ARRAY_BUFFER, 1, 2);
  glUnmapBuffer(GL_ARRAY_BUFFER);

  constexpr GLbitfield persistent = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
  glBufferStorage(GL_ARRAY_BUFFER, 2, nullptr, persistent);
  void* memory = glMapBufferRange(GL_ARRAY_BUFFER, 0, 2, persistent);
  for (const char letter : {'c', 'c', 'd'}) {
    std::memset(memory, letter, 2);
    glDrawArrays(GL_POINTS, 0, 1);
  }
}

void pass_strings() {
  const char* const parts[] = {"void main", "() {} and more"};
  const GLint lengths[] = {-1, 5};
  glShaderSource(glCreateShader(GL_VERTEX_SHADER), 2, parts, lengths);
}

// Everything that could spoil a screenshot is set, and must still be set after it.
void hinder_screenshot() {
  glClearColor(0, 1, 0, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  glPixelStorei(GL_PACK_SKIP_ROWS, 9);
  glPixelTransferf(GL_GREEN_SCALE, 0);
  glReadBuffer(GL_FRONT);
  glBindBuffer(GL_PIXEL_PACK_BUFFER, 3);
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glXSwapBuffers(view.display, view.window);
  const auto is = [](GLenum pname, GLint expected) {
    GLint value = -1;
    glGetIntegerv(pname, &value);
    return value == expected;
  };
  expect(is(GL_PACK_SKIP_ROWS, 9) && is(GL_GREEN_SCALE, 0) && is(GL_PIXEL_PACK_BUFFER_BINDING, 3) &&
             is(GL_READ_FRAMEBUFFER_BINDING, framebuffer),
         "the state to stay");
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  expect(is(GL_READ_BUFFER, GL_FRONT), "the read buffer to stay");
}

void draw_text() {
  glXUseXFont(XLoadFont(view.display, "fixed"), 'g', 1, 50);
  glClear(GL_COLOR_BUFFER_BIT);
  glWindowPos2i(10, 10);
  glCallList(50);
  glXSwapBuffers(view.display, view.window);
}

void bind_pixmap() {
  const int wanted[] = {
      GLX_BIND_TO_TEXTURE_RGB_EXT, True, GLX_DRAWABLE_TYPE, GLX_PIXMAP_BIT, GLX_RED_SIZE, 8, None};
  const int texture[] = {GLX_TEXTURE_TARGET_EXT, GLX_TEXTURE_2D_EXT, GLX_TEXTURE_FORMAT_EXT,
                         GLX_TEXTURE_FORMAT_RGB_EXT, None};
  int count = 0;
  GLXFBConfig* configs = glXChooseFBConfig(view.display, 0, wanted, &count);
  // Deeper colours are sorted first.
  for (int red = 0;
       glXGetFBConfigAttrib(view.display, *configs, GLX_RED_SIZE, &red) == Success && red != 8;)
    ++configs;
  const Pixmap pixmap = XCreatePixmap(view.display, view.window, 2, 1, 24);
  XGCValues orange = {.foreground = 0xFF8000};
  XFillRectangle(view.display, pixmap, XCreateGC(view.display, pixmap, GCForeground, &orange), 0, 0,
                 2, 1);
  const auto bind = reinterpret_cast<PFNGLXBINDTEXIMAGEEXTPROC>(
      glXGetProcAddress(reinterpret_cast<const GLubyte*>("glXBindTexImageEXT")));
  bind(view.display, glXCreatePixmap(view.display, configs[0], pixmap, texture), GLX_FRONT_LEFT_EXT,
       nullptr);
  draw_texture(view);
}

void print_version() {
  GLint major = 0, count = 0;
  glGetIntegerv(GL_MAJOR_VERSION, &major);
  glGetIntegerv(GL_NUM_EXTENSIONS, &count);
  std::printf("%s\n%d\n%s\n", glGetString(GL_VERSION), major, glGetString(GL_EXTENSIONS));
  for (GLint i = 0; i < count; ++i) std::printf("%s ", glGetStringi(GL_EXTENSIONS, i));
}

}  // namespace

std::span<const Scene> data_scenes() {
  static constexpr Scene list[] = {{"ranges", draw_ranges},
                                   {"array-state", change_array_state},
                                   {"bad-pointers", pass_bad_pointers},
                                   {"images", upload_images},
                                   {"mapped", write_mapped_buffers},
                                   {"strings", pass_strings},
                                   {"screenshot", hinder_screenshot},
                                   {"text", draw_text},
                                   {"pixmap", bind_pixmap},
                                   {"version", print_version}};
  return list;
}

}  // namespace scenes
