// The linear filter for the commonest textures, a block at a time: 2D images of 8-bit colours with
// no border in reach. Its result is ImageFilter's to the bit. Finding addresses, loading and mixing
// are separate loops, so that the cache misses of many stamps overlap.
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
    Request requests[block_capacity];
    Request* at_edges[block_capacity];
    int edge_count = 0;
    for (int i = 0; i < count; ++i) {
      const int stamp = list.stamps[i];
      locate(requests[i], at[stamp], choices[stamp], levels_ + next, list.wanted[i]);
      at_edges[edge_count] = requests + i;
      edge_count += requests[i].lanes_at_edge != 0 ? 1 : 0;
    }
    for (Request* request = requests; request != requests + count; ++request)
      load_interior(*request);
    for (int i = 0; i < edge_count; ++i) load_edges(*at_edges[i]);
    for (int i = 0; i < count; ++i)
      out[i] = mix_square(requests[i].square, requests[i].x, requests[i].y);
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
    TexelSquare square;
    Ints x, y;  // As Taps::position.
    std::uint32_t offsets[lanes];
    const Level* levels[quads];
    unsigned lanes_at_edge;
  };

  static HWY_INLINE void locate(Request& request, const Coordinates& at, const Choice& choice,
                                const Level* levels, Mask wanted) {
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
    const Ints half_texel = ints(1 << (subtexel_bits - 1));
    const Ints last_x = hn::BitCast(i32, measures.z), last_y = hn::BitCast(i32, measures.w);
    const Ints x = nearest_int(at.s * measures.x) - half_texel;
    const Ints y = nearest_int(at.t * measures.y) - half_texel;
    const Mask at_edge = negative((x | y) | ((last_x - x) | (last_y - y)));
    const Ints width = hn::ShiftRight<subtexel_bits>(last_x + ints(margin));
    const Ints offset = hn::ShiftRight<subtexel_bits>(y) * width + hn::ShiftRight<subtexel_bits>(x);
    store(hn::AndNot(hn::VecFromMask(i32, at_edge), offset), request.offsets);
    request.x = x;
    request.y = y;
    request.lanes_at_edge = bits_of(hn::And(at_edge, wanted));
  }

  static HWY_INLINE void load_interior(Request& request) {
    const Texel *first_rows[quads], *second_rows[quads];
    for (int quad = 0; quad < quads; ++quad) {
      first_rows[quad] = request.levels[quad]->first_row;
      second_rows[quad] = request.levels[quad]->second_row;
    }
    Ints lower[2], upper[2];
    load_neighbours(first_rows, request.offsets, lower);
    load_neighbours(second_rows, request.offsets, upper);
    request.square = {lower[0], lower[1], upper[0], upper[1]};
  }

  // Only here does the wrap mode matter.
  HWY_INLINE void load_edges(Request& request) const {
    const auto taps = [](int position, int size, Wrap wrap) {
      const int first = position >> subtexel_bits, last = size - 1;
      const int before_start = wrap == Wrap::repeat ? last : 0;
      return std::pair(first < 0 ? before_start : first,
                       first == last ? last - before_start : first + 1);
    };
    std::int32_t x[lanes], y[lanes];
    hn::StoreU(request.x, i32, x);
    hn::StoreU(request.y, i32, y);
    auto* const square = reinterpret_cast<std::byte*>(&request.square);
    for (unsigned rest = request.lanes_at_edge; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      const Image& image = *texture_.images[request.levels[lane / 4] - levels_];
      const auto [left, right] = taps(x[lane], image.width, texture_.wrap[0]);
      const auto [lower, upper] = taps(y[lane], image.height, texture_.wrap[1]);
      const Texel* const texels[] = {image.row(lower) + left, image.row(lower) + right,
                                     image.row(upper) + left, image.row(upper) + right};
#pragma GCC unroll 4
      for (int corner = 0; corner < 4; ++corner) {
        std::memcpy(square + (corner * lanes + lane) * sizeof(Texel), texels[corner],
                    sizeof(Texel));
      }
    }
  }

  const Texture& texture_;
  Level levels_[most_levels + 1];
};

}  // namespace glreel::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
