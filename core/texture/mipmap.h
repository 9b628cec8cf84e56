// Derives a mipmap level from the one before it.
#pragma once

#include "core/raster/image.h"
#include "core/texture/internal_format.h"
#include "core/texture/region.h"

namespace glreel::texture {

// Each side without its border is halved, rounding down, to no less than 1.
Extent next_level_extent(Extent extent, Offset border);

// A box filter: each new texel is the mean of the area that it covers, sRGB colours being averaged
// as linear ones. A border is filtered along itself. Stencil values are those of the first texel.
raster::Image next_level(const raster::Image& image, const InternalFormat& format, Offset border);

}  // namespace glreel::texture
