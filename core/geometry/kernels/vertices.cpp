// Fixed-function vertex shading, a vector of vertices at a time.
#include "core/geometry/kernels/fetch.h"
#include "core/geometry/kernels/lighting.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::geometry::HWY_NAMESPACE {
namespace {

namespace word = raster::word;

HWY_INLINE Ints bit_where(FloatMask condition, int bit) {
  return hn::IfThenElseZero(to_mask(condition), ints(1U << bit));
}

// The outcode bits of one axis. The guard band's distances are the clipper's, to the bit.
HWY_INLINE Ints outside_along(const ViewportMap& viewport, int axis, Floats value, Floats w) {
  const Ints code = bit_where(value < hn::Neg(w), 2 * axis) | bit_where(value > w, 2 * axis + 1);
  if (axis == 2) return code;
  const auto beyond = [&](int bit) HWY_ATTR {
    const Vec4& plane = viewport.planes[bit];
    return bit_where(value * floats(plane[axis]) + w * floats(plane[3]) < floats(0), bit);
  };
  const int guard = outside::guard_band_shift + 2 * axis;
  return code | beyond(guard) | beyond(guard + 1);
}

HWY_INLINE Floats to_subpixels(Floats window) {
  const Floats bounded = clamp(window, -raster::guard_band, raster::guard_band);
  return hn::BitCast(f32, nearest_int(bounded * floats(raster::subpixels)));
}

HWY_INLINE Floats channel_pair(Floats low, Floats high) {
  const Floats one = floats(raster::color_one);
  return hn::BitCast(
      f32, nearest_int(saturate(low) * one) | hn::ShiftLeft<16>(nearest_int(saturate(high) * one)));
}

// Shades the vector of vertices that starts at `first`.
class VertexShader {
 public:
  HWY_INLINE VertexShader(VertexJob& job, std::uint32_t first)
      : object_(fetch(job.batch, slot::position, first, false)),
        eye_(object_),
        normal_(xyz(object_)),
        job_(job),
        program_(job.program),
        first_(first) {
    if (job.needs_eye) find_eye_position();
    if (job.needs_normal) find_normal();
  }

  // Returns the outcodes.
  HWY_INLINE Ints position() {
    const ViewportMap& viewport = program_.viewport;
    const Floats4 clip = program_.modelview_projection * object_;
    Ints code = outside_along(viewport, 0, clip.x, clip.w) |
                outside_along(viewport, 1, clip.y, clip.w) |
                outside_along(viewport, 2, clip.z, clip.w);
    const Floats zero_if_finite = ((clip.x + clip.y) + (clip.z + clip.w)) * floats(0);
    code |= hn::IfThenZeroElse(to_mask(zero_if_finite == floats(0)), ints(outside::not_finite));
    for (int i = 0; i < program_.primitives.clip_plane_count; ++i) {
      const Floats distance = dot(eye_, program_.primitives.clip_planes[i]);
      put(distance, job_.out.plane_distances[i]);
      code |= bit_where(distance < floats(0), outside::user_shift + i);
    }
    store(code, job_.out.outcodes + first_);
    put(clip.x, job_.out.clip[0]);
    put(clip.y, job_.out.clip[1]);
    put(clip.z, job_.out.clip[2]);
    put(clip.w, job_.out.clip[3]);

    const Floats inverse_w = floats(1) / clip.w;
    const Floats3 window =
        xyz(clip) * inverse_w * floats3(viewport.scale) + floats3(viewport.offset);
    put(Floats4{to_subpixels(window.x), to_subpixels(window.y), window.z, inverse_w}, word::x);
    return code;
  }

  HWY_INLINE void colors() {
    LitColors sides[2];
    const Floats4 color = fetch(job_.batch, slot::color, first_, true);
    if (!program_.lighting.enabled) {
      sides[0] = {color, job_.needs_secondary_color
                             ? xyz(fetch(job_.batch, slot::secondary_color, first_, true))
                             : floats3(Vec3{})};
    } else if (program_.lighting.two_sided) {
      light_vertices<true>(job_, eye_point(), normal_, color, sides);
      put(sides[1], word::back_color);
    } else {
      light_vertices<false>(job_, eye_point(), normal_, color, sides);
    }
    put(sides[0], word::color);
  }

  HWY_INLINE void fog_distance() {
    const Floats distance = program_.primitives.fog_from_coordinate
                                ? fetch(job_.batch, slot::fog_coord, first_, false).x
                                : hn::Abs(eye_.z);
    put(Floats4{distance, distance, distance, distance}, job_.layout.fog);
  }

  // Returns the lanes whose q is not 1.
  HWY_INLINE FloatMask tex_coord(int unit) {
    const TexCoordUnit& state = program_.units[unit];
    Floats4 coord = fetch(job_.batch, slot::tex_coord0 + unit, first_, false);
    if (program_.unit_generates[unit]) coord = generate(state, coord);
    if (program_.unit_transforms[unit]) coord = state.matrix * coord;
    put(coord, job_.layout.tex_coord[unit]);
    return hn::Not(coord.w == floats(1));
  }

  HWY_INLINE void point_size() {
    const PointState& point = program_.primitives.point;
    const Floats3 k = floats3(point.attenuation);
    // As for fog, the distance to the eye is taken to be the depth, which is what Mesa draws.
    const Floats distance = hn::Abs(eye_.z);
    const Floats divisor = k.x + (k.y + k.z * distance) * distance;
    put(floats(point.size) / hn::Sqrt(divisor), job_.out.point_sizes);
  }

 private:
  HWY_INLINE void find_eye_position() { eye_ = program_.transform.modelview * object_; }

  HWY_INLINE void find_normal() {
    const Floats3 n = xyz(fetch(job_.batch, slot::normal, first_, true));
    const auto& m = program_.normal_matrix;
    normal_ = {dot(n, floats3(Vec3{m[0], m[1], m[2]})), dot(n, floats3(Vec3{m[3], m[4], m[5]})),
               dot(n, floats3(Vec3{m[6], m[7], m[8]}))};
    if (program_.transform.normal_scaling == NormalScaling::normalize)
      normal_ = normalized(normal_);
  }

  [[nodiscard]] HWY_INLINE Floats3 eye_point() const {
    if (hn::AllTrue(f32, eye_.w == floats(1))) return xyz(eye_);
    return xyz(eye_) * hn::IfThenElse(eye_.w == floats(0), floats(1), floats(1) / eye_.w);
  }

  // Section 2.11.4.
  [[nodiscard]] HWY_NOINLINE Floats4 generate(const TexCoordUnit& state,
                                              const Floats4& given) const {
    Floats out[] = {given.x, given.y, given.z, given.w};
    Floats3 r = normal_;
    Floats sphere_scale = floats(0);
    if (std::ranges::any_of(state.modes, reflects)) {
      const Floats3 u = normalized(eye_point());
      r = u - normal_ * (floats(2) * dot(normal_, u));
      const Floats3 lifted{r.x, r.y, r.z + floats(1)};
      sphere_scale = floats(0.5F) * reciprocal(hn::Sqrt(dot(lifted, lifted)));
    }
    const Floats reflection[] = {r.x, r.y, r.z, given.w};
    const Floats normal[] = {normal_.x, normal_.y, normal_.z, given.w};
    for (int i = 0; i < 4; ++i) {
      switch (state.modes[i]) {
        case TexGen::off: break;
        case TexGen::object_linear: out[i] = dot(object_, state.planes[i]); break;
        case TexGen::eye_linear: out[i] = dot(eye_, state.planes[i]); break;
        case TexGen::sphere_map: out[i] = reflection[i] * sphere_scale + floats(0.5F); break;
        case TexGen::reflection_map: out[i] = reflection[i]; break;
        case TexGen::normal_map: out[i] = normal[i]; break;
      }
    }
    return {out[0], out[1], out[2], out[3]};
  }

  HWY_INLINE void put(Floats value, float* array) const { hn::StoreU(value, f32, array + first_); }

  HWY_INLINE void put(const Floats4& group, int at) const {
    const std::size_t size = job_.layout.size;
    store_groups(group, job_.out.words + first_ * size + at, size);
  }

  HWY_INLINE void put(const LitColors& colors, int at) const {
    const Floats4& c = colors.primary;
    const Floats3& s = colors.secondary;
    Floats4 group{channel_pair(c.x, c.z), channel_pair(c.y, c.w), floats(0), floats(0)};
    if (job_.needs_secondary_color) {
      group.z = channel_pair(s.x, s.z);
      group.w = channel_pair(s.y, floats(1));
    }
    put(group, at);
  }

  Floats4 object_, eye_;
  Floats3 normal_;
  VertexJob& job_;
  const VertexProgram& program_;
  std::uint32_t first_;
};

}  // namespace

void shade_vertices(VertexJob& job) {
  Ints any_outside = ints(0);
  FloatMask projective = floats(1) < floats(0);
  for (std::uint32_t first = job.first; first < job.end; first += lanes) {
    VertexShader shader(job, first);
    any_outside |= shader.position();
    shader.colors();
    if (job.layout.fog != 0) shader.fog_distance();
    for (int unit = 0; unit < raster::texture_units; ++unit) {
      if (job.layout.tex_coord[unit] != 0) projective = hn::Or(projective, shader.tex_coord(unit));
    }
    if (job.out.point_sizes) shader.point_size();
  }
  std::uint32_t codes[lanes];
  store(any_outside, codes);
  for (const std::uint32_t code : codes) job.any_outside |= code;
  job.projective |= !hn::AllFalse(f32, projective);
}

}  // namespace glreel::geometry::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
