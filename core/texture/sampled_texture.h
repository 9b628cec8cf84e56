// Describes a texture object to the sampler.
#pragma once

#include <optional>

#include "core/raster/texture.h"
#include "core/texture/texture_object.h"

namespace glreel::texture {

// None if the object is incomplete. The result shares the object's images.
std::optional<raster::Texture> sampled_texture(const TextureObject& object);

// The base format that the texture functions see: for a depth texture, that of its depth mode.
BaseFormat sampled_base_format(const TextureObject& object);

}  // namespace glreel::texture
