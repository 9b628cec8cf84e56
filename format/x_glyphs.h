// The glyphs of an X font, as glXUseXFont defines them. The recorder looks Xlib up and the live
// driver links to it, so each says where the functions are.
#pragma once

#include <X11/Xlib.h>
#include <X11/Xutil.h>

#include <vector>

#include "format/event.h"

namespace glreel::format {

struct XGlyphPainter {
  decltype(&XCreatePixmap) create_pixmap;
  decltype(&XCreateGC) create_pen;
  decltype(&XFillRectangle) fill_rectangle;
  decltype(&XSetForeground) set_foreground;
  decltype(&XDrawString16) draw_string;
  decltype(&XGetImage) get_image;
  decltype(&XFreeGC) free_pen;
  decltype(&XFreePixmap) free_pixmap;

  // The event points into `bits`, and names no list yet. A character that the font lacks is empty.
  GlyphList glyph(Display* display, const XFontStruct& font, unsigned code,
                  std::vector<std::byte>& bits) const {
    const XCharStruct metrics = metrics_of(font, code);
    GlyphList glyph = {.x_origin = static_cast<float>(-metrics.lbearing),
                       .y_origin = static_cast<float>(metrics.descent - 1),
                       .x_move = static_cast<float>(metrics.width)};
    if (metrics.rbearing <= metrics.lbearing || metrics.ascent + metrics.descent <= 0) return glyph;
    glyph.width = metrics.rbearing - metrics.lbearing;
    glyph.height = metrics.ascent + metrics.descent;
    const unsigned row_size = (glyph.width + 7) / 8;
    bits.assign(std::size_t{row_size} * glyph.height, {});
    glyph.bits = bits;
    XImage* image = paint(display, font.fid, code, metrics, glyph);
    if (image == nullptr) return glyph;
    for (unsigned y = 0; y < glyph.height; ++y) {
      for (unsigned x = 0; x < glyph.width; ++x) {
        if (XGetPixel(image, x, glyph.height - 1 - y) != 0)
          bits[y * row_size + x / 8] |= std::byte{0x80} >> x % 8;
      }
    }
    XDestroyImage(image);
    return glyph;
  }

 private:
  static XCharStruct metrics_of(const XFontStruct& font, unsigned code) {
    const bool is_linear = font.max_byte1 == 0;
    const unsigned row = is_linear ? 0 : code >> 8, column = is_linear ? code : code & 0xFF;
    if (row < font.min_byte1 || row > font.max_byte1 || column < font.min_char_or_byte2 ||
        column > font.max_char_or_byte2) {
      return {.width = font.max_bounds.width};
    }
    if (font.per_char == nullptr) return font.min_bounds;
    const unsigned columns = font.max_char_or_byte2 - font.min_char_or_byte2 + 1;
    return font.per_char[(row - font.min_byte1) * columns + column - font.min_char_or_byte2];
  }

  // Has the server draw the character, and reads it back.
  XImage* paint(Display* display, Font font, unsigned code, const XCharStruct& metrics,
                const GlyphList& glyph) const {
    const Pixmap pixmap =
        create_pixmap(display, DefaultRootWindow(display), glyph.width, glyph.height, 1);
    XGCValues values = {.foreground = 0, .font = font};
    GC pen = create_pen(display, pixmap, GCForeground | GCFont, &values);
    fill_rectangle(display, pixmap, pen, 0, 0, glyph.width, glyph.height);
    set_foreground(display, pen, 1);
    const XChar2b character = {static_cast<unsigned char>(code >> 8),
                               static_cast<unsigned char>(code)};
    draw_string(display, pixmap, pen, -metrics.lbearing, metrics.ascent, &character, 1);
    XImage* image = get_image(display, pixmap, 0, 0, glyph.width, glyph.height, 1, XYPixmap);
    free_pen(display, pen);
    free_pixmap(display, pixmap);
    return image;
  }
};

}  // namespace glreel::format
