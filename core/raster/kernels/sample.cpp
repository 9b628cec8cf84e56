// The sampling stage: texture coordinates, the choice of levels, and the mix between them.
#include <algorithm>
#include <bit>
#include <type_traits>

#include "core/raster/kernels/bilinear.h"
#include "core/raster/kernels/footprint.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {
namespace {

// Samples spread along the long axis of a footprint, as the anisotropy extension suggests.
struct Spread {
  Floats samples, ds, dt;

  [[nodiscard]] HWY_INLINE Coordinates at(const Coordinates& centre, int number) const {
    const Floats along_axis = floats(static_cast<float>(number) + 0.5F) / samples - floats(0.5F);
    return {centre.s + ds * along_axis, centre.t + dt * along_axis, centre.r};
  }
};

// Each is quicker than the one before, for fewer textures, and gives the same bits.
enum class Path { general, plain, bilinear };

template <int dimensions, Path path>
class Sampler {
  static constexpr bool plain = path != Path::general;

 public:
  HWY_INLINE Sampler(Block& block, int unit)
      : filter_(*block.program->state->units[unit].texture),
        chooser_(block.program->state->units[unit]),
        block_(block),
        texture_(*block.program->state->units[unit].texture),
        unit_(unit),
        word_(block.program->traits.layout.tex_coord[unit]),
        projective_(block.program->traits.projective),
        is_cube_(dimensions == 2 && path != Path::bilinear && texture_.kind == TextureKind::cube),
        anisotropic_(dimensions == 2 && texture_.kind == TextureKind::d2 &&
                     texture_.max_anisotropy > 1 && texture_.mip_filter != MipFilter::none) {}

  // In several loops: each is short enough for the processor to overlap several stamps.
  HWY_INLINE void run() {
    const int count = block_.count;
    Colors* const out = block_.texels[unit_];
    if (projective_ && !is_cube_) {
      for (int i = 0; i < count; ++i) at_[i] = coordinates(i, true);
    } else {
      for (int i = 0; i < count; ++i) at_[i] = coordinates(i, false);
    }
    if (!plain || is_cube_) {
      choose_levels();
    } else if (chooser_.needs_level_of_detail() || anisotropic_) {
      choose_levels_by_fours();
    } else {
      const Choice only = chooser_.magnified();
      for (int i = 0; i < count; ++i) choices_[i] = only;
    }
    if (spreads_any_) {
      sample_spreads(out);
    } else {
      StampList all;
      for (int i = 0; i < count; ++i) {
        at_[i] = folded(at_[i]);
        all.stamps[i] = i;
        all.wanted[i] = block_.live[i];
      }
      all.count = count;
      sample_levels(all, at_, out);
    }
    if (texture_.sampled_levels) report_levels();
    if constexpr (!plain) {
      if (block_.watch) tell(*block_.watch);
    }
  }

 private:
  [[nodiscard]] HWY_INLINE Coordinates coordinates(int stamp, bool divides) const {
    const Floats4 all = block_.interpolate(stamp, word_);
    const Coordinates at{all.x, all.y, !plain || is_cube_ ? all.z : floats(0)};
    if (!divides) return at;
    const Floats scale = floats(1) / all.w;
    return {at.s * scale, at.t * scale, at.r * scale};
  }

  // Also sets `spread`, if the texture is anisotropic.
  HWY_INLINE Floats level_of_detail(const TexelMeasure<dimensions>& measure,
                                    const Derivatives& steps, Spread& spread) {
    const Floats x = measure.squared_length(steps.x), y = measure.squared_length(steps.y);
    const Floats longer = hn::Max(x, y);
    if (!anisotropic_) return chooser_.level_of_detail(longer);
    const float limit = std::min(texture_.max_anisotropy, max_anisotropy);
    const Floats ratio = hn::Sqrt(longer / at_least(hn::Min(x, y), floats(1)));
    // The slack keeps rounding from doubling the work on a texture that is seen face on.
    const Floats samples = hn::Ceil(clamp(ratio - floats(0.01F), 1, limit));
    const FloatMask several = samples > floats(1);
    spread = {samples, hn::IfThenElseZero(several, hn::IfThenElse(x > y, steps.x.s, steps.y.s)),
              hn::IfThenElseZero(several, hn::IfThenElse(x > y, steps.x.t, steps.y.t))};
    spreads_any_ |= !none(to_mask(several));
    return chooser_.level_of_detail(longer / (samples * samples));
  }

  HWY_INLINE void choose_levels() {
    const TexelMeasure<dimensions> measure(texture_);
    for (int i = 0, count = block_.count; i < count; ++i) {
      Derivatives steps = derivatives(at_[i]);
      Ints face = ints(0);
      if (is_cube_) {
        const CubeFaces faces(at_[i]);
        steps = {faces.on_face(steps.x), faces.on_face(steps.y)};
        at_[i] = faces.on_face();
        face = faces.numbers();
      }
      const Floats lod = level_of_detail(measure, steps, spreads_[i]);
      if constexpr (!plain) lods_[i] = lod;
      choices_[i] = chooser_.choose(lod);
      choices_[i].key += face + face;
    }
  }

  // A quad's four lanes share one level of detail, so one vector has room for four stamps'.
  HWY_INLINE void choose_levels_by_fours() {
    const TexelMeasure<dimensions> measure(texture_);
    const int count = block_.count;
    for (int i = count; i % 4 != 0; ++i) at_[i] = at_[0];
    for (int i = 0; i < count; i += 4) {
      Spread spread{floats(1), floats(0), floats(0)};
      const Choice all =
          chooser_.choose(level_of_detail(measure, derivatives_of_four(at_ + i), spread));
      if (anisotropic_) {
        const Floats4 samples = spread_out(spread.samples), ds = spread_out(spread.ds),
                      dt = spread_out(spread.dt);
        spreads_[i] = {samples.x, ds.x, dt.x};
        spreads_[i + 1] = {samples.y, ds.y, dt.y};
        spreads_[i + 2] = {samples.z, ds.z, dt.z};
        spreads_[i + 3] = {samples.w, ds.w, dt.w};
      }
      choices_[i] = all.of_lane<0>();
      choices_[i + 1] = all.of_lane<1>();
      choices_[i + 2] = all.of_lane<2>();
      choices_[i + 3] = all.of_lane<3>();
    }
  }

  [[nodiscard]] HWY_INLINE Coordinates folded(const Coordinates& at) const {
    const Floats s = fold(at.s, texture_.wrap[0]), t = fold(at.t, texture_.wrap[1]);
    if constexpr (path == Path::bilinear) return {saturate(s), saturate(t), at.r};
    return {s, t, dimensions == 3 ? fold(at.r, texture_.wrap[2]) : at.r};
  }

  // Samples each image that a wanted lane names, which is nearly always just one.
  [[nodiscard]] HWY_INLINE Colors sample_images(const Coordinates& at, Ints keys,
                                                Mask wanted) const {
    std::uint32_t lane_keys[lanes];
    store(keys, lane_keys);
    Colors result = colors({});
    while (!none(wanted)) {
      const std::uint32_t key = lane_keys[std::countr_zero(bits_of(wanted))];
      const Image& image = *texture_.images[key / 2];
      const Mask same = keys == ints(key);
      result = select(same, key % 2 != 0 ? filter_.linear(image, at) : filter_.nearest(image, at),
                      result);
      wanted = hn::AndNot(same, wanted);
    }
    return result;
  }

  // For each stamp in the list, the level that was chosen for it, or the one after.
  HWY_NOINLINE void sample_level(const StampList& list, const Coordinates* at, bool next,
                                 Colors* out) {
    if constexpr (path == Path::bilinear) {
      filter_.sample(list, at, choices_, next, out);
    } else {
      const Ints step = ints(next ? chooser_.keys_per_level() : 0);
      for (int i = 0; i < list.count; ++i) {
        out[i] =
            sample_images(at[list.stamps[i]], choices_[list.stamps[i]].key + step, list.wanted[i]);
      }
    }
  }

  // `out` is in the list's order.
  HWY_INLINE void sample_levels(const StampList& list, const Coordinates* at, Colors* out) {
    sample_level(list, at, false, out);
    if (texture_.mip_filter != MipFilter::linear || texture_.images.size() == 1) return;
    StampList between;
    int place[block_capacity];
    int found = 0;
    for (int i = 0, count = list.count; i < count; ++i) {
      const int stamp = list.stamps[i];
      place[found] = i;
      found = add_if_wanted(between, found, stamp,
                            hn::And(list.wanted[i], choices_[stamp].next_level_weight > ints(0)));
    }
    between.count = found;
    if (between.count == 0) return;
    Colors next[block_capacity];
    sample_level(between, at, true, next);
    for (int i = 0, count = between.count; i < count; ++i) {
      const Shorts weight = doubled(choices_[between.stamps[i]].next_level_weight);
      out[place[i]] = mix(out[place[i]], next[i], weight);
    }
  }

  // A running mean, since each lane has its own number of samples.
  HWY_NOINLINE void sample_spreads(Colors* means) {
    Coordinates at[block_capacity];
    Colors samples[block_capacity];
    for (int taken = 0;; ++taken) {
      const auto number = static_cast<float>(taken);
      StampList list;
      int found = 0;
      for (int i = 0, count = block_.count; i < count; ++i) {
        found = add_if_wanted(
            list, found, i, hn::And(block_.live[i], to_mask(floats(number) < spreads_[i].samples)));
      }
      list.count = found;
      if (list.count == 0) return;
      for (int i = 0; i < list.count; ++i) {
        const int stamp = list.stamps[i];
        at[stamp] = folded(spreads_[stamp].at(at_[stamp], taken));
      }
      sample_levels(list, at, samples);
      const Shorts share = to_factor(floats(1 / (number + 1)));
      for (int i = 0; i < list.count; ++i) {
        Colors& mean = means[list.stamps[i]];
        mean = taken == 0 ? samples[i] : select(list.wanted[i], mix(mean, samples[i], share), mean);
      }
    }
  }

  HWY_NOINLINE void report_levels() const {
    Ints levels = ints(0);
    for (int i = 0; i < block_.count; ++i) {
      const Ints first = ints(1) << nearest_int(chooser_.level_of(choices_[i].key));
      const Ints next = hn::IfThenElseZero(choices_[i].next_level_weight > ints(0), first + first);
      levels |= hn::IfThenElseZero(block_.live[i], first | next);
    }
    std::uint32_t read = 0;
    for (int lane = 0; lane < lanes; ++lane) read |= lane_of(levels, lane);
    if ((texture_.sampled_levels->load(std::memory_order_relaxed) & read) != read) {
      texture_.sampled_levels->fetch_or(read, std::memory_order_relaxed);
    }
  }

  HWY_NOINLINE void tell(Watch& watch) const {
    const int keys_per_level = chooser_.keys_per_level();
    const auto next_share = [&](int stamp) HWY_ATTR {
      return to_floats(choices_[stamp].next_level_weight) / floats(color_one + 1);
    };
    for (int i = 0; i < block_.count && !watch.has_levels; ++i) {
      watch.levels[i] = chooser_.level_of(choices_[i].key) + next_share(i);
    }
    watch.has_levels = true;
    const int stamp = watch.stamp, lane = watch.lane;
    if (stamp < 0 || !is_set(block_.live[stamp], lane)) return;

    const Coordinates given = coordinates(stamp, projective_ && !is_cube_);
    UnitReport unit{
        .unit = unit_,
        .coordinates = {lane_of(given.s, lane), lane_of(given.t, lane), lane_of(given.r, lane)},
        .level_of_detail = lane_of(lods_[stamp], lane),
        .filtered = color_in_lane(block_.texels[unit_][stamp], lane)};
    const int samples = anisotropic_ ? static_cast<int>(lane_of(spreads_[stamp].samples, lane)) : 1;
    const float share = lane_of(next_share(stamp), lane);
    for (int number = 0; number < samples; ++number) {
      const Coordinates at =
          anisotropic_ ? folded(spreads_[stamp].at(at_[stamp], number)) : at_[stamp];
      for (int next = 0; next < (share > 0 ? 2 : 1); ++next) {
        const int key = lane_of(choices_[stamp].key, lane) + next * keys_per_level;
        const TexelReport like{
            .level = texture_.base_level + key / keys_per_level,
            .face = key % keys_per_level / 2,
            .weight = (next != 0 ? share : 1 - share) / static_cast<float>(samples)};
        filter_.report(*texture_.images[key / 2], at, key % 2 != 0, lane, like, unit.texels);
      }
    }
    watch.report.units.push_back(std::move(unit));
  }

  Coordinates at_[block_capacity];
  Choice choices_[block_capacity];
  Spread spreads_[block_capacity];
  Floats lods_[block_capacity];
  const std::conditional_t<path == Path::bilinear, BilinearFilter, ImageFilter<dimensions, plain>>
      filter_;
  const LevelChooser chooser_;
  Block& block_;
  const Texture& texture_;
  const int unit_, word_;
  const bool projective_, is_cube_, anisotropic_;
  bool spreads_any_ = false;
};

template <int dimensions, Path path>
HWY_NOINLINE void sample_as(Block& block, int unit) {
  Sampler<dimensions, path>(block, unit).run();
}

bool is_plain_2d(const Texture& texture) {
  const bool filters = texture.mag_filter == Filter::linear || texture.min_filter == Filter::linear;
  const auto reaches_border = [&](Wrap wrap) {
    return wrap == Wrap::clamp_to_border || (wrap == Wrap::clamp && filters);
  };
  return texture.texel_kind == TexelKind::color && texture.border == 0 &&
         !reaches_border(texture.wrap[0]) && !reaches_border(texture.wrap[1]);
}

}  // namespace

void stage::sample(Block& block, int index) {
  const Texture& texture = *block.program->state->units[index].texture;
  if (texture.kind == TextureKind::d1) return sample_as<1, Path::general>(block, index);
  if (texture.kind == TextureKind::d3) return sample_as<3, Path::general>(block, index);
  if (!is_plain_2d(texture) || !block.program->fast_paths || block.watch) {
    return sample_as<2, Path::general>(block, index);
  }
  const bool bilinear = texture.kind == TextureKind::d2 && texture.mag_filter == Filter::linear &&
                        texture.min_filter == Filter::linear;
  bilinear ? sample_as<2, Path::bilinear>(block, index) : sample_as<2, Path::plain>(block, index);
}

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
