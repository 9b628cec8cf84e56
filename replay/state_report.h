// What `glreel state` tells, as JSON; docs/inspect.md lists the keys. Nothing in it depends on the
// contents of drawables or renderbuffers.
#pragma once

#include <optional>

#include "format/gl_types.h"
#include "replay/json.h"
#include "replay/player.h"

namespace glreel::replay {

// With `only_texture`, it has nothing but the position and the textures of that name.
Json state_report(const gl::State& state, const Position& position,
                  std::optional<GLuint> only_texture = std::nullopt);

// The same without "textures", whose hashes take most of the time.
Json report_without_textures(const gl::State& state, const Position& position = {});

// As a report would have them: a new context, a new framebuffer object, and the "parameters" of a
// new texture with that "target".
Json initial_context_report();
Json initial_framebuffer_report();
Json initial_parameters_report(const std::string& target);

}  // namespace glreel::replay
