#include "core/geometry/vertex_store.h"

#include <algorithm>

#include "core/raster/simd_target.h"

namespace glreel::geometry {
namespace {

using raster::as_float;
using raster::as_word;
using raster::Word;
namespace word = raster::word;

void find_needs(VertexJob& job) {
  const VertexProgram& program = job.program;
  job.needs_eye = program.primitives.clip_plane_count != 0 || job.out.point_sizes ||
                  (job.layout.fog != 0 && !program.primitives.fog_from_coordinate);
  if (program.lighting.enabled) {
    job.needs_normal = true;
    job.needs_eye |= program.lighting.local_viewer;
    for (int i = 0; i < program.lighting.light_count; ++i) {
      job.needs_eye |= program.lights[i].positional;
    }
  }
  for (int unit = 0; unit < raster::texture_units; ++unit) {
    if (job.layout.tex_coord[unit] == 0 || !program.unit_generates[unit]) continue;
    for (const TexGen mode : program.units[unit].modes) {
      job.needs_eye |= mode == TexGen::eye_linear || reflects(mode);
      job.needs_normal |= mode == TexGen::normal_map || reflects(mode);
    }
  }
}

float mix(float from, float to, float share) { return from + share * (to - from); }

Word mix_channels(Word from, Word to, float share) {
  const auto channel = [&](int shift) -> Word {
    return round_to_int(mix(static_cast<float>(from >> shift & 0xFFFF),
                            static_cast<float>(to >> shift & 0xFFFF), share));
  };
  return channel(0) | channel(16) << 16;
}

Word to_subpixels(float window) {
  return round_to_int(clamp_to(window, -raster::guard_band, raster::guard_band) *
                      raster::subpixels);
}

}  // namespace

void VertexStore::shade(const VertexProgram& program, const Batch& batch,
                        const raster::VertexLayout& layout, bool needs_secondary_color,
                        raster::Buffer<Word>& words) {
  program_ = &program;
  words_ = &words;
  layout_ = layout;
  count_ = batch.vertex_count;
  first_word_ = static_cast<std::uint32_t>(words.size());
  added_.clear();

  const std::size_t room = count_ + raster::max_lanes;
  const int planes = program.primitives.clip_plane_count;
  const bool sizes_points = program.primitives.point.attenuation != Vec3{1, 0, 0};
  float* const arrays = floats_.assign(room * (5 + planes));
  out_.words = words.append(room * layout.size);
  out_.outcodes = outcodes_.assign(room);
  for (int i = 0; i < 4; ++i) out_.clip[i] = arrays + i * room;
  out_.point_sizes = sizes_points ? arrays + 4 * room : nullptr;
  for (int i = 0; i < planes; ++i) out_.plane_distances[i] = arrays + (5 + i) * room;

  VertexJob job{.program = program,
                .batch = batch,
                .layout = layout,
                .needs_secondary_color = needs_secondary_color,
                .out = out_,
                .materials = &program.lighting.materials};
  find_needs(job);
  // A kernel runs on to the end of its last vector, and the next range overwrites the excess.
  for (const MaterialChange& change : batch.material_changes) {
    if (!program.lighting.enabled) break;
    job.end = std::min(change.first_vertex, count_);
    shade_vertices(job);
    job.first = job.end;
    job.materials = &change.materials;
  }
  job.end = count_;
  shade_vertices(job);
  words.truncate(offset(count_));
  any_outside_ = job.any_outside;
  projective_ = job.projective;
}

float VertexStore::point_size(std::uint32_t vertex) const {
  return out_.point_sizes && vertex < count_ ? out_.point_sizes[vertex]
                                             : program_->primitives.point.size;
}

float VertexStore::located(std::uint32_t vertex, int element) const {
  if (vertex >= count_) return added_[vertex - count_][element];
  return element < 4 ? out_.clip[element][vertex] : out_.plane_distances[element - 4][vertex];
}

float VertexStore::distance(std::uint32_t vertex, int plane) const {
  if (plane >= outside::user_shift) return located(vertex, 4 + plane - outside::user_shift);
  const Vec4& factors = program_->viewport.planes[plane];
  const int axis = plane % outside::guard_band_shift / 2;
  return located(vertex, axis) * factors[axis] + located(vertex, 3) * factors[3];
}

Vec3 VertexStore::window_position(std::uint32_t vertex) const {
  const ViewportMap& viewport = program_->viewport;
  const float inverse_w = 1 / located(vertex, 3);
  Vec3 window;
  for (int i = 0; i < 3; ++i) {
    window[i] = located(vertex, i) * inverse_w * viewport.scale[i] + viewport.offset[i];
  }
  return window;
}

std::uint32_t VertexStore::copy(std::uint32_t vertex) {
  Location location{};
  for (int i = 0; i < 4 + program_->primitives.clip_plane_count; ++i)
    location[i] = located(vertex, i);
  added_.push_back(location);
  Word* const to = words_->append(layout_.size);
  std::copy_n(words(vertex), layout_.size, to);
  return count_ + static_cast<std::uint32_t>(added_.size()) - 1;
}

std::uint32_t VertexStore::between(std::uint32_t from, std::uint32_t to, float share) {
  const std::uint32_t vertex = copy(from);
  for (int i = 0; i < 4 + program_->primitives.clip_plane_count; ++i) {
    added_.back()[i] = mix(added_.back()[i], located(to, i), share);
  }
  Word* const made = words(vertex);
  const Word* const other = words(to);
  const Vec3 window = window_position(vertex);
  made[word::x] = to_subpixels(window[0]);
  made[word::y] = to_subpixels(window[1]);
  made[word::z] = as_word(window[2]);
  made[word::inverse_w] = as_word(1 / located(vertex, 3));
  const bool two_sided = program_->lighting.enabled && program_->lighting.two_sided;
  const int first_float = word::back_color + (two_sided ? 4 : 0);
  for (int i = word::color; i < first_float; ++i) made[i] = mix_channels(made[i], other[i], share);
  for (int i = first_float; i < layout_.size; ++i) {
    made[i] = as_word(mix(as_float(made[i]), as_float(other[i]), share));
  }
  return vertex;
}

WindowVertex VertexStore::report(std::uint32_t vertex, std::uint32_t colored_as, bool back) const {
  const Word* const own = words(vertex);
  const Word* const colors = words(colored_as) + (back ? word::back_color : word::color);
  const Vec3 window = window_position(vertex);
  WindowVertex result{.position = {window[0], window[1], window[2], located(vertex, 3)},
                      .color = raster::to_color({colors[0], colors[1]}),
                      .secondary_color = raster::to_color({colors[2], colors[3]}),
                      .fog_distance = as_float(own[layout_.fog])};
  for (int unit = 0; unit < raster::texture_units; ++unit) {
    for (int i = 0; i < 4; ++i)
      result.tex_coords[unit][i] = as_float(own[layout_.tex_coord[unit] + i]);
  }
  return result;
}

}  // namespace glreel::geometry
