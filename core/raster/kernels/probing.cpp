#include "core/raster/kernels/probing.h"

#include "core/raster/scene.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {
namespace {

// Where the probed pixel is in the tile's planes, or -1.
int probed_offset(const Block& block) {
  const Probe& probe = *block.scene->probe;
  const Rect& area = block.tile->area;
  if (probe.x < area.x0 || probe.x >= area.x1 || probe.y < area.y0 || probe.y >= area.y1) return -1;
  return tile_offset(probe.x - area.x0, probe.y - area.y0);
}

PixelValues values_at(const Block& block, int offset) {
  const Target& target = block.scene->target();
  Tile& tile = *block.tile;
  return {target.colors[0].texels ? tile.colors[0].values()[offset] : 0,
          target.depth.texels ? tile.depth.values()[offset] : 0,
          target.stencil.texels ? tile.stencil.values()[offset] : 0};
}

void start_report(const Block& block, Watch& watch, int offset) {
  const Setup& setup = *block.setup[watch.stamp];
  const Traits& traits = block.program->traits;
  FragmentReport& report = watch.report;
  report.draw = block.scene->probed_draw;
  report.shape = traits.shape;
  // A probed draw has its scene to itself, so its vertices start at word 0.
  report.provoking_vertex = setup.primitive->provoking_vertex / traits.layout.size;
  for (int i = 0; i < 3; ++i) {
    const Word* const vertex = setup.vertices[i];
    const auto pixels = [&](int at) {
      return static_cast<float>(static_cast<std::int32_t>(vertex[at])) / subpixels;
    };
    report.corners[i] = {pixels(word::x), pixels(word::y), as_float(vertex[word::z])};
  }
  report.before = values_at(block, offset);
}

Fate rejected_by(StageKind kind, const Block& block, const FragmentReport& report) {
  switch (kind) {
    case StageKind::scissor_test: return Fate::scissor_test;
    case StageKind::stipple: return Fate::stipple;
    case StageKind::alpha_test: return Fate::alpha_test;
    case StageKind::depth_stencil_test: break;
    default: return Fate::no_coverage;
  }
  if (!block.program->tests_stencil) return Fate::depth_test;
  const Stencil& test = block.program->state->stencil;
  const Mask failed = Comparison(test.function)
                          .fails(ints(test.reference & test.value_mask),
                                 ints(report.before.stencil & test.value_mask));
  return none(failed) ? Fate::depth_test : Fate::stencil_test;
}

void note_stage(const Block& block, Watch& watch, Stage stage) {
  FragmentReport& report = watch.report;
  if (report.fate != Fate::written && stage.kind != StageKind::primary_color) return;
  const auto color = [&]() HWY_ATTR { return color_in_lane(block.color[watch.stamp], watch.lane); };
  switch (stage.kind) {
    case StageKind::primary_color:
    case StageKind::pixel_image:
      report.color = report.primary_color = color();
      report.depth = lane_of(block.depth[watch.stamp], watch.lane);
      break;
    case StageKind::modulate:
    case StageKind::combine:
      for (UnitReport& unit : report.units) {
        if (unit.unit == stage.index) report.color = unit.combined = color();
      }
      break;
    case StageKind::color_sum: report.summed = report.color = color(); break;
    case StageKind::fog: report.fogged = report.color = color(); break;
    case StageKind::antialias: report.color = color(); break;
    default: break;
  }
  if (report.fate == Fate::written && !is_set(block.live[watch.stamp], watch.lane)) {
    report.fate = rejected_by(stage.kind, block, report);
  }
}

void survey(const Block& block, const Watch& watch, const Mask* rasterized) {
  Probe& probe = *block.scene->probe;
  for (int stamp = 0; stamp < block.count; ++stamp) {
    for (int lane = 0; lane < lanes; ++lane) {
      const int x = lane_of(block.window_x(stamp), lane), y = lane_of(block.window_y(stamp), lane);
      const std::size_t index = static_cast<std::size_t>(y) * probe.survey_width + x;
      if (x >= probe.survey_width || index >= probe.survey.size()) continue;
      if (!is_set(rasterized[stamp], lane)) continue;
      PixelSurvey& pixel = probe.survey[index];
      ++pixel.fragments;
      pixel.last_rasterized = block.scene->probed_draw;
      if (!is_set(block.live[stamp], lane)) continue;
      ++pixel.written;
      pixel.last_written = block.scene->probed_draw;
      pixel.level = watch.has_levels ? lane_of(watch.levels[stamp], lane) : -1;
    }
  }
}

}  // namespace

void shade_probed(Block& block) {
  const int offset = probed_offset(block);
  Watch watch;
  Mask rasterized[block_capacity];
  for (int i = 0; i < block.count; ++i) {
    rasterized[i] = block.live[i];
    const int lane = offset - block.offset[i];
    if (lane < 0 || lane >= lanes || !is_set(block.live[i], lane)) continue;
    watch.stamp = i;
    watch.lane = lane;
    start_report(block, watch, offset);
  }
  block.watch = &watch;
  for (int i = 0; i < block.program->stage_count; ++i) {
    run_stage(block, block.program->stages[i]);
    if (watch.stamp >= 0) note_stage(block, watch, block.program->stages[i]);
  }
  block.watch = nullptr;
  if (!block.scene->probe->survey.empty()) survey(block, watch, rasterized);
  if (watch.stamp < 0) return;
  watch.report.after = values_at(block, offset);
  block.scene->probe->fragments.push_back(std::move(watch.report));
}

void clear_probed(Block& block) {
  Probe& probe = *block.scene->probe;
  const Clear& clear = block.program->clear;
  const int offset = probed_offset(block);
  const bool reaches =
      offset >= 0 && !clear.area.intersect({probe.x, probe.y, probe.x + 1, probe.y + 1}).empty();
  FragmentReport report{.draw = block.scene->probed_draw,
                        .color = glreel::to_color(clear.color),
                        .fate = Fate::cleared};
  if (reaches) report.before = values_at(block, offset);
  block.tile->clear(clear, block.scene->target());
  if (!reaches) return;
  report.after = values_at(block, offset);
  probe.fragments.push_back(std::move(report));
}

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
