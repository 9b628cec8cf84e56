// The linear filter for the commonest textures, a block at a time: 2D images of 8-bit colours with
// no border in reach. Its result is ImageFilter's to the bit. Finding addresses is a loop of its
// own, so that the cache misses of several stamps overlap.
#pragma once

#include <bit>
#include <cstring>

#include "core/raster/kernels/footprint.h"

HWY_BEFORE_NAMESPACE();
namespace glreel::raster::HWY_NAMESPACE {

inline constexpr int quads = lanes / 4;

// Each lane's texel and the one after it, from its quad's image. Two gathers take three times as
// long.
HWY_INLINE void load_neighbours(const Texel* const* texels, const std::uint32_t* offsets,
                                Ints* out) {
  const auto pairs = [&](int lane) HWY_ATTR {
    const Texel *low = texels[lane / 4] + offsets[lane],
                *high = texels[lane / 4] + offsets[lane + 1];
#if HWY_ARCH_X86
    // Highway would load and merge in two steps.
    const __m128 half = _mm_castsi128_ps(_mm_loadl_epi64(reinterpret_cast<const __m128i*>(low)));
    return hn::Vec128<float>{_mm_loadh_pi(half, reinterpret_cast<const __m64*>(high))};
#else
    constexpr hn::Full64<Texel> two;
    return hn::BitCast(f32, hn::Combine(u32, hn::LoadU(two, high), hn::LoadU(two, low)));
#endif
  };
#if HWY_TARGET == HWY_AVX2
  const Floats a = hn::Combine(f32, pairs(4), pairs(0)), b = hn::Combine(f32, pairs(6), pairs(2));
  // Highway has no two-source shuffle within 128 bits.
  out[0] = hn::BitCast(i32, Floats{_mm256_shuffle_ps(a.raw, b.raw, 0x88)});
  out[1] = hn::BitCast(i32, Floats{_mm256_shuffle_ps(a.raw, b.raw, 0xDD)});
#else
  out[0] = hn::BitCast(i32, hn::ConcatEven(f32, pairs(2), pairs(0)));
  out[1] = hn::BitCast(i32, hn::ConcatOdd(f32, pairs(2), pairs(0)));
#endif
}

// Some of a block's stamps, and the lanes of each that are asked for.
struct StampList {
  Mask wanted[block_capacity];
  int stamps[block_capacity];
  int count;
};

// Adds the stamp at `count` without a branch, and returns the new count.
HWY_INLINE int add_if_wanted(StampList& list, int count, int stamp, Mask wanted) {
  list.stamps[count] = stamp;
  list.wanted[count] = wanted;
  return count + (none(wanted) ? 0 : 1);
}

class BilinearFilter {
 public:
  HWY_INLINE explicit BilinearFilter(const Texture& texture) : texture_(texture) {
    static constexpr Texel nothing[2] = {};
    Level* level = levels_;
    for (const std::shared_ptr<const Image>& image : texture.images) {
      const Texel* const texels = image->texels.data();
      const int width = image->width << subtexel_bits, height = image->height << subtexel_bits;
      const bool has_interior = image->width > 1 && image->height > 1;
      *level++ = {{as_word(static_cast<float>(width)), as_word(static_cast<float>(height)),
                   static_cast<Word>(width - margin), static_cast<Word>(height - margin)},
                  has_interior ? texels : nothing,
                  has_interior ? texels + image->width : nothing};
    }
    // One quad of a stamp may ask for the next level when the other is at the last.
    *level = level[-1];
  }

  // The coordinates are folded and within 0 to 1. `next` asks for the level after the chosen one.
  HWY_INLINE void sample(const StampList& list, const Coordinates* at, const Choice* choices,
                         bool next, Colors* out) const {
    const int count = list.count;
    const Level* const levels = levels_ + next;
    Request requests[block_capacity];
    if (texture_.wrap[0] != Wrap::repeat && texture_.wrap[1] != Wrap::repeat) {
      for (int i = 0; i < count; ++i)
        locate<true>(requests[i], at[list.stamps[i]], choices[list.stamps[i]], levels);
    } else {
      for (int i = 0; i < count; ++i)
        locate<false>(requests[i], at[list.stamps[i]], choices[list.stamps[i]], levels);
    }
    for (int i = 0; i < count; ++i) {
      const Request& request = requests[i];
      if (HWY_LIKELY(none(hn::And(request.at_edge, list.wanted[i])))) {
        out[i] = filter_interior(request);
      } else {
        out[i] = filter_anywhere(request, at[list.stamps[i]], list.wanted[i]);
      }
    }
  }

 private:
  static constexpr int margin = (1 << subtexel_bits) + 1;
  static constexpr int most_levels = std::bit_width(unsigned{max_image_size});

  struct Level {
    // The width and height in subtexels, as floats. Then the last positions with a texel after
    // them.
    Word measures[4];
    const Texel *first_row, *second_row;
  };

  struct Request {
    Shorts x_weight, y_weight;
    Mask at_edge;  // The four texels do not lie side by side, and the offset is 0.
    std::uint32_t offsets[lanes];
    const Level* levels[quads];
  };

  template <bool clamps>
  static HWY_INLINE void locate(Request& request, const Coordinates& at, const Choice& choice,
                                const Level* levels) {
    const auto measures_of = [&](std::size_t quad) HWY_ATTR {
      std::uint32_t key = 0;
      std::memcpy(&key, reinterpret_cast<const std::byte*>(&choice.key) + 16 * quad, sizeof key);
      const Level* const level = request.levels[quad] = levels + key / 2;
      return hn::LoadU(hn::Full128<Word>(), level->measures);
    };
#if HWY_TARGET == HWY_AVX2
    const Floats4 measures =
        spread_out(hn::BitCast(f32, hn::Combine(u32, measures_of(1), measures_of(0))));
#else
    const Floats4 measures = spread_out(hn::BitCast(f32, measures_of(0)));
#endif
    const Ints last_x = hn::BitCast(i32, measures.z), last_y = hn::BitCast(i32, measures.w);
    // Returns the first tap. Past the last one, clamping is the same as all weight on the second.
    const auto tap = [](Ints position, Ints last, Shorts& weight) HWY_ATTR {
      if constexpr (!clamps) {
        weight = fraction_at(position);
        return hn::ShiftRight<subtexel_bits>(position);
      }
      const Ints from_start = hn::Max(position, ints(0));
      const Ints first = hn::ShiftRight<subtexel_bits>(hn::Min(from_start, last));
      weight = doubled(
          hn::Min(from_start - hn::ShiftLeft<subtexel_bits>(first), ints(1 << subtexel_bits)));
      return first;
    };
    const Ints half_texel = ints(1 << (subtexel_bits - 1));
    const Ints x = nearest_int(at.s * measures.x) - half_texel;
    const Ints y = nearest_int(at.t * measures.y) - half_texel;
    const Ints width = hn::ShiftRight<subtexel_bits>(last_x + ints(margin));
    const Ints offset = tap(y, last_y, request.y_weight) * width + tap(x, last_x, request.x_weight);
    request.at_edge = negative(clamps ? last_x | last_y : (x | y) | ((last_x - x) | (last_y - y)));
    store(hn::AndNot(hn::VecFromMask(i32, request.at_edge), offset), request.offsets);
  }

  static HWY_INLINE Colors filter_interior(const Request& request) {
    const Texel *first_rows[quads], *second_rows[quads];
    for (int quad = 0; quad < quads; ++quad) {
      first_rows[quad] = request.levels[quad]->first_row;
      second_rows[quad] = request.levels[quad]->second_row;
    }
    Ints lower[2], upper[2];
    load_neighbours(first_rows, request.offsets, lower);
    load_neighbours(second_rows, request.offsets, upper);
    return mix_square({lower[0], lower[1], upper[0], upper[1]}, request.x_weight, request.y_weight);
  }

  [[nodiscard]] HWY_NOINLINE Colors filter_anywhere(const Request& request, const Coordinates& at,
                                                    Mask wanted) const {
    Colors result = colors({});
    for (int quad = 0; quad < quads; ++quad) {
      const bool for_all = request.levels[0] == request.levels[quads - 1];
      const Mask in_quad = hn::ShiftRight<2>(hn::Iota(i32, 0)) == ints(quad);
      if (!for_all && none(hn::And(in_quad, wanted))) continue;
      const Image& image = *texture_.images[request.levels[quad] - levels_];
      const Colors filtered = ImageFilter<2, true>(texture_).linear(image, at);
      if (for_all) return filtered;
      result = select(in_quad, filtered, result);
    }
    return result;
  }

  const Texture& texture_;
  Level levels_[most_levels + 1];
};

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
