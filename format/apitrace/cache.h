// Lets a reader open a file of apitrace's, by importing it once into the user's cache folder.
#pragma once

#include <string>

namespace glreel::format::apitrace {

// By its content or, since Brotli has no signature, by a name that ends in ".trace".
bool is_apitrace_file(const std::string& path);

// The imported copy of a file. Without a cache folder to write to, it is a temporary file that
// lasts as long as this object.
class ImportedCopy {
 public:
  explicit ImportedCopy(const std::string& source);
  ImportedCopy(const ImportedCopy&) = delete;
  ImportedCopy& operator=(const ImportedCopy&) = delete;
  ~ImportedCopy();

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
  std::string temporary_folder_;
};

}  // namespace glreel::format::apitrace
