#include "cli/memory_options.h"

#include <stdexcept>

#include "cli/size.h"

namespace glreel::cli {

Option MemoryOptions::size_option() {
  return {"--texture-memory", &size, "SIZE",
          "Model a texture memory of this size, such as 16M (default: unlimited)"};
}

Option MemoryOptions::contiguous_option() {
  return {"--contiguous", &contiguous, "",
          "Keep each texture in one piece, so that texture memory can fragment"};
}

texture::MemorySettings MemoryOptions::settings(bool contiguous_needs_size) const {
  if (!size && contiguous && contiguous_needs_size) {
    throw std::runtime_error("--contiguous needs --texture-memory SIZE");
  }
  try {
    return {size ? std::optional(parse_size(*size)) : std::nullopt, contiguous};
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(std::string("--texture-memory: ") + error.what());
  }
}

}  // namespace glreel::cli
