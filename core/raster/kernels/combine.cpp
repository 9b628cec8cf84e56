// The texture environment (OpenGL 2.1, section 3.8.13).
#include "core/raster/kernels/block.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {
namespace {

// One source of a combiner, with its operand.
class Argument {
 public:
  HWY_INLINE Argument(const Block& block, const Combiner& combiner, int index,
                      const Colors* constant)
      : operand_(combiner.operands[index]) {
    const Source source = combiner.sources[index];
    switch (source) {
      case Source::previous: values_ = block.color; break;
      case Source::primary: values_ = block.primary; break;
      case Source::constant: values_ = constant; break;
      default:
        values_ = block.texels[static_cast<int>(source) - static_cast<int>(Source::texture0)];
    }
    step_ = source == Source::constant ? 0 : 1;
  }

  [[nodiscard]] HWY_INLINE Colors at(int stamp) const {
    Colors value = values_[stamp * step_];
    if (operand_ == Operand::alpha || operand_ == Operand::one_minus_alpha) {
      value = {alpha_of(value), alpha_of(value)};
    }
    const bool inverts =
        operand_ == Operand::one_minus_color || operand_ == Operand::one_minus_alpha;
    return inverts ? one_minus(value) : value;
  }

 private:
  const Colors* values_;
  int step_;
  Operand operand_;
};

HWY_INLINE Shorts centred(Shorts value) { return value - hn::Set(i16, (color_one + 1) / 2); }

HWY_INLINE Shorts add_signed(Shorts a, Shorts b) {
  return not_negative(hn::SaturatedAdd(a, centred(b)));
}

HWY_INLINE Colors dot3(Colors a, Colors b) {
  const Shorts red_blue = times(centred(a.red_blue), centred(b.red_blue));
  const Shorts green = times(centred(a.green_alpha), centred(b.green_alpha));
  const Shorts blue = as_shorts(hn::ShiftRight<16>(as_ints(red_blue)));
  Shorts sum = not_negative(doubled(as_ints(red_blue + green + blue)));
  sum = hn::SaturatedAdd(sum, sum);
  sum = hn::SaturatedAdd(sum, sum);
  return {sum, sum};
}

// Computes all four channels; the caller keeps the ones that the combiner is for.
void run_combiner(const Block& block, const Combiner& combiner, const Colors* constant,
                  Colors* out) {
  const Argument first(block, combiner, 0, constant), second(block, combiner, 1, constant),
      third(block, combiner, 2, constant);
  for (int i = 0; i < block.count; ++i) {
    Colors value = first.at(i);
    switch (combiner.function) {
      case CombineFunction::replace: break;
      case CombineFunction::modulate: value = times(value, second.at(i)); break;
      case CombineFunction::add: value = plus(value, second.at(i)); break;
      case CombineFunction::subtract: value = minus(value, second.at(i)); break;
      case CombineFunction::dot3_rgb:
      case CombineFunction::dot3_rgba: value = dot3(value, second.at(i)); break;
      case CombineFunction::add_signed: {
        const Colors other = second.at(i);
        value = {add_signed(value.red_blue, other.red_blue),
                 add_signed(value.green_alpha, other.green_alpha)};
        break;
      }
      case CombineFunction::interpolate: {
        const Colors other = second.at(i), weight = third.at(i);
        value = {mix(other.red_blue, value.red_blue, weight.red_blue),
                 mix(other.green_alpha, value.green_alpha, weight.green_alpha)};
        break;
      }
    }
    for (int shift = 0; shift < combiner.scale_shift; ++shift) value = plus(value, value);
    out[i] = value;
  }
}

// All bits of the channels for which a condition holds.
HWY_INLINE Colors channels_where(bool in_rgb, bool in_alpha) {
  const std::uint32_t rgb = in_rgb ? 0xFFFF : 0, alpha = in_alpha ? 0xFFFF : 0;
  return colors({rgb | rgb << 16, rgb | alpha << 16});
}

HWY_INLINE Colors by_channel(Colors chosen, Colors yes, Colors no) {
  return {no.red_blue ^ ((yes.red_blue ^ no.red_blue) & chosen.red_blue),
          no.green_alpha ^ ((yes.green_alpha ^ no.green_alpha) & chosen.green_alpha)};
}

}  // namespace

// GL_MODULATE and GL_REPLACE, for every base format. A lone factor is not multiplied by one, since
// the fixed-point one is a hair less.
void stage::modulate(Block& block, int index) {
  const TextureUnit& unit = block.program->state->units[index];
  const Factors rgb = rgb_factors(unit, index), alpha = alpha_factors(unit, index);
  const Colors has_previous = channels_where(rgb.previous, alpha.previous);
  const Colors has_both = channels_where(rgb.previous && rgb.texel, alpha.previous && alpha.texel);
  for (int i = 0, count = block.count; i < count; ++i) {
    const Colors previous = block.color[i], texel = block.texels[index][i];
    block.color[i] =
        by_channel(has_both, times(previous, texel), by_channel(has_previous, previous, texel));
  }
}

void stage::combine(Block& block, int index) {
  const TextureUnit& unit = block.program->state->units[index];
  const Colors constant = colors(to_fixed(unit.constant));
  if (unit.rgb.function == CombineFunction::dot3_rgba) {
    return run_combiner(block, unit.rgb, &constant, block.color);
  }
  Colors rgb[block_capacity];
  run_combiner(block, unit.rgb, &constant, rgb);
  run_combiner(block, unit.alpha, &constant, block.color);
  for (int i = 0; i < block.count; ++i) block.color[i] = with_alpha(rgb[i], block.color[i]);
}

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
