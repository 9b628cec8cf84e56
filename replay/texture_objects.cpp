#include "replay/texture_objects.h"

#include <algorithm>

#include "core/gl/residency.h"
#include "replay/hash.h"

namespace glreel::replay {
namespace {

std::vector<TextureBinding> bindings_of(const gl::State& state, const TextureEntry& entry) {
  std::vector<TextureBinding> bindings;
  const texture::TextureKind kind = entry.object->kind;
  for (const auto& [id, context] : state.contexts) {
    if (entry.id == gl::ObjectId::none && id != entry.context) continue;
    for (int unit = 0; unit < gl::texture_units; ++unit) {
      const gl::TextureUnit& at = context.attributes.texture.units[unit];
      if (at.bound(kind).id == entry.id) bindings.push_back({id, unit, at.enabled_kind() == kind});
    }
  }
  return bindings;
}

bool is_untouched(const texture::TextureObject& object) {
  return object.levels.empty() &&
         object.parameters == texture::make_texture_object(object.kind).parameters;
}

}  // namespace

std::vector<TextureEntry> texture_objects(const gl::State& state, std::optional<GLuint> only_name) {
  std::vector<TextureEntry> entries;
  for (const auto& [id, context] : state.contexts) {
    for (const texture::TextureObject& object : context.images.default_textures) {
      if (!is_untouched(object)) entries.push_back({.context = id, .object = &object});
    }
  }
  for (const auto& [id, group] : state.share_groups) {
    const auto add = [&, &table = group.textures, context = id](gl::ObjectRef ref, bool deleted) {
      if (!ref) return;
      entries.push_back({ref.name, ref.id, context, deleted});
      entries.back().object = table.find(ref);
    };
    for (const auto& [name, object] : group.textures.names) add({name, object}, false);
    for (const gl::ObjectRef& ref : group.textures.deleted) add(ref, true);
  }
  if (only_name) {
    std::erase_if(entries, [&](const TextureEntry& entry) { return entry.name != *only_name; });
  }
  std::ranges::stable_sort(
      entries, {}, [](const TextureEntry& entry) { return std::pair(entry.context, entry.name); });
  for (TextureEntry& entry : entries) {
    entry.bindings = bindings_of(state, entry);
    entry.resident = state.texture_memory.is_resident(
        gl::texture_key({entry.id, entry.context, entry.object->kind}));
  }
  return entries;
}

std::uint64_t level_bytes(const texture::Level& level) {
  return texture::nominal_bytes(level.format(), level.width, level.height, level.depth);
}

std::uint64_t level_hash(const texture::Level& level) {
  return content_hash(std::as_bytes(std::span(texture::texels_of(level)->texels)));
}

}  // namespace glreel::replay
