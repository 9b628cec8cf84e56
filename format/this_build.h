// Tells one build of glreel from another, for the caches.
#pragma once

#include <dlfcn.h>
#include <link.h>

namespace glreel::format {

// The file that holds this code: the glreel program, or libglreel in another's program.
inline const char* code_file() {
  static const char marker = 0;
  Dl_info symbol{};
  void* found = nullptr;
  dladdr1(&marker, &symbol, &found, RTLD_DL_LINKMAP);
  const auto* module = static_cast<const link_map*>(found);
  return module != nullptr && *module->l_name != '\0' ? module->l_name : "/proc/self/exe";
}

}  // namespace glreel::format
