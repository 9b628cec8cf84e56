// The stages that discard fragments: polygon stipple, and the alpha, stencil and depth tests.
#include "core/raster/kernels/block.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {
namespace {

HWY_INLINE Ints apply(StencilOp operation, Ints value, Ints reference) {
  switch (operation) {
    case StencilOp::keep: return value;
    case StencilOp::zero: return ints(0);
    case StencilOp::replace: return reference;
    case StencilOp::incr: return hn::Min(value + ints(1), ints(0xFF));
    case StencilOp::decr: return hn::Max(value - ints(1), ints(0));
    case StencilOp::invert: return hn::Not(value);
    case StencilOp::incr_wrap: return value + ints(1);
    default: return value - ints(1);
  }
}

// Lets the stages that follow skip the stamps with nothing left in them.
void drop_dead_stamps(Block& block) {
  int kept = 0;
  for (int i = 0, count = block.count; i < count; ++i) {
    block.setup[kept] = block.setup[i];
    block.offset[kept] = block.offset[i];
    block.live[kept] = block.live[i];
    block.dx[kept] = block.dx[i];
    block.dy[kept] = block.dy[i];
    block.color[kept] = block.color[i];
    kept += none(block.live[i]) ? 0 : 1;
  }
  block.count = kept;
}

}  // namespace

// Only under a probe. Otherwise a primitive's bounds are within the scissor box already.
void stage::scissor_test(Block& block, int /*index*/) {
  const Rect box = block.program->state->scissor.intersect(everywhere);
  for (int i = 0; i < block.count; ++i) {
    const Ints x = block.window_x(i), y = block.window_y(i);
    block.live[i] = hn::AndNot(hn::Or(x < ints(box.x0), y < ints(box.y0)), block.live[i]);
    block.live[i] = hn::And(hn::And(x < ints(box.x1), y < ints(box.y1)), block.live[i]);
  }
}

void stage::stipple(Block& block, int /*index*/) {
  const auto& pattern = *block.program->state->polygon_stipple;
  for (int i = 0; i < block.count; ++i) {
    const Ints row = gather(pattern.data(), block.window_y(i) & ints(31));
    const Ints bit = (row >> (block.window_x(i) & ints(31))) & ints(1);
    block.live[i] = hn::And(block.live[i], bit == ints(1));
  }
}

// Both sides are rounded to the colour buffer's 8 bits, as the specification asks.
void stage::alpha_test(Block& block, int /*index*/) {
  const FragmentState& state = *block.program->state;
  const Comparison test(state.alpha_function);
  const Ints reference = ints(to_unorm8(state.alpha_reference));
  for (int i = 0, count = block.count; i < count; ++i) {
    const Ints alpha = hn::ShiftRight<16>(as_ints(to_8_bits(block.color[i].green_alpha)));
    block.live[i] = hn::AndNot(test.fails(alpha, reference), block.live[i]);
  }
}

void stage::depth_stencil_test(Block& block, int /*index*/) {
  const Program& program = *block.program;
  const Stencil stencil = program.state->stencil;
  const bool writes_depth = program.tests_depth && program.state->depth_write;
  Texel* const depths = program.tests_depth ? block.tile->depth.values() : nullptr;
  Texel* const stencils = program.tests_stencil ? block.tile->stencil.values() : nullptr;
  const Comparison depth_test(program.state->depth_function), stencil_test(stencil.function);
  const Ints reference = ints(stencil.reference), value_mask = ints(stencil.value_mask);

  for (int i = 0, count = block.count; i < count; ++i) {
    const int offset = block.offset[i];
    Mask failed = negative(ints(0));
    if (depths) failed = depth_test.fails(block.depth[i], load(depths + offset));
    if (stencils) {
      const Ints stored = load(stencils + offset);
      const Mask stencil_failed = stencil_test.fails(reference & value_mask, stored & value_mask);
      const Ints updated =
          hn::IfThenElse(stencil_failed, apply(stencil.fail, stored, reference),
                         hn::IfThenElse(failed, apply(stencil.depth_fail, stored, reference),
                                        apply(stencil.depth_pass, stored, reference)));
      const Ints writable = hn::IfThenElseZero(block.live[i], ints(stencil.write_mask));
      store(stored ^ ((stored ^ updated) & writable), stencils + offset);
      failed = hn::Or(failed, stencil_failed);
    }
    block.live[i] = hn::AndNot(failed, block.live[i]);
    if (writes_depth) {
      store(hn::IfThenElse(block.live[i], block.depth[i], load(depths + offset)), depths + offset);
    }
  }
  if (!block.watch) drop_dead_stamps(block);
}

void stage::count_samples(Block& block, int /*index*/) {
  std::uint64_t samples = 0;
  for (int i = 0; i < block.count; ++i) samples += hn::CountTrue(i32, block.live[i]);
  block.program->state->samples_passed->fetch_add(samples, std::memory_order_relaxed);
}

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
