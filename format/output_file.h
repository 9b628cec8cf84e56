// Files: a descriptor that closes itself, and an output that appears whole or not at all.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "format/bytes.h"

namespace glreel::format {

// Every failure throws std::system_error, with the path in its message.
class File {
 public:
  // `flags` are those of open(2).
  File(std::string path, int flags);
  File(File&& other) noexcept
      : path_(std::move(other.path_)), descriptor_(std::exchange(other.descriptor_, -1)) {}
  File& operator=(File&&) = delete;
  ~File();

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] std::uint64_t size() const;

  // Returns the bytes read, which are fewer than asked only at the end of the file.
  std::size_t read_at(std::uint64_t offset, std::span<std::byte> into) const;
  // From the current position to the end. Refuses more than `limit` bytes.
  [[nodiscard]] std::string read_text(std::size_t limit) const;
  void write(Bytes bytes);
  void write(std::string_view text) { write(std::as_bytes(std::span(text))); }
  // Cuts the file to `size`, and goes on writing there.
  void truncate(std::uint64_t size);

 private:
  [[noreturn]] void fail(const char* action) const;

  std::string path_;
  int descriptor_;
};

// Written under a temporary name beside `path`. commit() renames it; otherwise it is removed.
// A path that names a device or a pipe is written directly.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  ~OutputFile();

  File& file() { return file_; }
  void write(Bytes bytes) { file_.write(bytes); }
  void write(std::string_view text) { file_.write(text); }
  void commit();

 private:
  std::string path_;
  File file_;
  bool is_pending_;
};

}  // namespace glreel::format
