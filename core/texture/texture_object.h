// A texture object as a value: its parameters and its images (OpenGL 2.1, section 3.8.11).
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/description.h"
#include "core/raster/texture.h"
#include "core/texture/internal_format.h"
#include "core/texture/region.h"
#include "format/call.h"

namespace glreel::texture {

using raster::TextureKind;

inline constexpr int kind_count = 5;
inline constexpr int cube_faces = 6;
inline constexpr int max_levels = 14;

// What a kind of texture is called in GL, and what it can hold.
struct KindFacts {
  GLenum target, proxy_target;
  int dimensions, faces;
  int max_size, levels;
};
const KindFacts& facts(TextureKind kind);

using Blocks = std::vector<std::byte>;

// One level of one face. Its texels and blocks are shared copy-on-write.
struct Level {
  GLREEL_STATE;
  GLREEL_FIELD(GLenum, internal_format, GL_TEXTURE_INTERNAL_FORMAT, As::enumerant) = 1;
  // With the border.
  GLREEL_FIELD(int, width, GL_TEXTURE_WIDTH) = 0;
  GLREEL_FIELD(int, height, GL_TEXTURE_HEIGHT) = 0;
  GLREEL_FIELD(int, depth, GL_TEXTURE_DEPTH) = 0;
  GLREEL_FIELD(int, border, GL_TEXTURE_BORDER) = 0;
  // None while every texel is blank, so that a level costs no memory until it is written.
  GLREEL_FIELD(Shared<raster::Image>, image);
  // If compressed: what `image` is the decoding of.
  GLREEL_FIELD(Shared<Blocks>, blocks);
  GLREEL_FIELD(format::CallNumber, last_write) = {};
  // Whether any texel was ever given, copied, generated or drawn.
  GLREEL_FIELD(bool, filled) = false;

  [[nodiscard]] Extent extent() const { return {width, height, depth}; }
  [[nodiscard]] bool empty() const { return extent().empty(); }
  [[nodiscard]] const InternalFormat& format() const {
    return *find_internal_format(internal_format);
  }
};

struct Parameters {
  GLREEL_STATE;
  GLREEL_FIELD(GLenum, min_filter, GL_TEXTURE_MIN_FILTER, As::enumerant) = GL_NEAREST_MIPMAP_LINEAR;
  GLREEL_FIELD(GLenum, mag_filter, GL_TEXTURE_MAG_FILTER, As::enumerant) = GL_LINEAR;
  GLREEL_FIELD(GLenum, wrap_s, GL_TEXTURE_WRAP_S, As::enumerant) = GL_REPEAT;
  GLREEL_FIELD(GLenum, wrap_t, GL_TEXTURE_WRAP_T, As::enumerant) = GL_REPEAT;
  GLREEL_FIELD(GLenum, wrap_r, GL_TEXTURE_WRAP_R, As::enumerant) = GL_REPEAT;
  GLREEL_FIELD(Vec4, border_color, GL_TEXTURE_BORDER_COLOR, As::normalized) = {};
  GLREEL_FIELD(float, priority, GL_TEXTURE_PRIORITY, As::normalized) = 1;
  GLREEL_FIELD(float, min_lod, GL_TEXTURE_MIN_LOD) = -1000;
  GLREEL_FIELD(float, max_lod, GL_TEXTURE_MAX_LOD) = 1000;
  GLREEL_FIELD(float, lod_bias, GL_TEXTURE_LOD_BIAS) = 0;
  GLREEL_FIELD(float, max_anisotropy, GL_TEXTURE_MAX_ANISOTROPY_EXT) = 1;
  GLREEL_FIELD(int, base_level, GL_TEXTURE_BASE_LEVEL) = 0;
  GLREEL_FIELD(int, max_level, GL_TEXTURE_MAX_LEVEL) = 1000;
  GLREEL_FIELD(GLenum, depth_mode, GL_DEPTH_TEXTURE_MODE, As::enumerant) = GL_LUMINANCE;
  GLREEL_FIELD(GLenum, compare_mode, GL_TEXTURE_COMPARE_MODE, As::enumerant) = GL_NONE;
  GLREEL_FIELD(GLenum, compare_func, GL_TEXTURE_COMPARE_FUNC, As::enumerant) = GL_LEQUAL;
  GLREEL_FIELD(bool, generate_mipmap, GL_GENERATE_MIPMAP) = false;

  bool operator==(const Parameters&) const = default;
};

struct TextureObject {
  GLREEL_STATE;
  GLREEL_FIELD(TextureKind, kind) = TextureKind::d2;
  GLREEL_FIELD(Parameters, parameters);
  // The faces of level 0, then those of level 1, as far as any was specified.
  GLREEL_FIELD(std::vector<Level>, levels);

  // A level that was never specified is empty.
  [[nodiscard]] const Level& level(int number, int face = 0) const;
  // For a level number that the kind has. It may move the other levels.
  Level& edit_level(int number, int face = 0);
};

TextureObject make_texture_object(TextureKind kind);

bool uses_mipmaps(const Parameters& parameters);
// The border's width along each axis: an axis that the kind lacks has none.
Offset border_of(TextureKind kind, const Level& level);
// Whether the level has a texel besides those of its border.
bool has_interior(TextureKind kind, const Level& level);
// The last level of a full mipmap from the base level on: q in section 3.8.8.
int last_mipmap_level(const TextureObject& object, int face = 0);
// What the levels and faces cost in a texture memory, in their internal formats.
std::uint64_t nominal_bytes(const TextureObject& object);

// The level's texels; blank ones are made for the caller if it has none.
std::shared_ptr<const raster::Image> texels_of(const Level& level);
// The level's own texels, made or copied if need be. After writing to those of a compressed level,
// call recompress.
raster::Image& writable_texels(Level& level);
// Encodes the blocks that `area` touches, and replaces their texels with what those decode to.
void recompress(Level& level, raster::Rect area);
// Replaces the blocks that `area` touches, given row by row, and decodes them.
void store_blocks(Level& level, raster::Rect area, const std::byte* blocks);

// Replaces the levels after the base level of a face with ones derived from it.
void generate_mipmaps(TextureObject& object, int face, format::CallNumber call);

}  // namespace glreel::texture
