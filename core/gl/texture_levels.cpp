#include "core/gl/texture_levels.h"

#include "core/gl/framebuffers.h"
#include "core/gl/residency.h"
#include "core/texture/s3tc.h"

namespace glreel::gl {
namespace {

using texture::Extent;
using texture::Level;

bool check_level_format(Context& context, TextureKind kind, const texture::InternalFormat& internal,
                        GLint border) {
  if (has_depth(internal.base) && kind == TextureKind::d3) {
    return context.error<bool>(GL_INVALID_OPERATION, "a 3D texture cannot hold depths");
  }
  if (!internal.is_compressed()) return true;
  if (kind != TextureKind::d2 && kind != TextureKind::cube) {
    return context.error<bool>(GL_INVALID_ENUM, "S3TC is only for 2D textures and cube maps");
  }
  return border == 0 ||
         context.error<bool>(GL_INVALID_OPERATION, "an S3TC image cannot have a border");
}

// Null if the sizes are within the limits.
const char* level_size_fault(const LevelPlace& place, const Level& level) {
  const TextureKind kind = place.texture.kind;
  const texture::Offset border = border_of(kind, level);
  const auto [least, most] = std::minmax(
      {level.width - 2 * border.x, level.height - 2 * border.y, level.depth - 2 * border.z});
  if (least < 0) return "a side is shorter than its two borders";
  if (most > texture::facts(kind).max_size >> place.number)
    return "a side is too long for that level";
  if (kind == TextureKind::cube && level.width != level.height)
    return "a cube map's face is not square";
  return nullptr;
}

void await_texture_images(Context& context, TextureId id) {
  for (const Level& level : texture_object(context, id).levels) await_image(context, level.image);
}

bool spans_within(int offset, int length, int size) {
  return offset >= 0 && length <= size - offset;
}

bool spans_whole_blocks(int offset, int length, int size) {
  return offset % texture::block_side == 0 &&
         (length % texture::block_side == 0 || offset + length == size);
}

}  // namespace

std::optional<LevelPlace> locate_level(Context& context, GLenum target, GLint number,
                                       int dimensions, Proxies proxies) {
  using Result = std::optional<LevelPlace>;
  const auto parsed = parse_image_target(target);
  if (!parsed || (parsed->is_proxy && proxies == Proxies::refused) ||
      (dimensions != any_dimensions && dimensions != texture::facts(parsed->kind).dimensions)) {
    return context.error<Result>(GL_INVALID_ENUM, "this call does not take that target");
  }
  if (number < 0 || number >= texture::facts(parsed->kind).levels) {
    return context.error<Result>(GL_INVALID_VALUE, "the target has no such level");
  }
  return LevelPlace{bound_texture(context, parsed->kind), number, parsed->face, parsed->is_proxy};
}

const Level& level_at(const Context& context, const LevelPlace& place) {
  const auto kind = static_cast<std::size_t>(place.texture.kind);
  const TextureObject& object = place.is_proxy ? context.state().images.proxy_textures[kind]
                                               : texture_object(context, place.texture);
  return object.level(place.number, place.face);
}

std::optional<Level> plan_level(Context& context, const LevelPlace& place,
                                const texture::InternalFormat& internal, Extent extent,
                                GLint border) {
  using Result = std::optional<Level>;
  const TextureKind kind = place.texture.kind;
  if (extent.width < 0 || extent.height < 0 || extent.depth < 0) {
    return context.error<Result>(GL_INVALID_VALUE, "a size is negative");
  }
  if (border < 0 || border > (kind == TextureKind::rectangle ? 0 : 1)) {
    return context.error<Result>(GL_INVALID_VALUE, "the target cannot have that border");
  }
  if (!check_level_format(context, kind, internal, border)) return std::nullopt;

  Level level{internal.name, extent.width, extent.height, extent.depth, border};
  const char* fault = level_size_fault(place, level);
  if (place.is_proxy) {
    const bool fits = !fault && stored_bytes(extent) <= max_image_bytes &&
                      could_be_resident(context, kind, place.number, level);
    TextureObject& proxy = context.state().images.proxy_textures[static_cast<std::size_t>(kind)];
    proxy.edit_level(place.number) = fits ? level : Level{.internal_format = 0};
    return std::nullopt;
  }
  if (fault) return context.error<Result>(GL_INVALID_VALUE, fault);
  if (!check_image_memory(context, extent, level_at(context, place))) return std::nullopt;
  return level;
}

void define_level(Context& context, const LevelPlace& place, Level level) {
  await_image(context, level_at(context, place).image);
  unload_texture(context, place.texture, texture::MoveKind::respecified);
  level.filled = static_cast<bool>(level.image);
  level.last_write = context.cause().call;
  edit_texture(context, place.texture).edit_level(place.number, place.face) = std::move(level);
  invalidate_attachments(context);
  update_automatic_mipmaps(context, place);
}

std::optional<texture::Region> locate_sub_image(Context& context, const LevelPlace& place,
                                                texture::Region region) {
  using Result = std::optional<texture::Region>;
  auto& [offset, extent] = region;
  if (extent.width < 0 || extent.height < 0 || extent.depth < 0) {
    return context.error<Result>(GL_INVALID_VALUE, "a size is negative");
  }
  const Level& level = level_at(context, place);
  if (level.extent() == Level{}.extent()) {
    return context.error<Result>(GL_INVALID_OPERATION, "the level has no image");
  }
  const texture::Offset border = border_of(place.texture.kind, level);
  const auto from_corner = [](int at, int width) { return at == INT32_MAX ? at : at + width; };
  offset = {from_corner(offset.x, border.x), from_corner(offset.y, border.y),
            from_corner(offset.z, border.z)};
  if (!spans_within(offset.x, extent.width, level.width) ||
      !spans_within(offset.y, extent.height, level.height) ||
      !spans_within(offset.z, extent.depth, level.depth)) {
    return context.error<Result>(GL_INVALID_VALUE, "the sub-image reaches outside the level");
  }
  if (level.format().is_compressed() &&
      !(spans_whole_blocks(offset.x, extent.width, level.width) &&
        spans_whole_blocks(offset.y, extent.height, level.height))) {
    return context.error<Result>(GL_INVALID_OPERATION, "the sub-image splits a 4x4 S3TC block");
  }
  return region;
}

Level& level_to_write(Context& context, const LevelPlace& place) {
  Level& level = edit_texture(context, place.texture).edit_level(place.number, place.face);
  release_image(context, level.image);
  level.filled = true;
  level.last_write = context.cause().call;
  return level;
}

void update_automatic_mipmaps(Context& context, const LevelPlace& place) {
  const texture::Parameters& parameters = texture_object(context, place.texture).parameters;
  if (parameters.generate_mipmap && place.number == parameters.base_level) {
    regenerate_mipmaps(context, place.texture, place.face);
  }
}

raster::Rect area_of(const texture::Region& region) {
  const auto& [offset, extent] = region;
  return {offset.x, offset.y, offset.x + extent.width, offset.y + extent.height};
}

void regenerate_mipmaps(Context& context, TextureId id, int face) {
  await_texture_images(context, id);
  TextureObject& object = edit_texture(context, id);
  const std::uint64_t old_bytes = nominal_bytes(object);
  texture::generate_mipmaps(object, face, context.cause().call);
  if (nominal_bytes(object) != old_bytes)
    unload_texture(context, id, texture::MoveKind::respecified);
  invalidate_attachments(context);
}

}  // namespace glreel::gl
