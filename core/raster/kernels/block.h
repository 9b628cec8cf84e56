// Fragments on their way through the stages. A stamp is one vector of them: 2x2 quads side by side,
// all of one primitive. A block packs the stamps of consecutive primitives that share a program,
// in order, and each stage is one loop over the block.
#pragma once

#include "core/raster/kernels/color.h"
#include "core/raster/scene.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {

inline constexpr int stamp_width = lanes / 2, stamp_height = 2;
// A block is shaded once it has this many stamps, which is checked after each row of a tile.
inline constexpr int full_block = 24;
inline constexpr int block_capacity = full_block + tile_size / stamp_width;
static_assert(block_capacity % 4 == 0, "the sampler takes stamps by fours");

// Each lane's position within its stamp.
HWY_INLINE Ints lane_x() {
  static constexpr std::uint32_t x[max_lanes] = {0, 1, 0, 1, 2, 3, 2, 3};
  return load(x);
}
HWY_INLINE Ints lane_y() {
  static constexpr std::uint32_t y[max_lanes] = {0, 0, 1, 1, 0, 0, 1, 1};
  return load(y);
}

// The change in some value for a step of one pixel.
struct Gradient {
  float x, y;
};

HWY_INLINE Floats along(Gradient gradient, Floats dx, Floats dy) {
  return floats(gradient.x) * dx + floats(gradient.y) * dy;
}

// What the stages know of a primitive. Everything is relative to its first vertex, so a fragment's
// values depend on its position alone, and not on the tile, the scissor box or the vector width.
struct Setup {
  const Primitive* primitive;
  const Word* vertices[3];
  const Word* colors[3];      // The primary colour, with the secondary after it.
  Gradient weight1, weight2;  // Of the second and third vertex, before perspective correction.
  float depth;                // At the first vertex, in the depth buffer's units.
  Gradient depth_slope;
  float inverse_w[3];
  bool one_color;  // The three primary colours are the same.
};

HWY_INLINE Ints to_depth(Floats depth) { return nearest_int(clamp(depth, 0, depth_max)); }

struct Watch;

struct Block {
  const Scene* scene;
  const Program* program;
  Tile* tile;
  Watch* watch;  // Only under a probe.
  int count;

  const Setup* setup[block_capacity];
  int offset[block_capacity];  // Of the stamp in the tile's planes.
  Mask live[block_capacity];
  Floats dx[block_capacity], dy[block_capacity];  // From the first vertex to the pixel's centre.

  Ints depth[block_capacity];
  Floats weight1[block_capacity], weight2[block_capacity];
  Colors color[block_capacity], primary[block_capacity];
  Colors texels[texture_units][block_capacity];

  [[nodiscard]] HWY_INLINE Ints window_x(int stamp) const {
    return ints(tile->area.x0 + offset[stamp] % (2 * tile_size) / 2) + lane_x();
  }
  [[nodiscard]] HWY_INLINE Ints window_y(int stamp) const {
    return ints(tile->area.y0 + offset[stamp] / (2 * tile_size) * 2) + lane_y();
  }

  // The four floats that each vertex has at `word`, interpolated with perspective.
  [[nodiscard]] HWY_INLINE Floats4 interpolate(int stamp, int word) const {
    const auto group = [&](int vertex) HWY_ATTR {
      return hn::BitCast(f32, hn::LoadDup128(u32, setup[stamp]->vertices[vertex] + word));
    };
    const Floats first = group(0), to_second = group(1) - first, to_third = group(2) - first;
    const Floats4 a = spread_out(first), b = spread_out(to_second), c = spread_out(to_third);
    const Floats u = weight1[stamp], v = weight2[stamp];
    return {a.x + (u * b.x + v * c.x), a.y + (u * b.y + v * c.y), a.z + (u * b.z + v * c.z),
            a.w + (u * b.w + v * c.w)};
  }
};

namespace stage {
#define GLREEL_DECLARE_STAGE(name) void name(Block& block, int index);
GLREEL_STAGES(GLREEL_DECLARE_STAGE)
#undef GLREEL_DECLARE_STAGE
}  // namespace stage

HWY_INLINE void run_stage(Block& block, Stage stage) {
#define GLREEL_STAGE_FUNCTION(name) &stage::name,
  static constexpr void (*functions[])(Block&, int) = {GLREEL_STAGES(GLREEL_STAGE_FUNCTION)};
#undef GLREEL_STAGE_FUNCTION
  functions[static_cast<int>(stage.kind)](block, stage.index);
}

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
