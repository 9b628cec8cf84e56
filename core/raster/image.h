// A block of 32-bit texels. Texture levels, renderbuffers and a drawable's buffers are all Images,
// so any of them can be drawn to, sampled and shared copy-on-write in the same way.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace glreel::raster {

// A colour texel has red in its low byte, then green, blue and alpha.
// A depth-stencil texel has depth in its low 24 bits and stencil in its high 8.
using Texel = std::uint32_t;

inline constexpr Texel depth_max = 0xFFFFFF;
inline constexpr int stencil_shift = 24;
inline constexpr int max_image_size = 8192;  // Also the largest viewport.

// Rows are contiguous and row 0 is the bottom one. The sizes include any texture border.
struct Image {
  int width = 0, height = 0, depth = 0;
  std::vector<Texel> texels;

  Image() = default;
  Image(int columns, int rows, int slices = 1, Texel fill = 0)
      : width(columns),
        height(rows),
        depth(slices),
        texels(static_cast<std::size_t>(columns) * rows * slices, fill) {}

  [[nodiscard]] Texel* row(int y, int z = 0) { return texels.data() + row_start(y, z); }
  [[nodiscard]] const Texel* row(int y, int z = 0) const { return texels.data() + row_start(y, z); }

  bool operator==(const Image&) const = default;

 private:
  [[nodiscard]] std::size_t row_start(int y, int z) const {
    return (static_cast<std::size_t>(z) * height + y) * width;
  }
};

// The pixels with x0 <= x < x1 and y0 <= y < y1.
struct Rect {
  int x0 = 0, y0 = 0, x1 = 0, y1 = 0;

  [[nodiscard]] bool empty() const { return x0 >= x1 || y0 >= y1; }
  [[nodiscard]] Rect intersect(const Rect& other) const {
    return {x0 > other.x0 ? x0 : other.x0, y0 > other.y0 ? y0 : other.y0,
            x1 < other.x1 ? x1 : other.x1, y1 < other.y1 ? y1 : other.y1};
  }
  bool operator==(const Rect&) const = default;
};

inline constexpr Rect everywhere{0, 0, max_image_size, max_image_size};

}  // namespace glreel::raster
