// What the recorder asks the X server itself. The X libraries are looked up, never linked.
#pragma once

#include <optional>

#include "capture/recording.h"

namespace glreel::capture {

// Of a window or a pixmap. None if it is gone; that raises no X error.
std::optional<Size> x_drawable_size(void* display, std::uintptr_t drawable);

// Adds a GlyphList for each of `count` characters from `first`, as glXUseXFont defines them.
void add_glyph_lists(Recording& recording, void* display, std::uintptr_t font, int first, int count,
                     GLuint list_base);

}  // namespace glreel::capture
