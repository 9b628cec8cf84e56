#include "capture/x11.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <dlfcn.h>
#include <xcb/xcb.h>

#include <cstdlib>

namespace glreel::capture {
namespace {

void* open_library(const char* name) { return dlopen(name, RTLD_LAZY | RTLD_LOCAL); }

void* xlib() {
  static void* const library = open_library("libX11.so.6");
  return library;
}

#define GLREEL_XLIB(name) GLREEL_SYMBOL(xlib(), name)

// XCB hands an error to the one who asked. Xlib would call the program's handler, or exit.
struct Xcb {
  void* bridge = open_library("libX11-xcb.so.1");
  void* library = open_library("libxcb.so.1");
  decltype(&xcb_get_geometry) get_geometry = nullptr;
  decltype(&xcb_get_geometry_reply) get_geometry_reply = nullptr;
  xcb_connection_t* (*connection_of)(void* display) = nullptr;

  Xcb() {
    if (bridge == nullptr || library == nullptr) return;
    get_geometry = GLREEL_SYMBOL(library, xcb_get_geometry);
    get_geometry_reply = GLREEL_SYMBOL(library, xcb_get_geometry_reply);
    connection_of =
        reinterpret_cast<decltype(connection_of)>(real_dlsym(bridge, "XGetXCBConnection"));
  }
};

// Null for a character that the font lacks.
const XCharStruct* glyph_metrics(const XFontStruct& font, unsigned code) {
  const bool is_linear = font.max_byte1 == 0;
  const unsigned row = is_linear ? 0 : code >> 8, column = is_linear ? code : code & 0xFF;
  if (row < font.min_byte1 || row > font.max_byte1 || column < font.min_char_or_byte2 ||
      column > font.max_char_or_byte2)
    return nullptr;
  if (font.per_char == nullptr) return &font.min_bounds;
  const unsigned columns = font.max_char_or_byte2 - font.min_char_or_byte2 + 1;
  return &font.per_char[(row - font.min_byte1) * columns + column - font.min_char_or_byte2];
}

// Has the server draw the character, and reads it back.
void draw_glyph(Display* display, Font font, unsigned code, const XCharStruct& metrics, Size size,
                std::span<std::byte> bits) {
  const Pixmap pixmap =
      GLREEL_XLIB(XCreatePixmap)(display, DefaultRootWindow(display), size.width, size.height, 1);
  XGCValues values = {.foreground = 0, .font = font};
  GC pen = GLREEL_XLIB(XCreateGC)(display, pixmap, GCForeground | GCFont, &values);
  GLREEL_XLIB(XFillRectangle)(display, pixmap, pen, 0, 0, size.width, size.height);
  GLREEL_XLIB(XSetForeground)(display, pen, 1);
  const XChar2b character = {static_cast<unsigned char>(code >> 8),
                             static_cast<unsigned char>(code)};
  GLREEL_XLIB(XDrawString16)
  (display, pixmap, pen, -metrics.lbearing, metrics.ascent, &character, 1);
  if (XImage* image =
          GLREEL_XLIB(XGetImage)(display, pixmap, 0, 0, size.width, size.height, 1, XYPixmap)) {
    const std::size_t row_size = (size.width + 7) / 8;
    for (unsigned y = 0; y < size.height; ++y) {
      for (unsigned x = 0; x < size.width; ++x) {
        if (XGetPixel(image, x, size.height - 1 - y) != 0)
          bits[y * row_size + x / 8] |= std::byte{0x80} >> x % 8;
      }
    }
    XDestroyImage(image);
  }
  GLREEL_XLIB(XFreeGC)(display, pen);
  GLREEL_XLIB(XFreePixmap)(display, pixmap);
}

format::GlyphList make_glyph(Recording& recording, Display* display, const XFontStruct& font,
                             unsigned code) {
  const XCharStruct* metrics = glyph_metrics(font, code);
  format::GlyphList glyph = {
      .x_move = static_cast<float>(metrics != nullptr ? metrics->width : font.max_bounds.width)};
  if (metrics == nullptr || metrics->rbearing <= metrics->lbearing ||
      metrics->ascent + metrics->descent <= 0)
    return glyph;
  glyph.width = metrics->rbearing - metrics->lbearing;
  glyph.height = metrics->ascent + metrics->descent;
  glyph.x_origin = -metrics->lbearing;
  glyph.y_origin = metrics->descent - 1;
  const std::span<std::byte> bits = recording.allocate((glyph.width + 7) / 8 * glyph.height);
  draw_glyph(display, font.fid, code, *metrics, {glyph.width, glyph.height}, bits);
  glyph.bits = bits;
  return glyph;
}

}  // namespace

std::optional<Size> x_drawable_size(void* display, std::uintptr_t drawable) {
  static const Xcb xcb;
  if (xcb.connection_of == nullptr) return std::nullopt;
  xcb_connection_t* connection = xcb.connection_of(display);
  xcb_generic_error_t* error = nullptr;
  auto* reply = xcb.get_geometry_reply(connection, xcb.get_geometry(connection, drawable), &error);
  const auto size =
      reply != nullptr ? std::optional(Size{reply->width, reply->height}) : std::nullopt;
  std::free(error);
  std::free(reply);
  return size;
}

void add_glyph_lists(Recording& recording, void* display, std::uintptr_t font, int first, int count,
                     GLuint list_base) {
  if (xlib() == nullptr) return;
  auto* connection = static_cast<Display*>(display);
  XFontStruct* description = GLREEL_XLIB(XQueryFont)(connection, font);
  if (description == nullptr) return;
  constexpr int max_characters = 1 << 16;
  for (int i = 0; i < std::min(count, max_characters); ++i) {
    format::GlyphList glyph =
        make_glyph(recording, connection, *description, static_cast<unsigned>(first) + i);
    glyph.list = list_base + i;
    recording.add(glyph);
  }
  GLREEL_XLIB(XFreeFontInfo)(nullptr, description, 1);
}

}  // namespace glreel::capture
