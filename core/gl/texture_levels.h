// What the calls that define or change a texture's levels have in common. A function that gives
// none or false has recorded the error.
#pragma once

#include <optional>

#include "core/gl/textures.h"

namespace glreel::gl {

// A level of a face of the bound texture, or of a proxy.
struct LevelPlace {
  TextureId texture;
  int number = 0, face = 0;
  bool is_proxy = false;
};

enum class Proxies : std::uint8_t { refused, allowed };
inline constexpr int any_dimensions = 0;

std::optional<LevelPlace> locate_level(Context& context, GLenum target, GLint number,
                                       int dimensions, Proxies proxies = Proxies::refused);
const texture::Level& level_at(const Context& context, const LevelPlace& place);

// A blank level with these properties, if GL allows one there. For a proxy, this sets what its
// queries answer and gives none.
std::optional<texture::Level> plan_level(Context& context, const LevelPlace& place,
                                         const texture::InternalFormat& internal,
                                         texture::Extent extent, GLint border);
// Puts a planned level in place, once it has its texels.
void define_level(Context& context, const LevelPlace& place, texture::Level level);

// The texels of a sub-image, counted from the corner of the border.
std::optional<texture::Region> locate_sub_image(Context& context, const LevelPlace& place,
                                                texture::Region region);
// For a sub-image. After writing it, update the mipmaps.
texture::Level& level_to_write(Context& context, const LevelPlace& place);
// Heeds GL_GENERATE_MIPMAP after a change to that level.
void update_automatic_mipmaps(Context& context, const LevelPlace& place);

// Of the region's first slice.
raster::Rect area_of(const texture::Region& region);

// Derives the levels of one face from its base level.
void regenerate_mipmaps(Context& context, TextureId id, int face);

}  // namespace glreel::gl
