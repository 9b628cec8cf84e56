// Where tests find the built programs and keep their own files.
#pragma once

#include <string>
#include <string_view>

namespace glreel::test {

std::string glreel_path();
std::string app_path(std::string_view name);  // A program of tests/apps.
std::string build_path(std::string_view relative);
std::string source_path(std::string_view relative);

// These throw on failure.
std::string read_file(const std::string& path);
void write_file(const std::string& path, std::string_view content);

bool file_exists(const std::string& path);

// A new, empty folder, which is removed with all that it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] const std::string& path() const { return path_; }
  std::string operator/(std::string_view name) const { return path_ + "/" + std::string(name); }

 private:
  std::string path_;
};

}  // namespace glreel::test
