// Where in a texture each fragment falls and how much of it the fragment covers, which gives the
// level of detail (OpenGL 2.1, sections 3.8.6 and 3.8.8). Derivatives are differences in a quad.
#pragma once

#include "core/raster/kernels/filter.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {

// The change in the coordinates from one pixel to the next, in x and in y.
struct Derivatives {
  Coordinates x, y;
};

template <int neighbour>
HWY_INLINE Coordinates quad_difference(const Coordinates& at) {
  return {hn::Broadcast<neighbour>(at.s) - hn::Broadcast<0>(at.s),
          hn::Broadcast<neighbour>(at.t) - hn::Broadcast<0>(at.t),
          hn::Broadcast<neighbour>(at.r) - hn::Broadcast<0>(at.r)};
}

HWY_INLINE Derivatives derivatives(const Coordinates& at) {
  return {quad_difference<1>(at), quad_difference<2>(at)};
}

// For four stamps at once: lane i of each quad has the derivatives of that quad in stamp i.
HWY_INLINE Derivatives derivatives_of_four(const Coordinates* at) {
  const Floats4 s = transposed({at[0].s, at[1].s, at[2].s, at[3].s});
  const Floats4 t = transposed({at[0].t, at[1].t, at[2].t, at[3].t});
  return {{s.y - s.x, t.y - t.x, floats(0)}, {s.z - s.x, t.z - t.x, floats(0)}};
}

// The face that each direction points to (table 3.19).
class CubeFaces {
 public:
  HWY_INLINE explicit CubeFaces(const Coordinates& direction) {
    const Floats x = hn::Abs(direction.s), y = hn::Abs(direction.t), z = hn::Abs(direction.r);
    is_z_ = hn::And(z >= x, z >= y);
    is_x_ = hn::AndNot(is_z_, x >= y);
    const Floats major = choose(direction.s, direction.t, direction.r);
    sign_ = hn::IfThenElse(major < floats(0), floats(-1), floats(1));
    const Coordinates turned = turn(direction);
    inverse_major_ = floats(1) / turned.r;
    s_ = turned.s * inverse_major_;
    t_ = turned.t * inverse_major_;
  }

  [[nodiscard]] HWY_INLINE Ints numbers() const {
    const Floats axis = choose(floats(0), floats(2), floats(4));
    return nearest_int(axis + hn::IfThenElseZero(sign_ < floats(0), floats(1)));
  }

  [[nodiscard]] HWY_INLINE Coordinates on_face() const {
    return {s_ * floats(0.5F) + floats(0.5F), t_ * floats(0.5F) + floats(0.5F), floats(0)};
  }

  // What a small change of direction does to the position on the face.
  [[nodiscard]] HWY_INLINE Coordinates on_face(const Coordinates& change) const {
    const Coordinates turned = turn(change);
    const Floats scale = inverse_major_ * floats(0.5F);
    return {(turned.s - s_ * turned.r) * scale, (turned.t - t_ * turned.r) * scale, floats(0)};
  }

 private:
  [[nodiscard]] HWY_INLINE Floats choose(Floats for_x, Floats for_y, Floats for_z) const {
    return hn::IfThenElse(is_z_, for_z, hn::IfThenElse(is_x_, for_x, for_y));
  }

  // The table's sc, tc and |ma|.
  [[nodiscard]] HWY_INLINE Coordinates turn(const Coordinates& v) const {
    return {choose(hn::Neg(v.r) * sign_, v.s, v.s * sign_),
            choose(hn::Neg(v.t), v.r * sign_, hn::Neg(v.t)), choose(v.s, v.t, v.r) * sign_};
  }

  FloatMask is_x_, is_z_;
  Floats sign_, inverse_major_, s_, t_;
};

// Turns steps in coordinates into squared lengths in the base level's texels.
template <int dimensions>
class TexelMeasure {
 public:
  HWY_INLINE explicit TexelMeasure(const Texture& texture) {
    const Image& base = *texture.images[0];
    const auto size = [&](int stored) {
      return texels_in_unit(texture, stored - 2 * texture.border);
    };
    size_ = {floats(size(base.width)), floats(size(base.height)), floats(size(base.depth))};
  }

  // Never 0, infinite or NaN, so that it has a logarithm.
  [[nodiscard]] HWY_INLINE Floats squared_length(const Coordinates& step) const {
    const Floats u = step.s * size_.s, v = step.t * size_.t, w = step.r * size_.r;
    Floats sum = u * u;
    if constexpr (dimensions > 1) sum += v * v;
    if constexpr (dimensions > 2) sum += w * w;
    return clamp(sum, 0x1p-100F, 0x1p100F);
  }

 private:
  Coordinates size_;
};

// What each lane samples. A key is an index into Texture::images, doubled, plus 1 for a linear
// filter.
struct Choice {
  Ints key;
  Ints next_level_weight;  // In 15 bits.

  template <int lane>
  [[nodiscard]] HWY_INLINE Choice of_lane() const {
    return {hn::Broadcast<lane>(key), hn::Broadcast<lane>(next_level_weight)};
  }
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
  // The texture object's own number for it.
  [[nodiscard]] HWY_INLINE Floats level_of(Ints key) const {
    return hn::Floor(to_floats(key) / to_floats(ints(keys_per_level()))) +
           to_floats(ints(texture_.base_level));
  }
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

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
