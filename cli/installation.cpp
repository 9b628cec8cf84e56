#include "cli/installation.h"

#include <cstdlib>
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

void add_to_library_path(const std::string& folder) {
  if (folder.find_first_of(":;") != std::string::npos) {
    throw std::runtime_error("LD_LIBRARY_PATH cannot name " + folder +
                             "; move glreel to a path without ':' or ';'");
  }
  const char* others = std::getenv("LD_LIBRARY_PATH");
  setenv("LD_LIBRARY_PATH", (others && *others ? folder + ":" + others : folder).c_str(), 1);
}

}  // namespace glreel::cli
