// The options that set up a texture memory, for the subcommands that have one.
#pragma once

#include "cli/command.h"
#include "core/texture/residency.h"

namespace glreel::cli {

struct MemoryOptions {
  std::optional<std::string> size;
  bool contiguous = false;

  Option size_option();
  Option contiguous_option();

  // Throws if the size is malformed, or if contiguous memory has none and is required to.
  [[nodiscard]] texture::MemorySettings settings(bool contiguous_needs_size = true) const;
};

}  // namespace glreel::cli
