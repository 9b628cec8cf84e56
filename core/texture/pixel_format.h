// The formats and types of pixels in a program's memory (OpenGL 2.1, tables 3.5 to 3.11).
#pragma once

#include <array>
#include <cstdint>

#include "core/texture/region.h"
#include "format/gl_types.h"
#include "format/pixel_layout.h"

namespace glreel::texture {

enum class PixelContent : std::uint8_t { color, color_index, depth, stencil, depth_stencil };

// Red, green, blue and alpha are 0 to 3.
inline constexpr std::uint8_t luminance_channel = 4;

struct PixelFormat {
  GLenum name;
  PixelContent content;
  int components;
  std::array<std::uint8_t, 4> channels{};  // What each component of a colour holds.
};

enum class Encoding : std::uint8_t { unsigned_integer, signed_integer, real, packed, bitmap };

struct PixelType {
  GLenum name;
  Encoding encoding;
  int bytes;  // Of one element: a component, or a whole packed pixel.
  // For a packed type, the width and the position of each component.
  std::array<std::uint8_t, 4> bits{}, shifts{};
};

// Null if unknown.
const PixelFormat* find_pixel_format(GLenum name);
const PixelType* find_pixel_type(GLenum name);

// The GL error that this pair gives, or GL_NO_ERROR.
GLenum check_format_and_type(GLenum format, GLenum type);

// The shape of an image in a program's memory.
struct ClientImage {
  const PixelFormat* format = nullptr;
  const PixelType* type = nullptr;
  Extent extent;
  format::PixelLayout layout;
  bool swap_bytes = false, lsb_first = false;

  // From the first byte that GL touches.
  [[nodiscard]] std::uint64_t row_offset(int y, int z) const {
    return z * layout.image_stride + y * layout.row_stride;
  }
};

// For a pair that passed check_format_and_type. None if the image is too large to address.
std::optional<ClientImage> describe_client_image(const format::PixelStore& store, GLenum format,
                                                 GLenum type, int dimensions, Extent extent);

}  // namespace glreel::texture
