// glXUseXFont: has the X server draw each glyph, and turns the picture into a display list.
#include "core/driver/glx.h"
#include "format/x_glyphs.h"

namespace glreel::driver::glx {

void use_x_font(Font font, int first, int count, int list_base) {
  Display* display = current_display();
  if (!display) return;
  const auto release = [](XFontStruct* info) { XFreeFontInfo(nullptr, info, 1); };
  const std::unique_ptr<XFontStruct, decltype(release)> info(XQueryFont(display, font));
  if (!info) throw Failure(display, BadFont);
  const format::XGlyphPainter painter = {XCreatePixmap, XCreateGC, XFillRectangle, XSetForeground,
                                         XDrawString16, XGetImage, XFreeGC,        XFreePixmap};
  std::vector<std::byte> bits;
  for (int i = 0; i < count; ++i) {
    format::GlyphList glyph = painter.glyph(display, *info, first + i, bits);
    glyph.list = list_base + i;
    apply_event(glyph);
  }
}

}  // namespace glreel::driver::glx
