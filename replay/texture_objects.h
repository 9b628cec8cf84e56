// Every texture object that a state has, bound or not.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/gl/state.h"

namespace glreel::replay {

struct TextureBinding {
  format::ContextId context{};
  int unit = 0;
  bool enabled = false;  // The unit samples this target.
};

struct TextureEntry {
  GLuint name = 0;
  gl::ObjectId id{};            // None for a default texture.
  format::ContextId context{};  // Its own if it is a default texture, or else its share group's.
  bool deleted = false;         // It has lost its name, but something is still bound to it.
  bool resident = true;         // As all are while texture memory is unlimited.
  std::vector<TextureBinding> bindings;
  const texture::TextureObject* object = nullptr;  // In the state.
};

// By share group, then name. A default texture is listed once it has been changed.
std::vector<TextureEntry> texture_objects(const gl::State& state,
                                          std::optional<GLuint> only_name = std::nullopt);

// Calls `action(number, face, level)` for each level of each face that has texels.
template <typename Action>
void for_each_level(const texture::TextureObject& object, Action action) {
  const int faces = texture::facts(object.kind).faces;
  for (int at = 0; at < static_cast<int>(object.levels.size()); ++at) {
    if (!object.levels[at].empty()) action(at / faces, at % faces, object.levels[at]);
  }
}

// What it costs in its internal format.
std::uint64_t level_bytes(const texture::Level& level);
// The content hash of its texels as they are sampled.
std::uint64_t level_hash(const texture::Level& level);

}  // namespace glreel::replay
