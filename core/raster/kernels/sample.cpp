// The sampling stage: texture coordinates, the choice of levels, and the mix between them.
#include "core/raster/kernels/block.h"
#include "core/raster/kernels/footprint.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {
namespace {

// What each lane samples. A key is an index into Texture::images, doubled, plus 1 for a linear
// filter.
struct Choice {
  Ints key;
  Ints next_level_weight;  // In 15 bits.
};

// The choice of levels and filter for a level of detail (sections 3.8.8 and 3.8.9).
class LevelChooser {
 public:
  HWY_INLINE explicit LevelChooser(const TextureUnit& unit)
      : texture_(*unit.texture),
        faces_(texture_.kind == TextureKind::cube ? 6 : 1),
        last_level_(static_cast<int>(texture_.images.size()) / faces_ - 1),
        bias_(clamp_to(unit.lod_bias + texture_.lod_bias, -max_lod_bias, max_lod_bias)) {
    const bool late = texture_.mag_filter == Filter::linear &&
                      texture_.min_filter == Filter::nearest &&
                      texture_.mip_filter != MipFilter::none;
    switch_over_ = late ? 0.5F : 0;
  }

  [[nodiscard]] bool needs_level_of_detail() const {
    return last_level_ > 0 || texture_.mag_filter != texture_.min_filter;
  }
  [[nodiscard]] int keys_per_level() const { return 2 * faces_; }
  [[nodiscard]] HWY_INLINE Choice magnified() const {
    return {key_of(texture_.mag_filter), ints(0)};
  }

  [[nodiscard]] HWY_INLINE Floats level_of_detail(Floats squared_scale_factor) const {
    const Floats unclamped = logarithm2(squared_scale_factor) * floats(0.5F) + floats(bias_);
    return clamp(unclamped, texture_.min_lod, texture_.max_lod);
  }

  [[nodiscard]] HWY_INLINE Choice choose(Floats lod) const {
    const FloatMask minifies = lod > floats(switch_over_);
    const Floats level =
        hn::IfThenElseZero(minifies, clamp(lod, 0, static_cast<float>(last_level_)));
    const Ints filter =
        hn::IfThenElse(to_mask(minifies), key_of(texture_.min_filter), key_of(texture_.mag_filter));
    if (texture_.mip_filter != MipFilter::linear) {
      const Floats nearest = hn::Ceil(level + floats(0.5F)) - floats(1);
      return {nearest_int(nearest * floats(2.0F * faces_)) + filter, ints(0)};
    }
    // In 256ths, so that a level of detail a hair above a level reads that level alone.
    const Ints steps = nearest_int(level * floats(256));
    return {hn::ShiftRight<8>(steps) * ints(keys_per_level()) + filter,
            hn::ShiftLeft<7>(steps & ints(0xFF))};
  }

 private:
  static HWY_INLINE Ints key_of(Filter filter) { return ints(filter == Filter::linear ? 1 : 0); }

  const Texture& texture_;
  int faces_, last_level_;
  float bias_, switch_over_;
};

// Samples spread along the long axis of a footprint, as the anisotropy extension suggests.
struct Spread {
  Floats samples, ds, dt;

  [[nodiscard]] HWY_INLINE Coordinates at(const Coordinates& centre, int number) const {
    const Floats along_axis = floats(static_cast<float>(number) + 0.5F) / samples - floats(0.5F);
    return {centre.s + ds * along_axis, centre.t + dt * along_axis, centre.r};
  }
};

template <int dimensions, bool plain>
class Sampler {
 public:
  HWY_INLINE Sampler(Block& block, int unit)
      : filter_(*block.program->state->units[unit].texture),
        chooser_(block.program->state->units[unit]),
        block_(block),
        texture_(*block.program->state->units[unit].texture),
        unit_(unit),
        is_cube_(dimensions == 2 && texture_.kind == TextureKind::cube),
        anisotropic_(dimensions == 2 && texture_.kind == TextureKind::d2 &&
                     texture_.max_anisotropy > 1 && texture_.mip_filter != MipFilter::none) {}

  // In several loops: each is short enough for the processor to overlap several stamps.
  HWY_INLINE void run() {
    const int count = block_.count;
    Colors* const out = block_.texels[unit_];
    for (int i = 0; i < count; ++i) at_[i] = coordinates(i);
    if (chooser_.needs_level_of_detail() || is_cube_ || anisotropic_ || block_.watch) {
      choose_levels();
    } else {
      for (int i = 0; i < count; ++i) choices_[i] = chooser_.magnified();
    }
    if (anisotropic_) {
      for (int i = 0; i < count; ++i) out[i] = sample_spread(i);
    } else {
      for (int i = 0; i < count; ++i) out[i] = sample_levels(at_[i], choices_[i], block_.live[i]);
    }
    report_levels();
    if constexpr (!plain) {
      if (block_.watch) tell(*block_.watch);
    }
  }

 private:
  [[nodiscard]] HWY_INLINE Coordinates coordinates(int stamp) const {
    const Traits& traits = block_.program->traits;
    const int word = traits.layout.tex_coord[unit_];
    const bool uses_r = !plain || is_cube_;
    const Coordinates at{block_.interpolate(stamp, word), block_.interpolate(stamp, word + 1),
                         uses_r ? block_.interpolate(stamp, word + 2) : floats(0)};
    if (!traits.projective || is_cube_) return at;
    const Floats scale = floats(1) / block_.interpolate(stamp, word + 3);
    return {at.s * scale, at.t * scale, at.r * scale};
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
      const Floats x = measure.squared_length(steps.x), y = measure.squared_length(steps.y);
      Floats longer = hn::Max(x, y);
      if (anisotropic_) {
        const float limit = std::min(texture_.max_anisotropy, max_anisotropy);
        const Floats ratio = hn::Sqrt(longer / at_least(hn::Min(x, y), floats(1)));
        // The slack keeps rounding from doubling the work on a texture that is seen face on.
        const Floats samples = hn::Ceil(clamp(ratio - floats(0.01F), 1, limit));
        spreads_[i] = {samples, hn::IfThenElse(x > y, steps.x.s, steps.y.s),
                       hn::IfThenElse(x > y, steps.x.t, steps.y.t)};
        longer /= samples * samples;
      }
      const Floats lod = chooser_.level_of_detail(longer);
      if constexpr (!plain) lods_[i] = lod;
      choices_[i] = chooser_.choose(lod);
      choices_[i].key += face + face;
    }
  }

  // Samples each image that a wanted lane names, which is nearly always just one.
  HWY_INLINE Colors sample_images(const Coordinates& at, Ints keys, Mask wanted) {
    std::uint32_t lane_keys[lanes];
    store(keys, lane_keys);
    Colors result = colors({});
    while (!none(wanted)) {
      const std::uint32_t key = lane_keys[hn::FindKnownFirstTrue(i32, wanted)];
      const Image& image = *texture_.images[key / 2];
      const Mask same = keys == ints(key);
      result = select(same, key % 2 != 0 ? filter_.linear(image, at) : filter_.nearest(image, at),
                      result);
      wanted = hn::AndNot(same, wanted);
      if (texture_.sampled_levels) levels_read_ |= 1U << key / chooser_.keys_per_level();
    }
    return result;
  }

  // Written as a loop over the one or two levels, so that the filters are compiled only once.
  HWY_INLINE Colors sample_levels(const Coordinates& at, Choice choice, Mask wanted) {
    Colors result = colors({});
    for (bool second = false;; second = true) {
      const Colors level = sample_images(at, choice.key, wanted);
      if (second) return mix(result, level, doubled(choice.next_level_weight));
      wanted = hn::And(wanted, choice.next_level_weight > ints(0));
      if (none(wanted)) return level;
      result = level;
      choice.key += ints(chooser_.keys_per_level());
    }
  }

  // A running mean, since each lane has its own number of samples.
  HWY_NOINLINE Colors sample_spread(int stamp) {
    const Spread& spread = spreads_[stamp];
    Colors mean = colors({});
    for (int taken = 0;; ++taken) {
      const Floats number = floats(static_cast<float>(taken));
      const Mask wanted = hn::And(block_.live[stamp], to_mask(number < spread.samples));
      if (none(wanted)) return mean;
      const Colors sample = sample_levels(spread.at(at_[stamp], taken), choices_[stamp], wanted);
      mean = select(wanted, mix(mean, sample, to_factor(floats(1) / (number + floats(1)))), mean);
    }
  }

  void report_levels() const {
    const std::uint32_t levels = levels_read_ << texture_.base_level;
    if (levels != 0 &&
        (texture_.sampled_levels->load(std::memory_order_relaxed) & levels) != levels) {
      texture_.sampled_levels->fetch_or(levels, std::memory_order_relaxed);
    }
  }

  HWY_NOINLINE void tell(Watch& watch) const {
    const int keys_per_level = chooser_.keys_per_level();
    const auto next_share = [&](int stamp) HWY_ATTR {
      return to_floats(choices_[stamp].next_level_weight) / floats(color_one + 1);
    };
    for (int i = 0; i < block_.count && !watch.has_levels; ++i) {
      const Floats level =
          hn::Floor(to_floats(choices_[i].key) / floats(static_cast<float>(keys_per_level)));
      watch.levels[i] = level + next_share(i) + floats(static_cast<float>(texture_.base_level));
    }
    watch.has_levels = true;
    const int stamp = watch.stamp, lane = watch.lane;
    if (stamp < 0 || !is_set(block_.live[stamp], lane)) return;

    const Coordinates given = coordinates(stamp);
    UnitReport unit{
        .unit = unit_,
        .coordinates = {lane_of(given.s, lane), lane_of(given.t, lane), lane_of(given.r, lane)},
        .level_of_detail = lane_of(lods_[stamp], lane),
        .filtered = color_in_lane(block_.texels[unit_][stamp], lane)};
    const int samples = anisotropic_ ? static_cast<int>(lane_of(spreads_[stamp].samples, lane)) : 1;
    const float share = lane_of(next_share(stamp), lane);
    for (int number = 0; number < samples; ++number) {
      const Coordinates at = anisotropic_ ? spreads_[stamp].at(at_[stamp], number) : at_[stamp];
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
  const ImageFilter<dimensions, plain> filter_;
  const LevelChooser chooser_;
  Block& block_;
  const Texture& texture_;
  const int unit_;
  const bool is_cube_, anisotropic_;
  std::uint32_t levels_read_ = 0;
};

template <int dimensions, bool plain>
HWY_NOINLINE void sample_as(Block& block, int unit) {
  Sampler<dimensions, plain>(block, unit).run();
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
  if (texture.kind == TextureKind::d1) return sample_as<1, false>(block, index);
  if (texture.kind == TextureKind::d3) return sample_as<3, false>(block, index);
  if (is_plain_2d(texture) && !block.watch) return sample_as<2, true>(block, index);
  sample_as<2, false>(block, index);
}

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
