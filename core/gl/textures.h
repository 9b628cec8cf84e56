// How targets lead to texture objects, and what must happen around a change to one.
#pragma once

#include <optional>

#include "core/gl/context.h"

namespace glreel::gl {

// A texture object of any context: an empty `ref` stands for the default one of that kind.
struct TextureId {
  TextureKind kind{};
  ObjectRef ref;
};

// For the targets that textures are bound to.
std::optional<TextureKind> kind_of_target(GLenum target);

// A target that names images: a cube map's face and not the cube map, or a proxy.
struct ImageTarget {
  TextureKind kind{};
  int face = 0;
  bool is_proxy = false;
};
std::optional<ImageTarget> parse_image_target(GLenum target);

// On the active unit.
TextureId bound_texture(const Context& context, TextureKind kind);
// What a draw would sample on that unit if the texture is complete. It reads no cache.
std::optional<TextureId> enabled_texture(const Context& context, int unit);
const TextureObject& texture_object(const Context& context, TextureId id);

// The object, for a change to its parameters or images. Draws that are queued keep the old ones.
TextureObject& edit_texture(Context& context, TextureId id);

// Waits for the renderer if it may be writing to the image. Call it before reading or freeing one.
void await_image(Context& context, const Shared<raster::Image>& image);
// Before a write: also waits if queued draws may be all that keeps a large image shared.
void release_image(Context& context, const Shared<raster::Image>& image);

std::uint64_t stored_bytes(texture::Extent extent);
// False, with the error, if a level of that extent in place of `old` would pass the memory limits.
bool check_image_memory(Context& context, texture::Extent extent, const texture::Level& old);

// For glPushAttrib and glPopAttrib with GL_TEXTURE_BIT.
void save_texture_parameters(const Context& context, SavedImageState& saved);
void restore_texture_parameters(Context& context, const SavedImageState& saved);

}  // namespace glreel::gl
