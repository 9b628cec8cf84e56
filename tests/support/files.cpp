#include "tests/support/files.h"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace glreel::test {

std::string glreel_path() { return build_path("bin/glreel"); }
std::string app_path(std::string_view name) { return build_path("tests/apps/").append(name); }
std::string build_path(std::string_view relative) {
  return std::string(GLREEL_BUILD_DIR "/").append(relative);
}
std::string source_path(std::string_view relative) {
  return std::string(GLREEL_SOURCE_DIR "/").append(relative);
}

std::string read_file(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

void write_file(const std::string& path, std::string_view content) {
  std::ofstream file(path, std::ios::binary);
  if (!(file << content).flush()) throw std::runtime_error("cannot write " + path);
}

bool file_exists(const std::string& path) { return std::filesystem::exists(path); }

ScratchFolder::ScratchFolder()
    : path_(std::filesystem::temp_directory_path() / "glreel-test-XXXXXX") {
  if (!mkdtemp(path_.data())) throw std::runtime_error("cannot create " + path_);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace glreel::test
