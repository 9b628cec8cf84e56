// The pixel transfer operations: scale and bias, index arithmetic, and the pixel maps
// (OpenGL 2.1, section 3.6.5).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/description.h"
#include "core/raster/image.h"
#include "core/raster/numeric.h"
#include "core/texture/pixel_format.h"

namespace glreel::texture {

inline constexpr int max_pixel_map_size = 256;

// Never empty. A map that takes indices has a power of two of entries.
using PixelMap = std::vector<float>;

struct TransferModes {
  GLREEL_STATE;
  GLREEL_FIELD(bool, map_color, GL_MAP_COLOR) = false;
  GLREEL_FIELD(bool, map_stencil, GL_MAP_STENCIL) = false;
  GLREEL_FIELD(int, index_shift, GL_INDEX_SHIFT) = 0;
  GLREEL_FIELD(int, index_offset, GL_INDEX_OFFSET) = 0;
  GLREEL_FIELD(float, red_scale, GL_RED_SCALE) = 1;
  GLREEL_FIELD(float, green_scale, GL_GREEN_SCALE) = 1;
  GLREEL_FIELD(float, blue_scale, GL_BLUE_SCALE) = 1;
  GLREEL_FIELD(float, alpha_scale, GL_ALPHA_SCALE) = 1;
  GLREEL_FIELD(float, depth_scale, GL_DEPTH_SCALE) = 1;
  GLREEL_FIELD(float, red_bias, GL_RED_BIAS) = 0;
  GLREEL_FIELD(float, green_bias, GL_GREEN_BIAS) = 0;
  GLREEL_FIELD(float, blue_bias, GL_BLUE_BIAS) = 0;
  GLREEL_FIELD(float, alpha_bias, GL_ALPHA_BIAS) = 0;
  GLREEL_FIELD(float, depth_bias, GL_DEPTH_BIAS) = 0;
};

struct PixelMaps {
  GLREEL_STATE;
  GLREEL_FIELD(PixelMap, i_to_i) = {0};
  GLREEL_FIELD(PixelMap, s_to_s) = {0};
  GLREEL_FIELD(PixelMap, i_to_r) = {0};
  GLREEL_FIELD(PixelMap, i_to_g) = {0};
  GLREEL_FIELD(PixelMap, i_to_b) = {0};
  GLREEL_FIELD(PixelMap, i_to_a) = {0};
  GLREEL_FIELD(PixelMap, r_to_r) = {0};
  GLREEL_FIELD(PixelMap, g_to_g) = {0};
  GLREEL_FIELD(PixelMap, b_to_b) = {0};
  GLREEL_FIELD(PixelMap, a_to_a) = {0};
};

// They are kept apart because glPushAttrib saves the modes and not the maps.
struct PixelTransfer {
  const TransferModes& modes;
  const PixelMaps& maps;
};

// Whether the operations can change pixels of this content.
bool changes(const PixelTransfer& transfer, PixelContent content);

// Colours and depths come out clamped to [0, 1].
Vec4 transfer_color(const PixelTransfer& transfer, const Vec4& color);
Vec4 transfer_color_index(const PixelTransfer& transfer, double index);
double transfer_depth(const PixelTransfer& transfer, double depth);
std::int32_t transfer_stencil(const PixelTransfer& transfer, double index);

// For copies, whose pixels are texels before and after.
void transfer_texels(const PixelTransfer& transfer, PixelContent content,
                     std::span<raster::Texel> texels);

}  // namespace glreel::texture
