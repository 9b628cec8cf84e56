#include "cli/installation.h"

#include <filesystem>
#include <stdexcept>

namespace glreel::cli {

std::string library_folder() {
  const std::filesystem::path executable = std::filesystem::read_symlink("/proc/self/exe");
  return executable.parent_path().parent_path() / "lib" / "glreel";
}

std::string library_file(std::string_view name) {
  std::string path = library_folder() + "/" + std::string(name);
  if (!std::filesystem::exists(path)) {
    throw std::runtime_error("cannot find " + path +
                             "; glreel needs its lib folder beside its bin folder");
  }
  return path;
}

}  // namespace glreel::cli
