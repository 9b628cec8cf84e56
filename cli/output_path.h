// Finds out before long work that its report could not be written after it.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "format/output_file.h"

namespace glreel::cli {

// Throws what writing would. A device or a pipe is not tried, since its reader would notice.
inline void check_can_write(const std::optional<std::string>& path) {
  if (!path || std::filesystem::is_other(*path)) return;
  const format::OutputFile never_committed(*path);
}

}  // namespace glreel::cli
