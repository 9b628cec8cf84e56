// What happens to each texture object over a whole trace. A name that is deleted and used again
// stands for a new object.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/texture/texture_object.h"
#include "replay/player.h"

namespace glreel::replay {

// A call of the trace, and the function at work: another one if a display list holds it.
struct Place {
  CallNumber call{};
  FrameNumber frame{};
  std::string_view function;
  GLuint list = 0;
};

struct TextureLife {
  GLuint name = 0;
  std::uint32_t object = 0;     // As `glreel state` numbers it; 0 for a default texture.
  format::ContextId context{};  // Its own if it is a default texture, or else its share group's.
  texture::TextureKind kind{};
  Place created;
  std::optional<CallNumber> deleted;

  // When it took the most memory. The extent and the format are those of its first level.
  std::uint64_t bytes = 0;
  texture::Extent extent{0, 0, 0};
  GLenum internal_format = GL_NONE;
  int levels = 0;

  std::uint64_t writes = 0, binds = 0;
  std::uint64_t draws = 0, frames_drawn = 0;  // Calls and frames that had it enabled.
  Place first_draw, last_draw;
  std::uint64_t loads = 0, evictions = 0;  // While texture memory has a budget.
};

enum class TextureAction : std::uint8_t {
  created,
  bound,
  defined,  // A level got a new image.
  updated,  // Part of a level was replaced.
  mipmapped,
  configured,  // Its parameters changed.
  drawn_with,
  rendered_to,
  read,
  deleted,
  loaded,  // These three only while texture memory has a budget.
  streamed,
  evicted
};
std::string_view action_text(TextureAction action);

struct TextureEvent {
  Place place;
  TextureAction action{};
  std::string detail;  // Such as "unit 1" or "level 0, 64x64 GL_RGB8".
};

struct TextureHistory {
  TextureLife life;
  std::vector<TextureEvent> events;
};

// Plays the whole trace, without drawing, on a player that has not started. Gives every object in
// order of creation; or those called `name`, with their events.
std::vector<TextureHistory> survey_textures(Player& player, std::optional<GLuint> name,
                                            const OnProgress& on_progress = {});

}  // namespace glreel::replay
