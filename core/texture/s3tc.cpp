#include "core/texture/s3tc.h"

#include <algorithm>
#include <cstring>

namespace glreel::texture {
namespace {

using raster::Texel;

constexpr Texel opaque = 0xFF000000;

Texel expand_565(unsigned color) {
  const unsigned red = color >> 11, green = color >> 5 & 63, blue = color & 31;
  return (red << 3 | red >> 2) | (green << 2 | green >> 4) << 8 | (blue << 3 | blue >> 2) << 16 |
         opaque;
}

// (weight * a + b) / (weight + 1)
Texel mix(Texel a, Texel b, unsigned weight) {
  Texel result = opaque;
  for (int at = 0; at < 24; at += 8) {
    result |= (weight * (a >> at & 0xFF) + (b >> at & 0xFF)) / (weight + 1) << at;
  }
  return result;
}

std::uint64_t load_word(const std::byte* bytes) {
  std::uint64_t word;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

// Calls `visit(x, y, offset)` with each block's first texel and its offset among the blocks.
template <typename Visitor>
void for_each_block(Compression compression, int width, raster::Rect area, Visitor visit) {
  for (int row = area.y0 / block_side; row < blocks_across(area.y1); ++row) {
    for (int column = area.x0 / block_side; column < blocks_across(area.x1); ++column) {
      const std::size_t index = static_cast<std::size_t>(row) * blocks_across(width) + column;
      visit(column * block_side, row * block_side, index * block_bytes(compression));
    }
  }
}

}  // namespace

std::array<Texel, 4> color_palette(Compression compression, unsigned first, unsigned second) {
  const Texel a = expand_565(first), b = expand_565(second);
  if (first > second || compression >= Compression::dxt3) return {a, b, mix(a, b, 2), mix(b, a, 2)};
  return {a, b, mix(a, b, 1), compression == Compression::dxt1_rgba ? 0 : opaque};
}

std::array<std::uint8_t, 8> alpha_palette(unsigned first, unsigned second) {
  std::array<std::uint8_t, 8> palette{
      static_cast<std::uint8_t>(first), static_cast<std::uint8_t>(second), 0, 0, 0, 0, 0, 0xFF};
  const unsigned steps = first > second ? 7 : 5;
  for (unsigned i = 1; i < steps; ++i) palette[i + 1] = ((steps - i) * first + i * second) / steps;
  return palette;
}

BlockTexels decode_block(Compression compression, const std::byte* block) {
  const std::uint64_t colors = load_word(block + block_bytes(compression) - 8);
  const auto palette = color_palette(compression, colors & 0xFFFF, colors >> 16 & 0xFFFF);
  BlockTexels texels;
  for (int i = 0; i < 16; ++i) texels[i] = palette[colors >> (32 + 2 * i) & 3];
  if (compression < Compression::dxt3) return texels;

  const std::uint64_t alphas = load_word(block);
  const auto levels = alpha_palette(alphas & 0xFF, alphas >> 8 & 0xFF);
  for (int i = 0; i < 16; ++i) {
    const Texel alpha = compression == Compression::dxt3 ? (alphas >> 4 * i & 15) * 17
                                                         : levels[alphas >> (16 + 3 * i) & 7];
    texels[i] = (texels[i] & ~opaque) | alpha << 24;
  }
  return texels;
}

void decode_blocks(Compression compression, const std::byte* blocks, raster::Rect area,
                   raster::Image& image) {
  for_each_block(compression, image.width, area, [&](int x, int y, std::size_t offset) {
    const BlockTexels texels = decode_block(compression, blocks + offset);
    for (int j = 0; j < std::min(block_side, image.height - y); ++j) {
      std::copy_n(&texels[j * block_side], std::min(block_side, image.width - x),
                  image.row(y + j) + x);
    }
  });
}

void encode_blocks(Compression compression, const raster::Image& image, raster::Rect area,
                   std::byte* blocks) {
  for_each_block(compression, image.width, area, [&](int x, int y, std::size_t offset) {
    BlockTexels texels;
    for (int i = 0; i < 16; ++i) {
      // A block that overhangs the image repeats the last row and column.
      const Texel* row = image.row(std::min(y + i / block_side, image.height - 1));
      texels[i] = row[std::min(x + i % block_side, image.width - 1)];
    }
    encode_block(compression, texels, blocks + offset);
  });
}

}  // namespace glreel::texture
