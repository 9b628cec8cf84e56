#include "core/geometry/pipeline.h"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "core/geometry/assembler.h"
#include "core/geometry/prepare.h"
#include "core/raster/float_environment.h"

namespace glreel::geometry {
namespace {

using raster::VertexLayout;

// Room for what `state` reads; without one, for everything.
VertexLayout layout_for(const raster::FragmentState* state, bool two_sided) {
  VertexLayout layout;
  const auto add_group = [&] { return static_cast<std::uint8_t>((layout.size += 4) - 4); };
  if (two_sided) add_group();
  if (!state || state->fog.mode != raster::FogMode::off) layout.fog = add_group();
  for (int unit = 0; unit < raster::texture_units; ++unit) {
    if (!state || state->units[unit].texture) layout.tex_coord[unit] = add_group();
  }
  return layout;
}

void write_vertex(const WindowVertex& vertex, const VertexLayout& layout, raster::Word* words) {
  using raster::as_word;
  const raster::FixedColor color = raster::to_fixed(vertex.color);
  const raster::FixedColor secondary = raster::to_fixed(vertex.secondary_color);
  std::fill_n(words, layout.size, 0);
  std::ranges::copy(std::array{as_word(vertex.position[2]), as_word(1), color.red_blue,
                               color.green_alpha, secondary.red_blue, secondary.green_alpha},
                    words + raster::word::z);
  if (layout.fog != 0) words[layout.fog] = as_word(vertex.fog_distance);
  for (int unit = 0; unit < raster::texture_units; ++unit) {
    const int at = layout.tex_coord[unit];
    if (at != 0) std::ranges::transform(vertex.tex_coords[unit], words + at, as_word);
  }
}

// The pixels whose centres `count` zoomed pixels from `start` cover: the first, and one past the
// last.
std::pair<int, int> zoomed_range(float start, float zoom, int count) {
  const auto first_from = [](float position) {
    return round_to_int(std::ceil(clamp_to<float>(position - 0.5F, 0, raster::max_image_size)));
  };
  const int a = first_from(start), b = first_from(start + zoom * static_cast<float>(count));
  return {std::min(a, b), std::max(a, b)};
}

// Adds the time between laps to one total or another, if it is running.
class Stopwatch {
 public:
  explicit Stopwatch(bool running) : running_(running) {
    if (running_) last_ = std::chrono::steady_clock::now();
  }

  void lap(double& seconds) {
    if (!running_) return;
    const auto now = std::chrono::steady_clock::now();
    seconds += std::chrono::duration<double>(now - last_).count();
    last_ = now;
  }

 private:
  bool running_;
  std::chrono::steady_clock::time_point last_;
};

}  // namespace

struct Pipeline::Internals {
  explicit Internals(raster::Renderer& back_end) : renderer(back_end) {}

  // For drawing with `state`; without one, for reporting.
  void shade(const Batch& batch, const raster::FragmentState* state,
             raster::Buffer<raster::Word>& words) {
    if (transform_changed) {
      const Transform& transform = program.transform;
      program.modelview_projection = multiply(transform.projection, transform.modelview);
      program.normal_matrix = prepare_normal_matrix(transform);
      transform_changed = false;
    }
    const bool two_sided = program.lighting.enabled && program.lighting.two_sided;
    store.shade(program, batch, layout_for(state, two_sided), !state || state->color_sum, words);
  }

  void shade_for_report(const Batch& batch) {
    report_words.truncate(0);
    shade(batch, nullptr, report_words);
  }

  void assemble(const Batch& batch, Binner* binner, PrimitiveSink* sink) {
    Assembler assembler(batch, program, store, scratch, binner, sink);
    for (const Run& run : batch.runs) assembler.assemble(run);
  }

  raster::Renderer& renderer;
  VertexProgram program;
  bool transform_changed = true;
  VertexStore store;
  AssemblyScratch scratch;
  raster::Buffer<raster::Word> report_words;
  bool timing = false;
  Seconds seconds;
};

Pipeline::Pipeline(raster::Renderer& renderer) : internals_(std::make_unique<Internals>(renderer)) {
  internals_->program.viewport = prepare_viewport({});
}

Pipeline::~Pipeline() = default;

void Pipeline::set_transform(const Transform& transform) {
  internals_->program.transform = transform;
  internals_->transform_changed = true;
}

void Pipeline::set_lighting(const Lighting& lighting) {
  VertexProgram& program = internals_->program;
  program.lighting.enabled = lighting.enabled;
  if (!lighting.enabled) return;
  const raster::DefaultFloatEnvironment environment;
  program.lighting = lighting;
  for (int i = 0; i < lighting.light_count; ++i)
    program.lights[i] = prepare_light(lighting.lights[i]);
}

void Pipeline::set_tex_coord_unit(int unit, const TexCoordUnit& state) {
  VertexProgram& program = internals_->program;
  program.units[unit] = state;
  program.unit_generates[unit] = state.modes != std::array<TexGen, 4>{};
  program.unit_transforms[unit] = state.matrix != identity_matrix;
}

void Pipeline::set_primitive_state(const PrimitiveState& state) {
  internals_->program.primitives = state;
  internals_->program.viewport = prepare_viewport(state.viewport);
}

void Pipeline::draw(const Batch& batch) {
  if (batch.vertex_count == 0) return;
  Internals& self = *internals_;
  const raster::DefaultFloatEnvironment environment;
  raster::Scene& scene = self.renderer.begin_draw();
  if (scene.drawable_area().empty()) return;
  Stopwatch stopwatch(self.timing);
  self.shade(batch, &scene.state(), scene.words);
  stopwatch.lap(self.seconds.geometry);
  Binner binner(scene, self.store, self.program);
  self.assemble(batch, &binner, nullptr);
  stopwatch.lap(self.seconds.binning);
}

void Pipeline::draw_pixels(const raster::PixelRectangle& pixels,
                           const WindowVertex& raster_position) {
  const raster::DefaultFloatEnvironment environment;
  raster::Scene& scene = internals_->renderer.begin_draw();
  const auto [x0, x1] = zoomed_range(pixels.x, pixels.zoom_x, pixels.image->width);
  const auto [y0, y1] = zoomed_range(pixels.y, pixels.zoom_y, pixels.image->height);
  const raster::Rect bounds = scene.drawable_area().intersect({x0, y0, x1, y1});
  if (bounds.empty() || pixels.image->texels.empty()) return;

  const raster::Traits traits{.shape = raster::Shape::pixels,
                              .flat_shading = true,
                              .projective = true,
                              .layout = layout_for(&scene.state(), false)};
  const auto vertex = static_cast<std::uint32_t>(scene.words.size());
  write_vertex(raster_position, traits.layout, scene.words.append(traits.layout.size));
  raster::Primitive primitive{.vertices = {vertex, vertex, vertex},
                              .provoking_vertex = vertex,
                              .program = scene.program_for(traits, pixels)};
  set_bounds(primitive, bounds);
  scene.add(primitive);
}

void Pipeline::feed(const Batch& batch, PrimitiveSink& sink) {
  const raster::DefaultFloatEnvironment environment;
  internals_->shade_for_report(batch);
  internals_->assemble(batch, nullptr, &sink);
}

std::optional<WindowVertex> Pipeline::raster_position(const Batch& batch) {
  const raster::DefaultFloatEnvironment environment;
  internals_->shade_for_report(batch);
  // The guard band is the rasterizer's own limit, and none of GL's.
  constexpr std::uint32_t guard_band = 0xF << outside::guard_band_shift;
  if ((internals_->store.outcode(0) & ~guard_band) != 0) return std::nullopt;
  return internals_->store.report(0, 0, false);
}

void Pipeline::enable_timing() { internals_->timing = true; }

Pipeline::Seconds Pipeline::seconds() const { return internals_->seconds; }

}  // namespace glreel::geometry
