#include "core/texture/pixel_transfer.h"

#include <algorithm>
#include <cmath>

namespace glreel::texture {
namespace {

using raster::Texel;

// An index is a fixed-point number. The result is the low 32 bits of its integer part.
std::uint32_t shift_and_offset(const PixelTransfer& transfer, double index) {
  constexpr double limit = 0x1p62;
  const double shifted = std::ldexp(index, std::clamp(transfer.modes.index_shift, -64, 64));
  const double whole = std::floor(shifted) + transfer.modes.index_offset;
  return static_cast<std::uint32_t>(static_cast<std::int64_t>(clamp_to(whole, -limit, limit)));
}

float look_up_index(const PixelMap& map, std::uint32_t index) {
  return map[index & (map.size() - 1)];
}

float look_up_component(const PixelMap& map, float component) {
  return map[round_to_int(component * static_cast<float>(map.size() - 1))];
}

bool changes_color(const TransferModes& t) {
  return t.map_color ||
         Vec4{t.red_scale, t.green_scale, t.blue_scale, t.alpha_scale} != Vec4{1, 1, 1, 1} ||
         Vec4{t.red_bias, t.green_bias, t.blue_bias, t.alpha_bias} != Vec4{};
}

}  // namespace

bool changes(const PixelTransfer& transfer, PixelContent content) {
  const bool depth = transfer.modes.depth_scale != 1 || transfer.modes.depth_bias != 0;
  const bool stencil = transfer.modes.map_stencil || transfer.modes.index_shift != 0 ||
                       transfer.modes.index_offset != 0;
  switch (content) {
    case PixelContent::color: return changes_color(transfer.modes);
    case PixelContent::depth: return depth;
    case PixelContent::stencil: return stencil;
    case PixelContent::depth_stencil: return depth || stencil;
    default: return true;
  }
}

Vec4 transfer_color(const PixelTransfer& transfer, const Vec4& color) {
  const Vec4 scaled{clamp01(color[0] * transfer.modes.red_scale + transfer.modes.red_bias),
                    clamp01(color[1] * transfer.modes.green_scale + transfer.modes.green_bias),
                    clamp01(color[2] * transfer.modes.blue_scale + transfer.modes.blue_bias),
                    clamp01(color[3] * transfer.modes.alpha_scale + transfer.modes.alpha_bias)};
  if (!transfer.modes.map_color) return scaled;
  return {look_up_component(transfer.maps.r_to_r, scaled[0]),
          look_up_component(transfer.maps.g_to_g, scaled[1]),
          look_up_component(transfer.maps.b_to_b, scaled[2]),
          look_up_component(transfer.maps.a_to_a, scaled[3])};
}

Vec4 transfer_color_index(const PixelTransfer& transfer, double index) {
  const std::uint32_t entry = shift_and_offset(transfer, index);
  return {look_up_index(transfer.maps.i_to_r, entry), look_up_index(transfer.maps.i_to_g, entry),
          look_up_index(transfer.maps.i_to_b, entry), look_up_index(transfer.maps.i_to_a, entry)};
}

double transfer_depth(const PixelTransfer& transfer, double depth) {
  return clamp_to(depth * transfer.modes.depth_scale + transfer.modes.depth_bias, 0.0, 1.0);
}

std::int32_t transfer_stencil(const PixelTransfer& transfer, double index) {
  const std::uint32_t entry = shift_and_offset(transfer, index);
  if (transfer.modes.map_stencil) return round_to_int(look_up_index(transfer.maps.s_to_s, entry));
  return static_cast<std::int32_t>(entry);
}

void transfer_texels(const PixelTransfer& transfer, PixelContent content, std::span<Texel> texels) {
  if (!changes(transfer, content)) return;
  if (content == PixelContent::color) {
    for (Texel& texel : texels) texel = to_texel(transfer_color(transfer, to_color(texel)));
    return;
  }
  constexpr double depth_max = raster::depth_max;
  for (Texel& texel : texels) {
    Texel depth = texel & raster::depth_max;
    Texel stencil = texel >> raster::stencil_shift;
    if (content != PixelContent::stencil) {
      depth = round_to_int(transfer_depth(transfer, depth / depth_max) * depth_max);
    }
    if (content != PixelContent::depth) stencil = transfer_stencil(transfer, stencil);
    texel = depth | stencil << raster::stencil_shift;
  }
}

}  // namespace glreel::texture
