#include "core/texture/internal_format.h"

#include <algorithm>

#include "core/texture/s3tc.h"

namespace glreel::texture {
namespace {

using raster::Texel;

constexpr auto internal_format_table = [] {
  using enum BaseFormat;
  constexpr bool srgb = true;
  return std::to_array<InternalFormat>({
      {GL_RGBA, rgba, 32},
      {GL_RGBA8, rgba, 32},
      {GL_RGB, rgb, 24},
      {GL_RGB8, rgb, 24},
      {1, luminance, 8},
      {2, luminance_alpha, 16},
      {3, rgb, 24},
      {4, rgba, 32},
      {GL_ALPHA, alpha, 8},
      {GL_ALPHA4, alpha, 4},
      {GL_ALPHA8, alpha, 8},
      {GL_ALPHA12, alpha, 12},
      {GL_ALPHA16, alpha, 16},
      {GL_LUMINANCE, luminance, 8},
      {GL_LUMINANCE4, luminance, 4},
      {GL_LUMINANCE8, luminance, 8},
      {GL_LUMINANCE12, luminance, 12},
      {GL_LUMINANCE16, luminance, 16},
      {GL_LUMINANCE_ALPHA, luminance_alpha, 16},
      {GL_LUMINANCE4_ALPHA4, luminance_alpha, 8},
      {GL_LUMINANCE6_ALPHA2, luminance_alpha, 8},
      {GL_LUMINANCE8_ALPHA8, luminance_alpha, 16},
      {GL_LUMINANCE12_ALPHA4, luminance_alpha, 16},
      {GL_LUMINANCE12_ALPHA12, luminance_alpha, 24},
      {GL_LUMINANCE16_ALPHA16, luminance_alpha, 32},
      {GL_INTENSITY, intensity, 8},
      {GL_INTENSITY4, intensity, 4},
      {GL_INTENSITY8, intensity, 8},
      {GL_INTENSITY12, intensity, 12},
      {GL_INTENSITY16, intensity, 16},
      {GL_R3_G3_B2, rgb, 8},
      {GL_RGB4, rgb, 12},
      {GL_RGB5, rgb, 15},
      {GL_RGB10, rgb, 30},
      {GL_RGB12, rgb, 36},
      {GL_RGB16, rgb, 48},
      {GL_RGBA2, rgba, 8},
      {GL_RGBA4, rgba, 16},
      {GL_RGB5_A1, rgba, 16},
      {GL_RGB10_A2, rgba, 32},
      {GL_RGBA12, rgba, 48},
      {GL_RGBA16, rgba, 64},
      {GL_SLUMINANCE, luminance, 8, srgb},
      {GL_SLUMINANCE8, luminance, 8, srgb},
      {GL_SLUMINANCE_ALPHA, luminance_alpha, 16, srgb},
      {GL_SLUMINANCE8_ALPHA8, luminance_alpha, 16, srgb},
      {GL_SRGB, rgb, 24, srgb},
      {GL_SRGB8, rgb, 24, srgb},
      {GL_SRGB_ALPHA, rgba, 32, srgb},
      {GL_SRGB8_ALPHA8, rgba, 32, srgb},
      {GL_COMPRESSED_RGB_S3TC_DXT1_EXT, rgb, 4, !srgb, Compression::dxt1_rgb},
      {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, rgba, 4, !srgb, Compression::dxt1_rgba},
      {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, rgba, 8, !srgb, Compression::dxt3},
      {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, rgba, 8, !srgb, Compression::dxt5},
      {GL_COMPRESSED_SRGB_S3TC_DXT1_EXT, rgb, 4, srgb, Compression::dxt1_rgb},
      {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, rgba, 4, srgb, Compression::dxt1_rgba},
      {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, rgba, 8, srgb, Compression::dxt3},
      {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, rgba, 8, srgb, Compression::dxt5},
      {GL_COMPRESSED_ALPHA, alpha, 8, !srgb, Compression::none, GL_ALPHA},
      {GL_COMPRESSED_LUMINANCE, luminance, 8, !srgb, Compression::none, GL_LUMINANCE},
      {GL_COMPRESSED_LUMINANCE_ALPHA, luminance_alpha, 16, !srgb, Compression::none,
       GL_LUMINANCE_ALPHA},
      {GL_COMPRESSED_INTENSITY, intensity, 8, !srgb, Compression::none, GL_INTENSITY},
      {GL_COMPRESSED_RGB, rgb, 24, !srgb, Compression::none, GL_RGB},
      {GL_COMPRESSED_RGBA, rgba, 32, !srgb, Compression::none, GL_RGBA},
      {GL_COMPRESSED_SLUMINANCE, luminance, 8, srgb, Compression::none, GL_LUMINANCE},
      {GL_COMPRESSED_SLUMINANCE_ALPHA, luminance_alpha, 16, srgb, Compression::none,
       GL_LUMINANCE_ALPHA},
      {GL_COMPRESSED_SRGB, rgb, 24, srgb, Compression::none, GL_RGB},
      {GL_COMPRESSED_SRGB_ALPHA, rgba, 32, srgb, Compression::none, GL_RGBA},
      {GL_DEPTH_COMPONENT, depth, 24},
      {GL_DEPTH_COMPONENT16, depth, 16},
      {GL_DEPTH_COMPONENT24, depth, 24},
      {GL_DEPTH_COMPONENT32, depth, 32},
      {GL_DEPTH_STENCIL, depth_stencil, 32},
      {GL_DEPTH24_STENCIL8, depth_stencil, 32},
      {GL_DEPTH_COMPONENT32F, depth, 32},
      {GL_DEPTH32F_STENCIL8, depth_stencil, 40},
      {GL_STENCIL_INDEX, stencil, 8},
      {GL_STENCIL_INDEX1, stencil, 1},
      {GL_STENCIL_INDEX4, stencil, 4},
      {GL_STENCIL_INDEX8, stencil, 8},
      {GL_STENCIL_INDEX16, stencil, 16},
  });
}();

// A reduced texel is `(texel & keep) | red * spread | set`.
struct Reduction {
  Texel keep, spread, set;
};

constexpr Texel alpha_bits = 0xFF000000;

// In the order of BaseFormat.
constexpr Reduction reductions[] = {
    {alpha_bits, 0, 0},         {0, 0x010101, alpha_bits},
    {alpha_bits, 0x010101, 0},  {0, 0x01010101, 0},
    {~0U, 0, alpha_bits},       {~0U, 0, 0},
    {raster::depth_max, 0, 0},  {~0U, 0, 0},
    {~raster::depth_max, 0, 0},
};

}  // namespace

const InternalFormat* find_internal_format(GLenum name) {
  const auto* found = std::ranges::find(internal_format_table, name, &InternalFormat::name);
  return found == internal_format_table.end() ? nullptr : found;
}

ComponentBits component_bits(const InternalFormat& format) {
  using enum BaseFormat;
  if (format.is_compressed()) {
    constexpr int alpha_sizes[] = {0, 0, 1, 4, 8};  // In the order of Compression.
    return {5, 6, 5, alpha_sizes[static_cast<int>(format.compression)]};
  }
  const BaseFormat base = format.base;
  const int color = base == rgb || base == rgba ? 8 : 0;
  return {.red = color,
          .green = color,
          .blue = color,
          .alpha = base == alpha || base == luminance_alpha || base == rgba ? 8 : 0,
          .luminance = base == luminance || base == luminance_alpha ? 8 : 0,
          .intensity = base == intensity ? 8 : 0,
          .depth = has_depth(base) ? 24 : 0,
          .stencil = has_stencil(base) ? 8 : 0};
}

std::uint64_t nominal_bytes(const InternalFormat& format, int width, int height, int slices) {
  if (format.is_compressed()) return compressed_size(format.compression, width, height) * slices;
  const std::uint64_t texels = static_cast<std::uint64_t>(width) * height * slices;
  return (texels * format.nominal_bits + 7) / 8;
}

void reduce_to_base(BaseFormat base, std::span<Texel> texels) {
  if (base == BaseFormat::rgba || base == BaseFormat::depth_stencil) return;
  const auto [keep, spread, set] = reductions[static_cast<int>(base)];
  if (spread == 0) {
    for (Texel& texel : texels) texel = (texel & keep) | set;
  } else {
    for (Texel& texel : texels) texel = (texel & keep) | (texel & 0xFF) * spread | set;
  }
}

Vec4 reduce_to_base(BaseFormat base, const Vec4& color) {
  const auto [r, g, b, a] = color;
  using enum BaseFormat;
  switch (base) {
    case alpha: return {0, 0, 0, a};
    case luminance: return {r, r, r, 1};
    case luminance_alpha: return {r, r, r, a};
    case rgb: return {r, g, b, 1};
    case rgba: return color;
    default: return {r, r, r, r};
  }
}

Texel blank_texel(const InternalFormat& format) {
  // A DXT1 block of zeros is opaque.
  if (format.compression == Compression::dxt1_rgba) return alpha_bits;
  return reductions[static_cast<int>(format.base)].set;
}

}  // namespace glreel::texture
