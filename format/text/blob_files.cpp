#include "format/text/blob_files.h"

#include <fcntl.h>
#include <xxhash.h>

#include <algorithm>
#include <filesystem>

#include "format/call_codec.h"
#include "format/output_file.h"
#include "format/text_writing.h"

namespace glreel::format::text {

namespace fs = std::filesystem;

BlobWriter::BlobWriter(const std::string& text_path)
    : text_folder_(fs::path(text_path).parent_path()),
      blob_folder_(fs::path(text_path).stem().string() + ".blobs") {}

std::string BlobWriter::store(Bytes bytes) {
  constexpr std::size_t most_remembered = std::size_t{1} << 18;
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  std::string path = blob_folder_ + "/";
  for (const std::byte byte : bytes_of(hash))
    append_hex_byte(path, static_cast<unsigned char>(byte));
  path += ".bin";
  if (written_.empty()) fs::create_directory(fs::path(text_folder_) / blob_folder_);
  if (written_.size() == most_remembered) written_.clear();
  if (written_.insert(path).second) {  // A file from an earlier dump may have been edited.
    OutputFile file(fs::path(text_folder_) / path);
    file.write(bytes);
    file.commit();
  }
  return path;
}

BlobLoader::BlobLoader(const std::string& text_path)
    : folder_(fs::canonical(fs::absolute(text_path).parent_path())) {}

void BlobLoader::load(const std::string& path, std::vector<std::byte>& bytes) const {
  const auto refuse = [&](const std::string& cause) {
    std::string message;
    append_quoted(message = "the blob ", path);
    return std::runtime_error(message + " " + cause);
  };
  const auto check_inside = [&](const fs::path& place) {
    const fs::path relative = place.lexically_relative(folder_);
    if (relative.empty() || *relative.begin() == ".." || fs::path(path).is_absolute())
      throw refuse("is not a path inside the text's folder");
  };
  if (path.find('\0') != std::string::npos) throw refuse("has a zero byte in its name");
  check_inside((fs::path(folder_) / path).lexically_normal());
  std::error_code error;
  const fs::path real = fs::canonical(fs::path(folder_) / path, error);
  if (error) throw refuse("cannot be opened: " + error.message());
  check_inside(real);
  if (!fs::is_regular_file(real)) throw refuse("is not a regular file");
  const File file(real, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
  if (file.size() > max_blob_size) throw refuse("is larger than 1 GiB");
  bytes.resize(file.size());
  bytes.resize(file.read_at(0, bytes));
}

}  // namespace glreel::format::text
