// The last stage: blending or a logic operation, then the masked write.
#include "core/raster/kernels/block.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {
namespace {

struct BlendInputs {
  Colors source, destination, constant;
};

HWY_INLINE Colors all_channels(Shorts value) { return {value, value}; }

HWY_INLINE Colors factor_value(BlendFactor factor, const BlendInputs& in) {
  const int number = static_cast<int>(factor);
  Colors value = all_channels(hn::Zero(i16));
  switch (static_cast<BlendFactor>(number & ~1)) {
    case BlendFactor::src_color: value = in.source; break;
    case BlendFactor::src_alpha: value = all_channels(alpha_of(in.source)); break;
    case BlendFactor::dst_color: value = in.destination; break;
    case BlendFactor::dst_alpha: value = all_channels(alpha_of(in.destination)); break;
    case BlendFactor::constant_color: value = in.constant; break;
    case BlendFactor::constant_alpha: value = all_channels(alpha_of(in.constant)); break;
    case BlendFactor::src_alpha_saturate:
      value = all_channels(hn::Min(alpha_of(in.source), one_minus(alpha_of(in.destination))));
      value = with_alpha(value, all_channels(ones()));
      break;
    default: break;
  }
  return (number & 1) != 0 ? one_minus(value) : value;
}

HWY_INLINE Colors weighted(Colors color, BlendFactor factor, const BlendInputs& in) {
  if (factor == BlendFactor::zero) return all_channels(hn::Zero(i16));
  return factor == BlendFactor::one ? color : times(color, factor_value(factor, in));
}

HWY_INLINE Colors blend(BlendFunction function, const BlendInputs& in) {
  const Colors s = in.source, d = in.destination;
  if (function.equation == BlendEquation::min) {
    return {hn::Min(s.red_blue, d.red_blue), hn::Min(s.green_alpha, d.green_alpha)};
  }
  if (function.equation == BlendEquation::max) {
    return {hn::Max(s.red_blue, d.red_blue), hn::Max(s.green_alpha, d.green_alpha)};
  }
  const Colors source = weighted(s, function.source, in);
  const Colors destination = weighted(d, function.destination, in);
  if (function.equation == BlendEquation::add) return plus(source, destination);
  return function.equation == BlendEquation::subtract ? minus(source, destination)
                                                      : minus(destination, source);
}

// Stamps may overlap, so each is read and written before the next.
template <typename Merge>
HWY_INLINE void write(Block& block, int buffer, const Merge& merge) {
  Texel* const plane = block.tile->colors[buffer].values();
  const Texel opaque = block.scene->target().has_alpha ? 0 : 0xFF000000;
  const Ints writable = ints(block.program->state->color_mask & ~opaque), forced = ints(opaque);
  for (int i = 0, count = block.count; i < count; ++i) {
    Texel* const pixels = plane + block.offset[i];
    const Ints stored = load(pixels) | forced;
    const Ints changes = (merge(block.color[i], stored) ^ stored) & writable;
    store(stored ^ hn::IfThenElseZero(block.live[i], changes), pixels);
  }
}

// The general code with its factors known, which leaves no branch in the loop.
template <BlendFactor source, BlendFactor destination>
bool write_if_blending_is(Block& block, int buffer) {
  static constexpr BlendFunction function{BlendEquation::add, source, destination};
  if (block.program->state->blend_rgb != function) return false;
  write(block, buffer, [](Colors color, Ints stored) HWY_ATTR {
    return to_texels(blend(function, {color, from_texels(stored), color}));
  });
  return true;
}

bool write_common_blending(Block& block, int buffer) {
  using enum BlendFactor;
  return write_if_blending_is<one, zero>(block, buffer) ||
         write_if_blending_is<src_alpha, one_minus_src_alpha>(block, buffer) ||
         write_if_blending_is<src_alpha, one>(block, buffer) ||
         write_if_blending_is<one, one>(block, buffer) ||
         write_if_blending_is<dst_color, zero>(block, buffer) ||
         write_if_blending_is<dst_color, src_color>(block, buffer) ||
         write_if_blending_is<one, one_minus_src_alpha>(block, buffer);
}

// An operation's four bits are its truth table: from the lowest, the result where both the source
// and the destination are set, the source alone, the destination alone, and neither.
void write_logic_op(Block& block, int buffer, int operation) {
  write(block, buffer, [operation](Colors color, Ints stored) HWY_ATTR {
    const auto row = [operation](int bit) HWY_ATTR { return ints(-(operation >> bit & 1)); };
    const Ints source = to_texels(color);
    return (source & ((stored & row(0)) | hn::AndNot(stored, row(1)))) |
           hn::AndNot(source, (stored & row(2)) | hn::AndNot(stored, row(3)));
  });
}

}  // namespace

void stage::write_color(Block& block, int index) {
  const FragmentState& state = *block.program->state;
  if (state.logic_op) return write_logic_op(block, index, *state.logic_op);
  const BlendFunction rgb = state.blend_rgb, alpha = state.blend_alpha;
  const bool separate = rgb != alpha && block.scene->target().has_alpha;
  if (!separate && block.program->fast_paths && write_common_blending(block, index)) return;
  const Colors constant = colors(to_fixed(state.blend_color));
  write(block, index, [&](Colors color, Ints stored) HWY_ATTR {
    const BlendInputs inputs{color, from_texels(stored), constant};
    const Colors result = blend(rgb, inputs);
    return to_texels(separate ? with_alpha(result, blend(alpha, inputs)) : result);
  });
}

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
