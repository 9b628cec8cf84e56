#include "core/raster/program.h"

#include <algorithm>

#include "core/raster/renderer.h"

namespace glreel::raster {
namespace {

bool& fast_paths_allowed() {
  static bool allowed = true;
  return allowed;
}

Factors factors(const Combiner& combiner, int unit, bool is_alpha) {
  const CombineFunction function = combiner.function;
  if (combiner.scale_shift != 0) return {};
  if (function != CombineFunction::replace && function != CombineFunction::modulate) return {};
  Factors found;
  for (int i = 0; i < argument_count(function); ++i) {
    const Operand operand = combiner.operands[i];
    const Source source = combiner.sources[i];
    if (operand != Operand::color && !(is_alpha && operand == Operand::alpha)) return {};
    if (source != Source::previous && source != texture_source(unit)) return {};
    bool& factor = source == Source::previous ? found.previous : found.texel;
    if (factor) return {};
    factor = true;
  }
  return found;
}

bool reads_primary(const Combiner& combiner) {
  for (int i = 0; i < argument_count(combiner.function); ++i) {
    if (combiner.sources[i] == Source::primary) return true;
  }
  return false;
}

void add(Program& program, StageKind kind, int index = 0) {
  program.stages[program.stage_count++] = {kind, static_cast<std::uint8_t>(index)};
}

void add_texturing(Program& program) {
  const auto& units = program.state->units;
  // A combiner may read any unit's texel, so all are sampled first.
  for (int i = 0; i < texture_units; ++i) {
    if (units[i].texture) add(program, StageKind::sample, i);
  }
  for (int i = 0; i < texture_units; ++i) {
    if (!units[i].texture) continue;
    const bool multiplies =
        program.fast_paths && rgb_factors(units[i], i) && alpha_factors(units[i], i);
    add(program, multiplies ? StageKind::modulate : StageKind::combine, i);
    program.keeps_primary_color |= reads_primary(units[i].rgb) || reads_primary(units[i].alpha);
  }
}

void add_shading(Program& program) {
  const FragmentState& state = *program.state;
  const bool textured = std::ranges::any_of(
      state.units, [](const TextureUnit& unit) { return unit.texture != nullptr; });
  if (textured || state.color_sum || state.fog.mode != FogMode::off || !program.traits.flat_shading)
    add(program, StageKind::weights);
  add(program, StageKind::primary_color);
  if (program.pixels) add(program, StageKind::pixel_image);
  add_texturing(program);
  if (state.color_sum) add(program, StageKind::color_sum);
  if (state.fog.mode != FogMode::off) add(program, StageKind::fog);
  if (program.traits.smooth) add(program, StageKind::antialias);
  if (state.alpha_function != Compare::always) add(program, StageKind::alpha_test);
}

bool tests_depth_late(const Program& program) {
  return program.tests_depth && program.early_depth <= EarlyDepth::test;
}

void add_depth_stencil(Program& program) {
  if (program.tests_stencil || tests_depth_late(program)) {
    add(program, StageKind::depth_stencil_test);
  }
  if (program.state->samples_passed) add(program, StageKind::count_samples);
}

EarlyDepth choose_early_depth(const Program& program, bool may_discard) {
  if (!program.tests_depth || program.tests_stencil || program.pixels) return EarlyDepth::none;
  if (!program.state->depth_write) return EarlyDepth::test_only;
  if (!may_discard) return EarlyDepth::test_and_write;
  // Writes by fragments still in the block can only make the other functions harder to pass.
  return program.state->depth_function == Compare::notequal ? EarlyDepth::none : EarlyDepth::test;
}

}  // namespace

void allow_fast_paths(bool allowed) { fast_paths_allowed() = allowed; }

Factors rgb_factors(const TextureUnit& unit, int index) { return factors(unit.rgb, index, false); }
Factors alpha_factors(const TextureUnit& unit, int index) {
  return factors(unit.alpha, index, true);
}

Program make_program(const FragmentState& state, const Traits& traits, const Target& target,
                     const PixelRectangle* pixels, bool probed) {
  Program program{.state = &state, .traits = traits, .pixels = pixels};
  program.fast_paths = fast_paths_allowed();
  program.tests_depth =
      target.depth.texels && (state.depth_function != Compare::always || state.depth_write);
  program.tests_stencil = target.stencil.texels && state.stencil.enabled;

  const bool stipples = traits.shape == Shape::triangle && state.polygon_stipple;
  const bool shading_discards =
      state.alpha_function != Compare::always || traits.smooth || pixels || probed;
  const bool writes_color = target.colors[0].texels && state.color_mask != 0;
  if (!probed && program.fast_paths) {
    program.early_depth = choose_early_depth(program, stipples || shading_discards);
  }

  if (probed) add(program, StageKind::scissor_test);
  if (stipples) add(program, StageKind::stipple);
  if (probed || tests_depth_late(program)) {
    add(program, StageKind::fragment_depth);
  }
  if (shading_discards) add_shading(program);
  add_depth_stencil(program);
  if (writes_color && !shading_discards) add_shading(program);
  for (int i = 0; writes_color && i < max_color_buffers; ++i) {
    if (target.colors[i].texels) add(program, StageKind::write_color, i);
  }
  return program;
}

}  // namespace glreel::raster
