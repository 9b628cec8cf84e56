#include "core/gl/residency.h"

#include <algorithm>

#include "core/texture/completeness.h"
#include "core/texture/mipmap.h"

namespace glreel::gl {
namespace {

using texture::TextureKey;

// No context has the id 0, so the key of a default texture is never an object's id.
constexpr int key_context_shift = 32;

TextureKey key_in_context(const Context& context, TextureId id) {
  if (id.ref) return texture_key({id.ref.id});
  const State& state = context.whole();
  return texture_key({{}, state.threads.at(state.last_thread).context, id.kind});
}

// Null if it is gone.
const TextureObject* find_keyed_object(const State& state, TextureKey key) {
  const KeyedTexture texture = keyed_texture(key);
  if (texture.id == ObjectId::none) {
    const auto owner = state.contexts.find(texture.context);
    if (owner == state.contexts.end()) return nullptr;
    return &owner->second.images.default_textures.at(static_cast<std::size_t>(texture.kind));
  }
  for (const auto& [id, group] : state.share_groups) {
    if (const TextureObject* object = group.textures.find({.id = texture.id})) return object;
  }
  return nullptr;
}

class ByPriority : public texture::MemoryClient {
 public:
  explicit ByPriority(const Context& context) : context_(context) {}

  [[nodiscard]] double worth(TextureKey key, std::size_t /*recency*/) const override {
    const TextureObject* object = find_keyed_object(context_.whole(), key);
    return object != nullptr ? object->parameters.priority : 0;
  }

  void moved(const texture::Move& move) override {
    if (Observer* observer = context_.observer()) observer->texture_moved(context_.cause(), move);
  }

 private:
  const Context& context_;
};

// Of a mipmap that has this level. A side of 1 is taken to have been 1 all along, unless all are.
texture::Extent mipmap_base_extent(TextureKind kind, int number, const texture::Level& level) {
  const texture::Offset border = border_of(kind, level);
  const int dimensions = texture::facts(kind).dimensions;
  const int longest = std::max(
      {level.width - 2 * border.x, level.height - 2 * border.y, level.depth - 2 * border.z});
  const auto side = [&](int axis, int length, int edge) {
    const int inner = length - 2 * edge;
    const bool grows = axis < dimensions && (inner > 1 || longest == 1);
    return grows ? (inner << number) + 2 * edge : length;
  };
  return {side(0, level.width, border.x), side(1, level.height, border.y),
          side(2, level.depth, border.z)};
}

std::uint64_t whole_mipmap_bytes(TextureKind kind, int number, const texture::Level& level) {
  std::uint64_t bytes = 0;
  for (texture::Extent extent = mipmap_base_extent(kind, number, level);;) {
    bytes += nominal_bytes(level.format(), extent.width, extent.height, extent.depth);
    const texture::Extent next = next_level_extent(extent, border_of(kind, level));
    if (std::exchange(extent, next) == next) return bytes;
  }
}

}  // namespace

TextureKey texture_key(const KeyedTexture& texture) {
  if (texture.id != ObjectId::none) return TextureKey{static_cast<std::uint64_t>(texture.id)};
  return TextureKey{static_cast<std::uint64_t>(texture.context) << key_context_shift |
                    static_cast<std::uint64_t>(texture.kind)};
}

KeyedTexture keyed_texture(TextureKey key) {
  const auto context = static_cast<std::uint64_t>(key) >> key_context_shift;
  const auto rest = static_cast<std::uint32_t>(key);
  if (context == 0) return {ObjectId{rest}};
  return {{}, static_cast<format::ContextId>(context), static_cast<TextureKind>(rest)};
}

bool is_resident(const Context& context, TextureId id) {
  return context.whole().texture_memory.is_resident(key_in_context(context, id));
}

void load_enabled_textures(Context& context) {
  PerUnit<texture::Demand> demands;
  std::span<texture::Demand> found;
  for (int unit = 0; unit < texture_units; ++unit) {
    const auto id = enabled_texture(context, unit);
    if (!id) continue;
    const TextureKey key = key_in_context(context, *id);
    const TextureObject& object = texture_object(context, *id);
    if (std::ranges::count(found, key, &texture::Demand::key) != 0 || why_incomplete(object)) {
      continue;
    }
    found = std::span(demands).first(found.size() + 1);
    found.back() = {key, nominal_bytes(object)};
  }
  if (found.empty()) return;
  if (Observer* observer = context.observer()) observer->textures_used(context.cause(), found);
  ByPriority client(context);
  context.whole().texture_memory.use(found, client);
}

void unload_texture(Context& context, TextureId id, texture::MoveKind why) {
  ByPriority client(context);
  context.whole().texture_memory.release(key_in_context(context, id), why, client);
}

void unload_lost_textures(Context& context) {
  texture::TextureMemory& memory = context.whole().texture_memory;
  ByPriority client(context);
  for (const texture::Resident& resident : std::vector(memory.residents)) {
    if (find_keyed_object(context.whole(), resident.key) != nullptr) continue;
    memory.release(resident.key, texture::MoveKind::deleted, client);
  }
}

// Level 0 asks about that one image, and any other about the whole mipmap (section 3.8.1).
bool could_be_resident(const Context& context, TextureKind kind, int number,
                       const texture::Level& level) {
  const std::optional<std::uint64_t> budget = context.whole().texture_memory.settings.budget;
  if (!budget || !has_interior(kind, level)) return true;
  const std::uint64_t face_bytes =
      number == 0 ? nominal_bytes(level.format(), level.width, level.height, level.depth)
                  : whole_mipmap_bytes(kind, number, level);
  return face_bytes * texture::facts(kind).faces <= *budget;
}

}  // namespace glreel::gl
