// Running a block under a Probe.
#pragma once

#include "core/raster/kernels/block.h"
#include "core/raster/probe.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {

template <typename Vector>
HWY_INLINE auto lane_of(Vector vector, int lane) {
  return hn::ExtractLane(vector, static_cast<std::size_t>(lane));
}

HWY_INLINE bool is_set(Mask mask, int lane) {
  return lane_of(hn::VecFromMask(i32, mask), lane) != 0;
}

HWY_INLINE Vec4 color_in_lane(Colors colors, int lane) {
  return to_color(
      FixedColor{static_cast<std::uint32_t>(lane_of(as_ints(colors.red_blue), lane)),
                 static_cast<std::uint32_t>(lane_of(as_ints(colors.green_alpha), lane))});
}

// What the sampling stage tells the probe.
struct Watch {
  Floats levels[block_capacity];  // Of the lowest unit in use.
  bool has_levels = false;
  int stamp = -1, lane = 0;  // The probed pixel's, if it is in the block.
  FragmentReport report;
};

// In place of running the stages and of Tile::clear. The block holds one primitive only.
void shade_probed(Block& block);
void clear_probed(Block& block);

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
