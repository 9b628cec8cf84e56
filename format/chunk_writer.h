// Gathers calls and their data into chunks, and appends those to a file. After each flush() the
// file is a valid, cut-off trace of all the calls so far.
#pragma once

#include <map>
#include <unordered_map>

#include "format/call_codec.h"
#include "format/catalog.h"
#include "format/prediction.h"
#include "format/reader.h"
#include "format/recent_blobs.h"

namespace glreel::format {

class ChunkWriter final : private BlobSink {
 public:
  // Starts a trace in an empty file.
  ChunkWriter(File& file, const Properties& properties);
  // Goes on with a trace that this build began. The file ends where the catalog does.
  ChunkWriter(File& file, Catalog written);

  void write_properties(const Properties& properties);
  void write(const Call& call);

  // Takes the plain records at the start of `records`, as many as
  // suit the chunk, and returns their size. They are copied without being decoded.
  std::size_t write_plain(Bytes records, std::uint32_t thread);

  // Trades size for speed, while a program makes calls faster than they can be packed.
  void set_hurry(bool hurry) { is_hurried_ = hurry; }

  [[nodiscard]] bool is_full() const { return used_ >= chunk_target_; }
  void flush();
  void finish();

  [[nodiscard]] const Catalog& catalog() const { return catalog_; }

 private:
  struct Digest {
    std::uint64_t low, high;
    bool operator==(const Digest&) const = default;
  };
  struct DigestHash {
    std::size_t operator()(const Digest& digest) const noexcept { return digest.low; }
  };

  std::uint64_t store(Bytes bytes) override;
  std::uint64_t store_new(Bytes bytes);
  void flush_data();

  std::uint16_t code_of(const Call& call);
  void start_records(std::uint64_t number, std::uint32_t thread, std::uint64_t size);
  void count_calls(std::uint32_t count);
  void write_new_functions();
  Chunk write_chunk(ChunkHeader header, Bytes content, int level,
                    std::span<const std::size_t> breaks = {});

  File& file_;
  Catalog catalog_;
  ChunkPacker packer_;
  bool is_hurried_ = false;

  ChunkHeader header_;  // Of the calls that are being gathered.
  std::vector<std::byte> records_;
  std::size_t used_ = 0;
  std::size_t chunk_target_;
  std::uint32_t thread_ = 0;

  std::vector<PlainShape> plain_shapes_;  // By function.
  std::vector<bool> is_defined_;
  std::map<std::string, std::uint16_t> foreign_codes_;  // By encoded signature.
  std::vector<std::byte> new_functions_;

  std::vector<std::byte> data_;
  Filtered filtered_;
  std::vector<BlobOutline> outlines_;  // Of the blobs in `data_`.
  const Call* call_ = nullptr;         // The one being encoded.
  std::uint64_t data_start_;
  RecentBlobs<Digest, std::optional<std::uint64_t>, DigestHash> recent_blobs_;
  std::unordered_map<Digest, std::uint64_t, DigestHash> lasting_blobs_;
};

}  // namespace glreel::format
