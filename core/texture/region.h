// A box of texels within an image, border included.
#pragma once

#include "core/raster/image.h"

namespace glreel::texture {

struct Offset {
  int x = 0, y = 0, z = 0;
};

struct Extent {
  int width = 0, height = 1, depth = 1;

  [[nodiscard]] bool empty() const { return width <= 0 || height <= 0 || depth <= 0; }
  bool operator==(const Extent&) const = default;
};

struct Region {
  Offset offset;
  Extent extent;
};

inline Extent extent_of(const raster::Image& image) {
  return {image.width, image.height, image.depth};
}

}  // namespace glreel::texture
