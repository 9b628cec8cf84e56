#include "capture/x11.h"

#include <dlfcn.h>
#include <xcb/xcb.h>

#include <cstdlib>

#include "format/x_glyphs.h"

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
  const format::XGlyphPainter painter = {GLREEL_XLIB(XCreatePixmap),  GLREEL_XLIB(XCreateGC),
                                         GLREEL_XLIB(XFillRectangle), GLREEL_XLIB(XSetForeground),
                                         GLREEL_XLIB(XDrawString16),  GLREEL_XLIB(XGetImage),
                                         GLREEL_XLIB(XFreeGC),        GLREEL_XLIB(XFreePixmap)};
  constexpr int max_characters = 1 << 16;
  std::vector<std::byte> bits;
  for (int i = 0; i < std::min(count, max_characters); ++i) {
    format::GlyphList glyph =
        painter.glyph(connection, *description, static_cast<unsigned>(first) + i, bits);
    if (!glyph.bits.empty()) glyph.bits = recording.copy(bits.data(), bits.size());
    glyph.list = list_base + i;
    recording.add(glyph);
  }
  GLREEL_XLIB(XFreeFontInfo)(nullptr, description, 1);
}

}  // namespace glreel::capture
