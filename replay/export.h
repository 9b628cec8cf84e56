// Writes the images of a state as PNGs, whose names begin with `prefix`.
#pragma once

#include <span>
#include <string>

#include "core/gl/device.h"
#include "replay/png.h"

namespace glreel::replay {

struct TextureEntry;

// A file for each level, face and slice, such as "texture-7-level-0-face+x.png". Row 0 is at the
// bottom. Where several objects have one name, the later ones are "texture-7.2" and so on.
void export_textures(std::span<const TextureEntry> textures, const std::string& prefix,
                     PngFolder& folder);

// "color.png", "depth.png" and "stencil.png", as far as the framebuffer has them.
void export_framebuffer(const gl::FramebufferImages& images, const std::string& prefix,
                        PngFolder& folder);

}  // namespace glreel::replay
