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
      return texture.kind == TextureKind::rectangle
                 ? 1
                 : static_cast<float>(stored - 2 * texture.border);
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

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
