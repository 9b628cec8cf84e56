// Scan conversion: walks a tile's bin, turns each primitive into stamps, and runs the program's
// stages whenever the block is full or the program changes.
#include <hwy/cache_control.h>

#include "core/raster/kernels/probing.h"
#include "core/raster/kernels/setup.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {
namespace {

void shade(Block& block) {
  const Program& program = *block.program;
  if (block.scene->probe) {
    shade_probed(block);
  } else {
    for (int i = 0; i < program.stage_count && block.count != 0; ++i)
      run_stage(block, program.stages[i]);
  }
  block.count = 0;
}

// For each row of stamps in a tile, columns outside which the primitive has no pixel.
struct Spans {
  static constexpr int rows = tile_size / stamp_height;
  std::uint32_t begin[rows], end[rows];
};

// Bounds narrower than this are walked whole, which is quicker than finding spans.
constexpr int widest_walked_whole = 12;

void find_spans(const Edge* edges, const Rect& bounds, Spans& spans) {
  const int first = (bounds.y0 / stamp_height) & -lanes;
  for (int row = first; row * stamp_height < bounds.y1; row += lanes) {
    const Ints y = hn::ShiftLeft<1>(hn::Iota(i32, row));
    Floats begin = floats(static_cast<float>(bounds.x0)),
           end = floats(static_cast<float>(bounds.x1));
    for (int i = 0; i < 3; ++i) {
      const Edge& edge = edges[i];
      const Ints better_row =
          ints(edge.at_origin + std::max(edge.step_y, 0)) + y * ints(edge.step_y);
      if (edge.step_x == 0) {
        end = hn::IfThenZeroElse(to_float_mask(negative(better_row)), end);
        continue;
      }
      // Rounded to the nearest below, so these margins make the span err on the wide side.
      const Floats crossing = to_floats(better_row) * floats(-1 / static_cast<float>(edge.step_x));
      if (edge.step_x > 0) begin = hn::Max(begin, crossing + floats(0.49F));
      if (edge.step_x < 0) end = hn::Min(end, crossing + floats(0.51F));
    }
    store(nearest_int(clamp(begin, 0, tile_size)), spans.begin + row);
    store(nearest_int(clamp(end, 0, tile_size)), spans.end + row);
  }
}

// One edge function over a stamp, and its steps to the next.
struct EdgeWalk {
  Ints first_in_row, step_x, step_y;

  HWY_INLINE EdgeWalk(const Edge& edge, int x, int y)
      : first_in_row(ints(edge.at_origin + x * edge.step_x + y * edge.step_y) +
                     lane_x() * ints(edge.step_x) + lane_y() * ints(edge.step_y)),
        step_x(ints(edge.step_x * stamp_width)),
        step_y(ints(edge.step_y * stamp_height)) {}
};

// The tile's pixels within `bounds` and the edges go into the block, less those that fail an early
// depth test. Returns whether any were kept.
template <EarlyDepth early_depth, bool uses_spans>
HWY_INLINE bool scan(Block& block, const Setup& setup, const Edge* edges, const Rect& bounds,
                     const Comparison& depth_test, Texel* depths) {
  Spans spans;
  if constexpr (uses_spans) find_spans(edges, bounds, spans);
  const int left = uses_spans ? 0 : bounds.x0 & -stamp_width, bottom = bounds.y0 & -stamp_height;
  EdgeWalk a(edges[0], left, bottom), b(edges[1], left, bottom), c(edges[2], left, bottom);

  const Rect& area = block.tile->area;
  const Point origin = position(setup.vertices[0]);
  // Sums of these and whole pixels are exact, so it does not matter how they are reached.
  const Floats dx_at_0 = to_floats(hn::ShiftLeft<subpixel_bits>(lane_x()) +
                                   ints(area.x0 * subpixels + half_pixel - origin.x)) *
                         floats(1.0F / subpixels);
  Floats dy = to_floats(hn::ShiftLeft<subpixel_bits>(lane_y()) +
                        ints((area.y0 + bottom) * subpixels + half_pixel - origin.y)) *
              floats(1.0F / subpixels);
  const Ints last_column = ints(bounds.x1 - 1 - bounds.x0),
             last_row = ints(bounds.y1 - 1 - bounds.y0);
  Ints row = lane_y() + ints(bottom - bounds.y0);
  const Floats first_depth = floats(setup.depth), depth_slope_x = floats(setup.depth_slope.x);

  bool kept = false;
  std::size_t count = block.count;
  for (int y = bottom; y < bounds.y1; y += stamp_height) {
    int x = left, end = bounds.x1;
    Ints in_a = a.first_in_row, in_b = b.first_in_row, in_c = c.first_in_row;
    if constexpr (uses_spans) {
      x = static_cast<int>(spans.begin[y / stamp_height]) & -stamp_width;
      end = static_cast<int>(spans.end[y / stamp_height]);
      in_a += ints(static_cast<std::uint32_t>(x) * edges[0].step_x);
      in_b += ints(static_cast<std::uint32_t>(x) * edges[1].step_x);
      in_c += ints(static_cast<std::uint32_t>(x) * edges[2].step_x);
    }
    const Ints in_rows = row | (last_row - row);
    const Floats row_depth = floats(setup.depth_slope.y) * dy;
    Ints column = lane_x() + ints(x - bounds.x0);
    Floats dx = dx_at_0 + floats(static_cast<float>(x));
    const std::size_t count_before = count;
    for (int offset = tile_offset(x, y); x < end; x += stamp_width, offset += lanes) {
      const Ints outside = (in_a | in_b) | (in_c | in_rows) | (column | (last_column - column));
      Mask live = outside > ints(~0U);
      Ints stored = ints(0), depth = ints(0);
      if constexpr (early_depth != EarlyDepth::none) {
        stored = load(depths + offset);
        depth = to_depth(first_depth + (depth_slope_x * dx + row_depth));
        live = hn::AndNot(depth_test.fails(depth, stored), live);
      }
      // In a wide primitive, stamps are kept or dropped in long runs, and a branch pays. In a
      // narrow one each is written, and then counted or not.
      if (!uses_spans || !none(live)) {
        if constexpr (early_depth == EarlyDepth::test_and_write)
          store(hn::IfThenElse(live, depth, stored), depths + offset);
        block.setup[count] = &setup;
        block.offset[count] = offset;
        block.live[count] = live;
        block.dx[count] = dx;
        block.dy[count] = dy;
        count += uses_spans || !none(live) ? 1 : 0;
      }
      in_a += a.step_x;
      in_b += b.step_x;
      in_c += c.step_x;
      column += ints(stamp_width);
      dx += floats(stamp_width);
    }
    kept |= count != count_before;
    if (count >= full_block) {
      block.count = static_cast<int>(count);
      shade(block);
      count = 0;
    }
    a.first_in_row += a.step_y;
    b.first_in_row += b.step_y;
    c.first_in_row += c.step_y;
    row += ints(stamp_height);
    dy += floats(stamp_height);
  }
  block.count = static_cast<int>(count);
  return kept;
}

// Whether some edge has all of `bounds` outside it.
HWY_INLINE bool misses(const Edge* edges, const Rect& bounds) {
  for (int i = 0; i < 3; ++i) {
    const Edge& edge = edges[i];
    const int x = edge.step_x > 0 ? bounds.x1 - 1 : bounds.x0;
    const int y = edge.step_y > 0 ? bounds.y1 - 1 : bounds.y0;
    if (edge.at_origin + x * edge.step_x + y * edge.step_y < 0) return true;
  }
  return false;
}

// Draws primitives for as long as they have the first one's program, and returns the next.
template <EarlyDepth early_depth>
const Primitive* draw_run(Block& block, const Word* words, const Primitive* primitive,
                          const Primitive* end) {
  const Program& program = *block.program;
  const Rect area = block.tile->area;
  const Comparison depth_test(program.state->depth_function);
  Texel* const depths = early_depth == EarlyDepth::none ? nullptr : block.tile->depth.values();

  // A ring: the block never refers to more primitives than it has stamps.
  constexpr unsigned ring_size = 2 * full_block;
  Setup setups[ring_size];
  unsigned next = 0;
  for (const auto id = primitive->program; primitive != end && primitive->program == id;
       ++primitive) {
    constexpr int ahead = 4;
    if (end - primitive > ahead) {
      for (const std::uint32_t vertex : primitive[ahead].vertices) hwy::Prefetch(words + vertex);
    }
    Setup& setup = setups[next % ring_size];
    make_setup(setup, *primitive, program, words);
    Edge edges[3];
    const Traits& traits = program.traits;
    if (traits.shape == Shape::triangle) triangle_edges(setup, area, traits.smooth, edges);
    if (traits.shape == Shape::line) line_edges(setup, area, traits.smooth, edges);

    const Rect bounds = Rect{primitive->x0 - area.x0, primitive->y0 - area.y0,
                             primitive->x1 - area.x0, primitive->y1 - area.y0}
                            .intersect({0, 0, tile_size, tile_size});
    if (bounds.x1 - bounds.x0 <= widest_walked_whole || !program.fast_paths) {
      next += scan<early_depth, false>(block, setup, edges, bounds, depth_test, depths);
    } else if (!misses(edges, bounds)) {
      next += scan<early_depth, true>(block, setup, edges, bounds, depth_test, depths);
    }
    if (early_depth == EarlyDepth::none && block.scene->probe) shade(block);
  }
  shade(block);
  return primitive;
}

}  // namespace

void draw_bin(const Scene& scene, const Buffer<Primitive>& bin, Tile& tile) {
  Block block;
  block.scene = &scene;
  block.watch = nullptr;
  block.tile = &tile;
  block.count = 0;
  const Word* const words = scene.words.begin();
  for (const Primitive* next = bin.begin(); next != bin.end();) {
    const Program& program = scene.program(next->program);
    block.program = &program;
    if (!program.state) {
      scene.probe ? clear_probed(block) : tile.clear(program.clear, scene.target());
      ++next;
    } else if (program.early_depth == EarlyDepth::test_and_write) {
      next = draw_run<EarlyDepth::test_and_write>(block, words, next, bin.end());
    } else if (program.early_depth != EarlyDepth::none) {
      next = draw_run<EarlyDepth::test>(block, words, next, bin.end());
    } else {
      next = draw_run<EarlyDepth::none>(block, words, next, bin.end());
    }
  }
}

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
