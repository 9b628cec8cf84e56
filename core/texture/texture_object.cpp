#include "core/texture/texture_object.h"

#include <algorithm>
#include <bit>

#include "core/texture/mipmap.h"
#include "core/texture/s3tc.h"

namespace glreel::texture {
namespace {

// In the order of TextureKind.
constexpr KindFacts kind_facts[kind_count] = {
    {GL_TEXTURE_1D, GL_PROXY_TEXTURE_1D, 1, 1, raster::max_image_size, max_levels},
    {GL_TEXTURE_2D, GL_PROXY_TEXTURE_2D, 2, 1, raster::max_image_size, max_levels},
    {GL_TEXTURE_3D, GL_PROXY_TEXTURE_3D, 3, 1, 2048, 12},
    {GL_TEXTURE_CUBE_MAP, GL_PROXY_TEXTURE_CUBE_MAP, 2, cube_faces, raster::max_image_size,
     max_levels},
    {GL_TEXTURE_RECTANGLE, GL_PROXY_TEXTURE_RECTANGLE, 2, 1, raster::max_image_size, 1},
};

const Level unspecified_level;

raster::Image blank_image(const Level& level) {
  return {level.width, level.height, level.depth, blank_texel(level.format())};
}

std::byte* writable_blocks(Level& level) {
  if (!level.blocks) {
    level.blocks.emplace(compressed_size(level.format().compression, level.width, level.height));
  }
  return level.blocks.edit().data();
}

}  // namespace

const KindFacts& facts(TextureKind kind) { return kind_facts[static_cast<int>(kind)]; }

const Level& TextureObject::level(int number, int face) const {
  const std::size_t index = static_cast<std::size_t>(number) * facts(kind).faces + face;
  return index < levels.size() ? levels[index] : unspecified_level;
}

Level& TextureObject::edit_level(int number, int face) {
  const std::size_t faces = facts(kind).faces;
  levels.resize(std::max(levels.size(), (number + 1) * faces));
  return levels[number * faces + face];
}

TextureObject make_texture_object(TextureKind kind) {
  TextureObject object{kind};
  if (kind == TextureKind::rectangle) {
    Parameters& parameters = object.parameters;
    parameters.min_filter = GL_LINEAR;
    parameters.wrap_s = parameters.wrap_t = parameters.wrap_r = GL_CLAMP_TO_EDGE;
  }
  return object;
}

bool uses_mipmaps(const Parameters& parameters) {
  return parameters.min_filter != GL_NEAREST && parameters.min_filter != GL_LINEAR;
}

Offset border_of(TextureKind kind, const Level& level) {
  const int dimensions = facts(kind).dimensions;
  return {level.border, dimensions >= 2 ? level.border : 0, dimensions == 3 ? level.border : 0};
}

bool has_interior(TextureKind kind, const Level& level) {
  const Offset border = border_of(kind, level);
  return level.width > 2 * border.x && level.height > 2 * border.y && level.depth > 2 * border.z;
}

int last_mipmap_level(const TextureObject& object, int face) {
  const int base_level = object.parameters.base_level;
  const Level& base = object.level(base_level, face);
  if (base.empty()) return base_level;
  const Offset border = border_of(object.kind, base);
  const unsigned longest = std::max(
      {1, base.width - 2 * border.x, base.height - 2 * border.y, base.depth - 2 * border.z});
  const int halvings = static_cast<int>(std::bit_width(longest)) - 1;
  return std::min(
      {base_level + halvings, object.parameters.max_level, facts(object.kind).levels - 1});
}

std::uint64_t nominal_bytes(const TextureObject& object) {
  std::uint64_t sum = 0;
  for (const Level& level : object.levels) {
    if (!level.empty())
      sum += nominal_bytes(level.format(), level.width, level.height, level.depth);
  }
  return sum;
}

std::shared_ptr<const raster::Image> texels_of(const Level& level) {
  return level.image ? level.image.share() : std::make_shared<raster::Image>(blank_image(level));
}

raster::Image& writable_texels(Level& level) {
  return level.image ? level.image.edit() : level.image.emplace(blank_image(level));
}

void recompress(Level& level, raster::Rect area) {
  const Compression compression = level.format().compression;
  if (compression == Compression::none) return;
  raster::Image& image = writable_texels(level);
  std::byte* blocks = writable_blocks(level);
  encode_blocks(compression, image, area, blocks);
  decode_blocks(compression, blocks, area, image);
}

void store_blocks(Level& level, raster::Rect area, const std::byte* blocks) {
  const Compression compression = level.format().compression;
  std::byte* stored = writable_blocks(level);
  const std::size_t row_size = compressed_size(compression, area.x1 - area.x0, 1);
  for (int y = area.y0; y < area.y1; y += block_side, blocks += row_size) {
    const std::size_t offset =
        compressed_size(compression, level.width, y) + compressed_size(compression, area.x0, 1);
    std::copy_n(blocks, row_size, stored + offset);
  }
  decode_blocks(compression, stored, area, writable_texels(level));
}

void generate_mipmaps(TextureObject& object, int face, format::CallNumber call) {
  const int base_level = object.parameters.base_level;
  const Level base = object.level(base_level, face);
  const Offset border = border_of(object.kind, base);
  if (!has_interior(object.kind, base)) return;
  Extent extent = base.extent();
  // Each level comes from the one before as it was until compressed, so errors do not add up.
  Shared<raster::Image> image = base.image;
  const int last = last_mipmap_level(object, face);
  for (int number = base_level + 1; number <= last; ++number) {
    extent = next_level_extent(extent, border);
    if (image) image.emplace(next_level(*image, base.format(), border));
    Level& level = object.edit_level(number, face);
    level = {base.internal_format,
             extent.width,
             extent.height,
             extent.depth,
             base.border,
             image,
             {},
             call,
             base.filled};
    if (image) recompress(level, {0, 0, extent.width, extent.height});
  }
}

}  // namespace glreel::texture
