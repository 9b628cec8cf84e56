// The work behind Reader: walks the calls of a trace file as it is, without recovering anything.
#pragma once

#include <optional>

#include "format/blob_cache.h"
#include "format/catalog.h"
#include "format/reader.h"
#include "format/signatures.h"

namespace glreel::format {

class CallStream {
 public:
  // Ignores what follows the first `size` bytes.
  explicit CallStream(const std::string& path, std::optional<std::uint64_t> size = std::nullopt);

  [[nodiscard]] const File& file() const { return file_; }
  [[nodiscard]] const Catalog& catalog() const { return catalog_; }
  BlobCache& blobs() { return blobs_; }
  Summary& summary() { return summary_; }
  [[nodiscard]] FrameNumber frame() const { return FrameNumber{call_frame_}; }

  const Call* next();
  void seek(CallNumber call);
  void seek(FrameNumber frame);
  void load_blobs(bool load) { blobs_.load_bulk(loads_blobs_ = load); }
  void verify();

 private:
  // Between two records of the current chunk.
  struct Cursor {
    ByteReader records;
    std::uint64_t number = 0, frame = 0;
    std::uint32_t thread = 0, calls_in_chunk = 0;
  };

  void read_descriptions();
  void read_description(const Chunk& chunk);
  void count_calls();
  void summarize();

  void restart_at(std::size_t chunk);
  bool enter_next_chunk();
  bool read_call();
  bool read_control(std::uint16_t code);
  [[nodiscard]] bool is_cut(const Chunk& chunk) const;
  template <typename Reached>
  void skip_until(Reached reached);

  File file_;
  ChunkLoader loader_;
  Catalog catalog_;
  Signatures signatures_;
  Summary summary_;
  BlobCache blobs_;
  bool loads_blobs_ = true;

  std::vector<Chunk> call_chunks_;
  std::size_t next_chunk_ = 0;
  const Chunk* chunk_ = nullptr;
  Buffer content_;
  Cursor cursor_;

  CallDecoder decoder_;
  Call call_;
  std::uint16_t call_code_ = 0;
  std::uint64_t call_frame_ = 0;
};

}  // namespace glreel::format
