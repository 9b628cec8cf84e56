// Where the pixels of a client image lie in memory (OpenGL 2.1, section 3.6.4). The recorder copies
// by this and the core reads by it, so the two cannot disagree.
#pragma once

#include <cstdint>
#include <optional>

#include "format/gl_types.h"

namespace glreel::format {

// One direction of glPixelStore. No field is negative, and the alignment is 1, 2, 4 or 8.
struct PixelStore {
  int row_length = 0, image_height = 0;
  int skip_pixels = 0, skip_rows = 0, skip_images = 0;
  int alignment = 4;
  bool swap_bytes = false, lsb_first = false;
};

// All in bytes, unless named otherwise.
struct PixelLayout {
  std::uint64_t start = 0;  // From the pointer to the first byte that GL touches.
  std::uint64_t size = 0;   // From there to just past the last one.
  std::uint64_t row_size = 0, row_stride = 0, image_stride = 0;
  int pixel_bits = 0;
  int first_bit = 0;  // For GL_BITMAP: the bits skipped in the first byte of each row.
};

// For any format and type through OpenGL 4.6. None if they are unknown or do not go together, if
// a size is negative, or if the image would span more than 2^48 bytes.
// The image height and the skipped images count only for 3 `dimensions`.
std::optional<PixelLayout> pixel_layout(const PixelStore& store, GLenum format, GLenum type,
                                        int dimensions, int width, int height, int depth);

}  // namespace glreel::format
