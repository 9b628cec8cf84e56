// The container of a trace: a file header, checksummed zstd chunks, and a trailer that points to
// the index. docs/format.md has the grammar.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "format/output_file.h"

struct ZSTD_CCtx_s;
struct ZSTD_DCtx_s;

namespace glreel::format {

inline constexpr std::uint32_t format_version = 1;

struct FileHeader {
  std::array<char, 8> magic = {'\x89', 'R', 'E', 'E', 'L', '\r', '\n', '\x1A'};
  std::uint32_t version = format_version;
  std::uint32_t check = ~format_version;  // Tells a damaged version from a newer one.
};

struct Trailer {
  std::uint64_t index_offset = 0;
  std::array<char, 8> magic = {'R', 'E', 'E', 'L', '-', 'E', 'N', 'D'};
};

// A reader skips chunks of other kinds.
enum class ChunkKind : std::uint8_t { properties = 1, functions, data, calls, index };

// What was done to a chunk's content to make it compress better.
enum class Filter : std::uint8_t { none, prediction };

struct ChunkHeader {
  ChunkKind kind{};
  Filter filter = Filter::none;
  std::uint16_t reserved = 0;
  std::uint32_t stored_size = 0;
  std::uint32_t raw_size = 0;  // Before any filter.
  std::uint32_t calls = 0;
  std::uint64_t position = 0;  // Data: of its first byte among all data. Calls: the first number.
  std::uint64_t frames_before = 0;
  std::uint64_t checksum = 0;  // Of the stored bytes.
  std::uint32_t frames = 0;
  std::uint32_t header_checksum = 0;

  bool operator==(const ChunkHeader&) const = default;
  [[nodiscard]] std::uint32_t expected_header_checksum() const;
  // The header's checksum is right, and its sizes are within the format's limits.
  [[nodiscard]] bool is_valid() const;
};
static_assert(sizeof(FileHeader) == 16 && sizeof(Trailer) == 16 && sizeof(ChunkHeader) == 48);

// For any chunk but unfiltered data, which may be as large as a blob.
inline constexpr std::size_t max_chunk_size = std::size_t{128} << 20;

struct Chunk {
  ChunkHeader header;
  std::uint64_t offset = 0;

  [[nodiscard]] std::uint64_t end() const { return offset + sizeof header + header.stored_size; }
};

std::uint64_t checksum(Bytes bytes, std::uint64_t seed = 0);

// Memory that is not cleared, so that a false size costs nothing until it is found out.
class Buffer {
 public:
  // Loses the content.
  void reset(std::size_t size);
  void shorten(std::size_t size) { size_ = size; }
  [[nodiscard]] std::span<std::byte> bytes() const { return {data_.get(), size_}; }

 private:
  std::unique_ptr<std::byte[]> data_;
  std::size_t size_ = 0, capacity_ = 0;
};

class ChunkPacker {
 public:
  ChunkPacker();

  // Fills in the header, except the raw size of filtered content, and gives the bytes to store
  // after it. A new zstd block starts at each of `breaks`, which rise. It has statistics of its
  // own, and a cut-off chunk can be read up to its last whole block.
  Bytes pack(ChunkHeader& header, Bytes content, int level,
             std::span<const std::size_t> breaks = {});

 private:
  std::unique_ptr<ZSTD_CCtx_s, std::size_t (*)(ZSTD_CCtx_s*)> context_;
  Buffer stored_;
};

// Throws TraceError: "PATH is damaged at byte OFFSET: CAUSE".
[[noreturn]] void throw_damaged(const File& file, std::uint64_t offset, const std::string& cause);

// Each function throws TraceError on damage.
class ChunkLoader {
 public:
  explicit ChunkLoader(const File& file);

  void verify(const Chunk& chunk);
  void load(const Chunk& chunk, Buffer& content);
  // As much as can be made of a chunk that the file ends in.
  void load_cut(const Chunk& chunk, Buffer& content);

  [[nodiscard]] const File& file() const { return file_; }

 private:
  Bytes read_stored(const Chunk& chunk);
  bool decompress(const Chunk& chunk, std::uint64_t max_size, Buffer& into);
  void allocate(const Chunk& chunk, Buffer& buffer, std::size_t size) const;

  const File& file_;
  std::unique_ptr<ZSTD_DCtx_s, std::size_t (*)(ZSTD_DCtx_s*)> context_;
  Buffer stored_, filtered_;
};

}  // namespace glreel::format
