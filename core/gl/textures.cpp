#include "core/gl/textures.h"

#include <algorithm>

#include "core/gl/image_hooks.h"
#include "core/texture/sampled_texture.h"

namespace glreel::gl {
namespace {

// Below this, copying an image is cheaper than waiting for the draws that sample it.
constexpr std::size_t texels_worth_a_wait = 256 * 256;

std::optional<TextureView>& cached_view(Context& context, TextureId id) {
  ImageCaches& caches = context.image_caches();
  return id.ref ? caches.views[id.ref.id] : caches.default_views[static_cast<std::size_t>(id.kind)];
}

bool is_render_target(Context& context, const raster::Image* image) {
  return std::ranges::count(context.image_caches().target_images, image) != 0;
}

// Replaces the images that are being drawn to with copies, and says whether there were any.
bool take_snapshots(Context& context, raster::Texture& sampled) {
  bool taken = false;
  for (auto& image : sampled.images) {
    if (!is_render_target(context, image.get())) continue;
    context.await_renderer();
    image = std::make_shared<const raster::Image>(*image);
    taken = true;
  }
  return taken;
}

// A view that holds a snapshot is good for one draw, so it is not kept.
TextureView view_for_draw(Context& context, TextureId id) {
  std::optional<TextureView>& cached = cached_view(context, id);
  if (cached) return *cached;
  const TextureObject& object = texture_object(context, id);
  auto sampled = texture::sampled_texture(object);
  if (!sampled) return cached.emplace();
  if (Observer* observer = context.observer())
    sampled->sampled_levels = observer->sampled_levels(id);
  const bool has_snapshot = take_snapshots(context, *sampled);
  TextureView view{std::make_shared<const raster::Texture>(std::move(*sampled)),
                   texture::sampled_base_format(object)};
  if (has_snapshot) {
    context.image_caches().samples_target = true;
  } else {
    cached = view;
  }
  return view;
}

std::uint64_t shared_image_bytes(const ShareGroup& shared) {
  std::uint64_t sum = 0;
  for (const auto& [id, object] : shared.textures.objects) {
    for (const texture::Level& level : object.levels) sum += stored_bytes(level.extent());
  }
  for (const auto& [id, object] : shared.renderbuffers.objects) {
    sum += stored_bytes(object.storage.extent());
  }
  return sum;
}

}  // namespace

PerKind<TextureObject> one_texture_of_each_kind() {
  PerKind<TextureObject> objects;
  for (const TextureKind kind : kinds_by_precedence) {
    objects[static_cast<std::size_t>(kind)] = texture::make_texture_object(kind);
  }
  return objects;
}

std::optional<TextureKind> kind_of_target(GLenum target) {
  if (target == GL_TEXTURE_2D) return TextureKind::d2;
  for (const TextureKind kind : kinds_by_precedence) {
    if (texture::facts(kind).target == target) return kind;
  }
  return std::nullopt;
}

std::optional<ImageTarget> parse_image_target(GLenum target) {
  if (const GLenum face = target - GL_TEXTURE_CUBE_MAP_POSITIVE_X; face < texture::cube_faces) {
    return ImageTarget{TextureKind::cube, static_cast<int>(face)};
  }
  for (const TextureKind kind : kinds_by_precedence) {
    const texture::KindFacts& facts = texture::facts(kind);
    if (target == facts.target && facts.faces == 1) return ImageTarget{kind};
    if (target == facts.proxy_target) return ImageTarget{kind, 0, true};
  }
  return std::nullopt;
}

TextureId bound_texture(const Context& context, TextureKind kind) {
  return {kind, context.attributes().texture.units[context.active_unit()].bound(kind)};
}

std::optional<TextureId> enabled_texture(const Context& context, int unit) {
  const TextureUnit& state = context.attributes().texture.units[unit];
  const auto kind = state.enabled_kind();
  if (!kind) return std::nullopt;
  return TextureId{*kind, state.bound(*kind)};
}

const TextureObject& texture_object(const Context& context, TextureId id) {
  const TextureObject* named = context.shared().textures.find(id.ref);
  return named ? *named
               : context.state().images.default_textures[static_cast<std::size_t>(id.kind)];
}

TextureObject& edit_texture(Context& context, TextureId id) {
  cached_view(context, id).reset();
  context.invalidate(dirty::textures);
  return const_cast<TextureObject&>(texture_object(context, id));
}

void await_image(Context& context, const Shared<raster::Image>& image) {
  if (!image || !is_render_target(context, &*image)) return;
  context.finish();
  context.image_caches().target_images.clear();
}

void release_image(Context& context, const Shared<raster::Image>& image) {
  await_image(context, image);
  if (image.is_shared() && image->texels.size() > texels_worth_a_wait) context.release_textures();
}

std::uint64_t stored_bytes(texture::Extent extent) {
  return sizeof(raster::Texel) * extent.width * extent.height * extent.depth;
}

bool check_image_memory(Context& context, texture::Extent extent, const texture::Level& old) {
  // Small images are let through, which spares most uploads a walk over all objects.
  constexpr std::uint64_t small = 1 << 20;
  const std::uint64_t bytes = stored_bytes(extent), freed = stored_bytes(old.extent());
  if (bytes > max_image_bytes) {
    return context.error<bool>(GL_OUT_OF_MEMORY, "the image would take more than 1 GiB");
  }
  if (bytes > freed + small &&
      shared_image_bytes(context.shared()) + bytes - freed > max_shared_image_bytes) {
    return context.error<bool>(GL_OUT_OF_MEMORY, "all images together would take more than 4 GiB");
  }
  return true;
}

void update_texture_units(Context& context, PerUnit<raster::TextureUnit>& units) {
  context.image_caches().samples_target = false;
  PerUnit<texture::BaseFormat> base_formats{};
  unsigned textured_units = 0;
  for (int unit = 0; unit < texture_units; ++unit) {
    const auto id = enabled_texture(context, unit);
    TextureView view = id ? view_for_draw(context, *id) : TextureView{};
    if (view.texture) textured_units |= 1U << unit;
    units[unit].texture = std::move(view.texture);
    base_formats[unit] = view.base_format;
  }
  for (int unit = 0; unit < texture_units; ++unit) {
    if (!units[unit].texture) continue;
    const texture::Environment& environment = context.attributes().texture.units[unit].environment;
    const auto [rgb, alpha] = to_combiners(environment, unit, base_formats[unit], textured_units);
    units[unit].rgb = rgb;
    units[unit].alpha = alpha;
    units[unit].constant = environment.color;
    units[unit].lod_bias = environment.lod_bias;
  }
}

void save_texture_parameters(const Context& context, SavedImageState& saved) {
  saved.parameters.resize(texture_units);
  for (int unit = 0; unit < texture_units; ++unit) {
    for (const TextureKind kind : kinds_by_precedence) {
      const TextureId id{kind, context.attributes().texture.units[unit].bound(kind)};
      saved.parameters[unit][static_cast<std::size_t>(kind)] =
          texture_object(context, id).parameters;
    }
  }
}

void restore_texture_parameters(Context& context, const SavedImageState& saved) {
  for (std::size_t unit = 0; unit < saved.parameters.size(); ++unit) {
    for (const TextureKind kind : kinds_by_precedence) {
      ObjectRef& bound = context.attributes().texture.units[unit].bound(kind);
      const texture::Parameters& parameters =
          saved.parameters[unit][static_cast<std::size_t>(kind)];
      if (context.shared().textures.named(bound.name) != bound) {
        bound = {};  // It was deleted since.
      } else if (texture_object(context, {kind, bound}).parameters != parameters) {
        edit_texture(context, {kind, bound}).parameters = parameters;
      }
    }
  }
}

}  // namespace glreel::gl
