// The first call of one trace after which something holds. Every call that could make it hold is
// looked at, so it need not go on holding.
#pragma once

#include <optional>
#include <string>
#include <variant>

#include "format/call_set.h"
#include "replay/diff/frames.h"
#include "replay/json.h"

namespace glreel::replay {

// Of what the current window is being drawn, or after a swap what it shows.
struct RegionCondition {
  Box box;
  raster::Texel color = 0;
  Picture picture;  // If there is one, each pixel's colour comes from the same place in this.
  int tolerance = 0;
  bool any_pixel = false;  // Otherwise all of them.
};

struct TextureCondition {
  std::uint32_t name = 0;
  // A path into the texture as `glreel state` gives it, such as "complete" or "levels[0].width".
  // "parameters." may be left out.
  std::string property;
  std::string value;  // As value_text prints it.
};

struct Search {
  std::variant<RegionCondition, TextureCondition> condition;
  std::optional<format::CallSet> frames;  // Only in these.
  OnProgress on_progress;
};

struct SearchResult {
  std::optional<Position> found;
  std::string call_text;
};

// The player must not have started. Throws if the region never lies within a picture, or if no
// texture of that name ever has that property.
SearchResult find_first_call(Player& player, const Search& search);

// docs/bisect.md lists the keys.
Json search_report(const SearchResult& result);

}  // namespace glreel::replay
