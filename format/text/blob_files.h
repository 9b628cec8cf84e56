// The files beside a text that hold its images and arrays.
#pragma once

#include <string>
#include <unordered_set>
#include <vector>

#include "format/bytes.h"

namespace glreel::format::text {

// Writes into X.blobs for the text X.txt. A file is named for its content, so equal blobs are one.
class BlobWriter {
 public:
  explicit BlobWriter(const std::string& text_path);

  // Returns the path from the text's folder.
  std::string store(Bytes bytes);

 private:
  std::string text_folder_, blob_folder_;
  std::unordered_set<std::string> written_;
};

class BlobLoader {
 public:
  explicit BlobLoader(const std::string& text_path);

  // Throws std::runtime_error, also if the path leads out of the text's folder, by a link or not.
  void load(const std::string& path, std::vector<std::byte>& bytes) const;

 private:
  std::string folder_;
};

}  // namespace glreel::format::text
