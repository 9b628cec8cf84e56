// The compression around an apitrace file: Snappy in apitrace's own framing, gzip, Brotli or zstd.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "format/output_file.h"

namespace glreel::format::apitrace {

// Something in the file cannot be right. The message has the cause alone.
class Damage : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Decompressor {
 public:
  // Chooses by the file's first bytes. Brotli has no signature, and is what remains.
  static std::unique_ptr<Decompressor> open(const File& file);
  virtual ~Decompressor() = default;

  // The next piece, which lasts until the next call. It is empty at the end. Throws Damage.
  virtual Bytes next() = 0;

  // At the end: whether the file stopped where its compression cannot.
  [[nodiscard]] bool is_cut_off() const { return is_cut_off_; }
  // The bytes of the file that have been used.
  [[nodiscard]] std::uint64_t offset() const { return offset_; }

 protected:
  bool is_cut_off_ = false;
  std::uint64_t offset_ = 0;
};

// Writes Snappy, which every version of apitrace since 2011 reads.
class Compressor {
 public:
  explicit Compressor(File& file);

  void write(Bytes bytes);
  void flush();

 private:
  File& file_;
  std::vector<std::byte> waiting_;
  std::string packed_;
};

}  // namespace glreel::format::apitrace
