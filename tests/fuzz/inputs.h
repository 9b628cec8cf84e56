// The fuzzers' inputs. They are files without checksums and compression, which would stop nearly
// every mutation at the door; those are put back before the file is read.
#pragma once

#include <cstdint>
#include <string>

#include "format/output_file.h"

// libFuzzer's name for a target.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace glreel::fuzz {

inline format::Bytes as_input(const std::uint8_t* data, std::size_t size) {
  return std::as_bytes(std::span(data, size));
}

// A file in memory, which has a path.
class MemoryFile {
 public:
  MemoryFile();
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile();

  format::File& file() { return file_; }
  [[nodiscard]] const std::string& path() const { return file_.path(); }

 private:
  int descriptor_;
  format::File file_;
};

// A .reel input is chunks: a header, whose `stored_size` counts the plain content that follows. An
// index has its totals alone, and gets the headers of the chunks before it.
void write_reel(format::Bytes input, format::File& file);
std::string reel_input(const std::string& path);

// A .trace input is the uncompressed stream, or else a whole file if it starts with a byte over 6.
void write_apitrace(format::Bytes input, format::File& file);
std::string apitrace_input(const std::string& path);

// A path for outputs, which is removed when the program ends.
const std::string& scratch_path();

}  // namespace glreel::fuzz
