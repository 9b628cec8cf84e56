// The internal formats of textures and renderbuffers. Whatever size a format asks for, its texels
// are stored in 32 bits, as they are sampled.
#pragma once

#include <cstdint>
#include <span>

#include "core/raster/image.h"
#include "core/raster/numeric.h"
#include "format/gl_types.h"

namespace glreel::texture {

enum class BaseFormat : std::uint8_t {
  alpha,
  luminance,
  luminance_alpha,
  intensity,
  rgb,
  rgba,
  depth,
  depth_stencil,
  stencil
};

constexpr bool is_color(BaseFormat base) { return base <= BaseFormat::rgba; }
constexpr bool has_depth(BaseFormat base) {
  return base == BaseFormat::depth || base == BaseFormat::depth_stencil;
}
constexpr bool has_stencil(BaseFormat base) { return base >= BaseFormat::depth_stencil; }

enum class Compression : std::uint8_t { none, dxt1_rgb, dxt1_rgba, dxt3, dxt5 };

struct InternalFormat {
  GLenum name;
  BaseFormat base;
  int nominal_bits;  // Of one texel, had it been stored at the size that was asked for.
  bool srgb = false;
  Compression compression = Compression::none;
  // A generic compressed format is stored uncompressed, and queries report this in its place.
  GLenum stand_in = GL_NONE;

  [[nodiscard]] bool is_compressed() const { return compression != Compression::none; }
};

// Null if `name` is unknown.
const InternalFormat* find_internal_format(GLenum name);

// The sizes that queries report.
struct ComponentBits {
  int red = 0, green = 0, blue = 0, alpha = 0, luminance = 0, intensity = 0, depth = 0, stencil = 0;
};
ComponentBits component_bits(const InternalFormat& format);

// What an image costs in a texture memory; for a compressed format, the exact size of its blocks.
std::uint64_t nominal_bytes(const InternalFormat& format, int width, int height, int slices);

// Keeps the components that `base` has, and spreads them as sampling does (tables 3.15 and 3.20).
void reduce_to_base(BaseFormat base, std::span<raster::Texel> texels);
Vec4 reduce_to_base(BaseFormat base, const Vec4& color);

// A texel whose components were all given as zero.
raster::Texel blank_texel(const InternalFormat& format);

}  // namespace glreel::texture
