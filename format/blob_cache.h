// Finds the data that calls refer to, and keeps what is likely to be needed again.
#pragma once

#include <list>
#include <memory>
#include <vector>

#include "format/call_codec.h"
#include "format/chunk.h"
#include "format/recent_blobs.h"

namespace glreel::format {

class BlobCache final : public BlobSource {
 public:
  explicit BlobCache(ChunkLoader& loader) : loader_(loader) {}

  // In the file's order.
  void add_chunk(const Chunk& chunk) { chunks_.push_back(chunk); }
  void load_bulk(bool load) { loads_bulk_ = load; }

  // Ends the life of all that was fetched. The next call may use data from before `file_offset`.
  void start_call(std::uint64_t file_offset) {
    call_offset_ = file_offset;
    if (bytes_in_call_ != 0) release();
  }

  // Throws TraceError.
  const std::byte* fetch(std::uint64_t position, std::size_t size, bool is_bulk) override;

  // As Reader's functions of like names.
  void gather();
  std::vector<std::byte> take_gathered();
  void preload(Bytes gathered);

 private:
  struct Place {
    std::uint64_t position;
    std::size_t size;
    bool operator==(const Place&) const = default;
  };
  struct PlaceHash {
    std::size_t operator()(const Place& place) const noexcept {
      return place.position + (place.size << 20);
    }
  };
  struct Copy {
    std::unique_ptr<std::byte[]> bytes;
    std::uint64_t gathering = 0;  // The latest that has it.
  };
  struct Loaded {
    const Chunk* chunk = nullptr;
    Buffer content;
    bool is_in_use = false;  // The current call points into it.
  };

  [[nodiscard]] const Chunk& find_chunk(std::uint64_t position, std::size_t size) const;
  const std::byte* load(std::uint64_t position, std::size_t size, bool keep_for_call);
  void release();
  void add_to_gathered(Place place, Copy& copy);

  ChunkLoader& loader_;
  std::vector<Chunk> chunks_;
  RecentBlobs<Place, Copy, PlaceHash> recent_;
  std::list<Loaded> loaded_;  // The most recently used comes first.
  std::uint64_t call_offset_ = 0;
  std::uint64_t bytes_in_call_ = 0;
  bool loads_bulk_ = true;
  bool gathers_ = false;
  std::uint64_t gathering_ = 0;      // Counts them.
  std::vector<std::byte> gathered_;  // For each blob, its Place and its bytes.
};

}  // namespace glreel::format
