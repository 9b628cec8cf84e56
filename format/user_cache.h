// Where glreel keeps what it can make again.
#pragma once

#include <cstdlib>
#include <string>

namespace glreel::format {

// $XDG_CACHE_HOME/glreel/PART or ~/.cache/glreel/PART. Empty if the user has neither.
inline std::string user_cache_folder(const std::string& part) {
  const char* cache = std::getenv("XDG_CACHE_HOME");
  if (cache != nullptr && *cache == '/') return std::string(cache) + "/glreel/" + part;
  const char* home = std::getenv("HOME");
  return home != nullptr && *home == '/' ? std::string(home) + "/.cache/glreel/" + part : "";
}

}  // namespace glreel::format
