// Small copies of images, for galleries.
#pragma once

#include "core/raster/image.h"

namespace glreel::replay {

// One slice of an image that is not empty, shrunk to fit a box; a smaller one keeps its size. Each
// texel is the mean of up to 4x4 of those that it covers. Depth texels become opaque greys first.
raster::Image thumbnail(const raster::Image& image, int most_width, int most_height,
                        bool is_depth = false, int slice = 0);

}  // namespace glreel::replay
