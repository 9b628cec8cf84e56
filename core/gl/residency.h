// Ties the texture memory to GL: draws load textures, and deleting or respecifying frees them. All
// contexts have one memory. While it is unlimited it is left empty.
#pragma once

#include "core/gl/textures.h"

namespace glreel::gl {

// What a key stands for. The context and the kind are given for a default texture only.
struct KeyedTexture {
  ObjectId id{};
  format::ContextId context{};
  TextureKind kind{};
};
texture::TextureKey texture_key(const KeyedTexture& texture);
KeyedTexture keyed_texture(texture::TextureKey key);

bool is_resident(const Context& context, TextureId id);

// For a draw, while there is a budget: loads the complete textures of the enabled units.
void load_enabled_textures(Context& context);
void unload_texture(Context& context, TextureId id, texture::MoveKind why);
// Frees the space of objects that went with their context or with the last reference to them.
void unload_lost_textures(Context& context);

// Whether the texture that a proxy's level stands for would fit in an empty memory.
bool could_be_resident(const Context& context, TextureKind kind, int number,
                       const texture::Level& level);

}  // namespace glreel::gl
