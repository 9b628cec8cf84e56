// Turns texels into pixels in a program's memory (OpenGL 2.1, sections 4.3.2 and 6.1.4).
// `pixels` is the first byte that GL touches, with `client.layout.size` bytes from there on.
#pragma once

#include <cstddef>

#include "core/raster/image.h"
#include "core/texture/internal_format.h"
#include "core/texture/pixel_format.h"
#include "core/texture/pixel_transfer.h"

namespace glreel::texture {

// As glReadPixels does: luminance is the sum of red, green and blue. The image goes to `offset`
// within the client's, and the pixels around it are left as they are.
void pack_pixels(const raster::Image& image, const PixelTransfer& transfer,
                 const ClientImage& client, std::byte* pixels, Offset offset = {});

// As glGetTexImage does: there is no pixel transfer, and luminance and intensity count as red.
void pack_texture(const raster::Image& image, BaseFormat base, const ClientImage& client,
                  std::byte* pixels);

}  // namespace glreel::texture
