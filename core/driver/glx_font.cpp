// glXUseXFont: has the X server draw each glyph, and turns the picture into a display list.
#include "core/driver/glx.h"

namespace glreel::driver::glx {
namespace {

XChar2b to_character(int code) {
  return {static_cast<unsigned char>(code >> 8), static_cast<unsigned char>(code)};
}

// All zero if the font lacks the glyph.
XCharStruct glyph_metrics(const XFontStruct& font, int code) {
  const unsigned row = static_cast<unsigned>(code) >> 8, column = code & 0xFF;
  if (row < font.min_byte1 || row > font.max_byte1) return {};
  if (column < font.min_char_or_byte2 || column > font.max_char_or_byte2) return {};
  if (!font.per_char) return font.max_bounds;
  const unsigned columns = font.max_char_or_byte2 - font.min_char_or_byte2 + 1;
  return font.per_char[(row - font.min_byte1) * columns + column - font.min_char_or_byte2];
}

std::vector<std::byte> glyph_bits(Display* display, Font font, int code, const XCharStruct& metrics,
                                  Size size) {
  const Pixmap pixmap =
      XCreatePixmap(display, DefaultRootWindow(display), size.width, size.height, 1);
  GC pen = XCreateGC(display, pixmap, 0, nullptr);
  XSetForeground(display, pen, 0);
  XFillRectangle(display, pixmap, pen, 0, 0, size.width, size.height);
  XSetForeground(display, pen, 1);
  XSetFont(display, pen, font);
  const XChar2b character = to_character(code);
  XDrawString16(display, pixmap, pen, -metrics.lbearing, metrics.ascent, &character, 1);
  XImage* image = XGetImage(display, pixmap, 0, 0, size.width, size.height, 1, XYPixmap);
  XFreeGC(display, pen);
  XFreePixmap(display, pixmap);
  if (!image) throw Failure(display, BadAlloc);

  const int row_bytes = (size.width + 7) / 8;
  std::vector<std::byte> bits(row_bytes * size.height);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      if (!XGetPixel(image, x, size.height - 1 - y)) continue;
      bits[y * row_bytes + x / 8] |= std::byte{0x80} >> x % 8;
    }
  }
  XDestroyImage(image);
  return bits;
}

void make_glyph_list(Display* display, const XFontStruct& font, int code, std::uint32_t list) {
  const XCharStruct metrics = glyph_metrics(font, code);
  Size size{metrics.rbearing - metrics.lbearing, metrics.ascent + metrics.descent};
  std::vector<std::byte> bits;
  if (size.width > 0 && size.height > 0) {
    bits = glyph_bits(display, font.fid, code, metrics, size);
  } else {
    size = {};
  }
  apply_event(
      format::GlyphList{.list = list,
                        .width = static_cast<std::uint32_t>(size.width),
                        .height = static_cast<std::uint32_t>(size.height),
                        .x_origin = static_cast<float>(-metrics.lbearing),
                        .y_origin = static_cast<float>(metrics.descent - 1),  // As GLX says.
                        .x_move = static_cast<float>(metrics.width),
                        .bits = bits});
}

}  // namespace

void use_x_font(Font font, int first, int count, int list_base) {
  Display* display = current_display();
  if (!display) return;
  const auto release = [](XFontStruct* info) { XFreeFontInfo(nullptr, info, 1); };
  const std::unique_ptr<XFontStruct, decltype(release)> info(XQueryFont(display, font));
  if (!info) throw Failure(display, BadFont);
  for (int i = 0; i < count; ++i) make_glyph_list(display, *info, first + i, list_base + i);
}

}  // namespace glreel::driver::glx
