// Turns pixels in a program's memory into texels (OpenGL 2.1, section 3.6.4).
#pragma once

#include <cstddef>

#include "core/raster/image.h"
#include "core/texture/internal_format.h"
#include "core/texture/pixel_format.h"
#include "core/texture/pixel_transfer.h"

namespace glreel::texture {

// `pixels` is the first byte that GL touches, with `client.layout.size` bytes from there on. The
// image has room for them at `offset`. Depths alone leave a texel's stencil, and the reverse.
void unpack(const ClientImage& client, const std::byte* pixels, const PixelTransfer& transfer,
            BaseFormat base, raster::Image& image, Offset offset = {});

// An image of ones and zeros, from one of type GL_BITMAP.
raster::Image unpack_bitmap(const ClientImage& client, const std::byte* pixels);

}  // namespace glreel::texture
