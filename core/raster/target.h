// Where drawing goes, and the operations on it that have no geometry.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>

#include "core/raster/image.h"

namespace glreel::raster {

// Rows of some Image, which the caller keeps alive and unshared until Renderer::finish.
struct Surface {
  Texel* texels = nullptr;  // None: the target lacks this buffer.
  int stride = 0;

  bool operator==(const Surface&) const = default;
};

inline constexpr int max_color_buffers = 2;  // Front and back at once.

struct Target {
  int width = 0, height = 0;
  std::array<Surface, max_color_buffers> colors;  // Those present come first.
  Surface depth, stencil;                         // They may be the same rows.
  bool has_alpha = true;                          // Otherwise stored alpha is always 1.

  bool operator==(const Target&) const = default;
};

struct Clear {
  Rect area = everywhere;
  Texel color = 0, color_mask = 0;
  std::optional<Texel> depth;
  std::uint8_t stencil = 0, stencil_mask = 0;
};

// The fragments of glDrawPixels, glCopyPixels and glBitmap. What the images do not give comes from
// the raster position. Stencil values do not make fragments, and are written directly instead.
struct PixelRectangle {
  enum class Content : std::uint8_t { color, depth, coverage };  // Coverage: non-zero texels draw.

  std::shared_ptr<const Image> image;
  Content content = Content::color;
  float x = 0, y = 0;  // The window position of the image's first corner.
  float zoom_x = 1, zoom_y = 1;
};

}  // namespace glreel::raster
