// A complete texture as the sampler sees it: the levels in use and how to filter them.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/raster/image.h"
#include "core/raster/numeric.h"

namespace glreel::raster {

// In the order of GL_NEVER to GL_ALWAYS: bit 0 passes on less, bit 1 on equal, bit 2 on greater.
enum class Compare : std::uint8_t { never, less, equal, lequal, greater, notequal, gequal, always };

enum class TextureKind : std::uint8_t { d1, d2, d3, cube, rectangle };
enum class Filter : std::uint8_t { nearest, linear };
enum class MipFilter : std::uint8_t { none, nearest, linear };
enum class Wrap : std::uint8_t { repeat, clamp, clamp_to_edge, clamp_to_border, mirrored_repeat };

// Colour texels are stored as they are sampled: luminance as (L, L, L, 1), alpha as (0, 0, 0, A),
// intensity as (I, I, I, I), RGB with alpha 1.
enum class TexelKind : std::uint8_t { color, srgb, depth };
enum class DepthMode : std::uint8_t { luminance, intensity, alpha };

struct Texture {
  TextureKind kind = TextureKind::d2;
  TexelKind texel_kind = TexelKind::color;
  int border = 0;  // 0 or 1, along each axis that the kind has.

  // From the base level on, none empty; only the base level without a mip filter. A cube map has
  // six images a level, in the order +x, -x, +y, -y, +z, -z.
  std::vector<std::shared_ptr<const Image>> images;

  Filter mag_filter = Filter::linear, min_filter = Filter::linear;
  MipFilter mip_filter = MipFilter::none;
  std::array<Wrap, 3> wrap{};
  Vec4 border_color{};  // Expanded like a texel, and linear. For depth texels, element 0.
  float min_lod = -1000, max_lod = 1000, lod_bias = 0, max_anisotropy = 1;

  bool compare = false;
  Compare compare_function = Compare::lequal;
  DepthMode depth_mode = DepthMode::luminance;

  // If set, the sampler sets bit `base_level + i` when it reads the i-th level of `images`.
  std::shared_ptr<std::atomic<std::uint32_t>> sampled_levels;
  int base_level = 0;
};

// Each 8-bit sRGB value as a linear 15-bit one.
const std::array<std::uint32_t, 256>& srgb_decoding();

}  // namespace glreel::raster
