// S3TC compression (EXT_texture_compression_s3tc): blocks of 4x4 texels, in rows from the first.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "core/raster/image.h"
#include "core/texture/internal_format.h"

namespace glreel::texture {

inline constexpr int block_side = 4;

using BlockTexels = std::array<raster::Texel, block_side * block_side>;

constexpr int block_bytes(Compression compression) {
  return compression >= Compression::dxt3 ? 16 : 8;
}

constexpr int blocks_across(int texels) { return (texels + block_side - 1) / block_side; }

constexpr std::uint64_t compressed_size(Compression compression, int width, int height) {
  return static_cast<std::uint64_t>(blocks_across(width)) * blocks_across(height) *
         block_bytes(compression);
}

// The colours that a block's two 5-6-5 end points stand for.
std::array<raster::Texel, 4> color_palette(Compression compression, unsigned first,
                                           unsigned second);
// The same for a DXT5 block's two alphas.
std::array<std::uint8_t, 8> alpha_palette(unsigned first, unsigned second);

BlockTexels decode_block(Compression compression, const std::byte* block);
void encode_block(Compression compression, const BlockTexels& texels, std::byte* block);

// `blocks` covers the whole image; these convert the blocks that `area` touches.
void decode_blocks(Compression compression, const std::byte* blocks, raster::Rect area,
                   raster::Image& image);
void encode_blocks(Compression compression, const raster::Image& image, raster::Rect area,
                   std::byte* blocks);

}  // namespace glreel::texture
