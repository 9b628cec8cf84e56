#include "tests/fuzz/inputs.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zstd.h>

#include <algorithm>
#include <cstdlib>

#include "format/apitrace/compression.h"
#include "format/apitrace/grammar.h"
#include "format/chunk.h"

namespace glreel::fuzz {

using namespace format;

MemoryFile::MemoryFile()
    : descriptor_(memfd_create("input", MFD_CLOEXEC)),
      file_("/proc/self/fd/" + std::to_string(descriptor_), O_RDWR) {}

MemoryFile::~MemoryFile() { close(descriptor_); }

void write_reel(Bytes input, File& file) {
  static ChunkPacker packer;
  std::vector<std::byte> headers;
  file.write(bytes_of(FileHeader()));
  for (ByteReader in(input); in.remaining() >= sizeof(ChunkHeader);) {
    auto header = in.fixed<ChunkHeader>();
    std::vector<std::byte> content;
    append_bytes(content, in.bytes(std::min<std::size_t>(header.stored_size, in.remaining())));
    if (header.kind == ChunkKind::index) append_bytes(content, headers);
    const Trailer trailer = {file.size()};
    const Bytes stored = packer.pack(header, content, 1, {});
    file.write(bytes_of(header));
    file.write(stored);
    append_bytes(headers, bytes_of(header));
    if (header.kind == ChunkKind::index) file.write(bytes_of(trailer));
  }
}

std::string reel_input(const std::string& path) {
  constexpr std::size_t room = std::size_t{16} << 20;
  const std::string whole = File(path, O_RDONLY).read_text(room);
  ByteReader in(std::as_bytes(std::span(whole)).subspan(sizeof(FileHeader)));
  std::string input, content(room, '\0');
  for (std::size_t chunks = 0; in.remaining() >= sizeof(ChunkHeader); ++chunks) {
    auto header = in.fixed<ChunkHeader>();
    const Bytes stored = in.bytes(header.stored_size);
    const std::size_t size = ZSTD_decompress(content.data(), room, stored.data(), stored.size());
    if (ZSTD_isError(size) != 0) throw std::runtime_error(path + ": " + ZSTD_getErrorName(size));
    header.stored_size = size - (header.kind == ChunkKind::index ? chunks * sizeof header : 0);
    input.append(as_text(bytes_of(header))).append(content, 0, header.stored_size);
  }
  return input;
}

void write_apitrace(Bytes input, File& file) {
  if (input.empty() || static_cast<std::uint64_t>(input[0]) > apitrace::newest_version)
    return file.write(input);
  apitrace::Compressor compressor(file);
  compressor.write(input);
  compressor.flush();
}

std::string apitrace_input(const std::string& path) {
  const File file(path, O_RDONLY);
  const auto decompressor = apitrace::Decompressor::open(file);
  std::string input;
  for (Bytes piece; !(piece = decompressor->next()).empty();) input += as_text(piece);
  return input;
}

const std::string& scratch_path() {
  static const struct Scratch {
    std::string path = "/tmp/glreel-fuzz-XXXXXX";
    Scratch() { close(mkstemp(path.data())); }
    ~Scratch() { unlink(path.c_str()); }
  } scratch;
  return scratch.path;
}

}  // namespace glreel::fuzz
