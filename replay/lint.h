// Finds GL errors, and uses of textures that are wrong or wasteful.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "replay/texture_history.h"

namespace glreel::replay {

enum class LintRule : std::uint8_t {
  gl_error,
  incomplete_texture,
  unfilled_texture,
  deleted_name,
  identical_upload,
  needless_redefinition,
  unused_texture,
  unsampled_levels,
  unsorted_binds
};

// In the order of LintRule, such as "gl-error".
std::span<const std::string_view> lint_rule_names();

// The same fault of the same texture or function is one finding, however often it comes.
struct Finding {
  LintRule rule{};
  Place place;  // Of the first time.
  std::uint64_t count = 1;
  std::optional<GLuint> texture;
  std::string cause, cure;
};

// Plays the whole trace on a player that has not started, and gives the findings in order of their
// calls. Only `unsampled_levels` needs the trace to be drawn.
std::vector<Finding> lint(Player& player, const std::set<LintRule>& skipped = {},
                          const OnProgress& on_progress = {});

}  // namespace glreel::replay
