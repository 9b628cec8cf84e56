// The files of one trace's checkpoints. Each holds a snapshot, and those of its images, buffers and
// display lists that no earlier file holds; for the others it refers to the earlier files.
#pragma once

#include <compare>
#include <optional>
#include <string>
#include <unordered_map>

#include "replay/snapshot.h"

namespace glreel::replay {

enum class CheckpointKind : std::uint8_t {
  state,   // It is right in all but the framebuffers' contents.
  pixels,  // It is right in all.
  blobs    // No checkpoint, but what goes beside one with pixels.
};

// All that a file's name tells.
struct CheckpointName {
  CallNumber call{};
  FrameNumber frame{};
  CheckpointKind kind{};

  auto operator<=>(const CheckpointName&) const = default;
  [[nodiscard]] std::string text() const;
  static std::optional<CheckpointName> parse(const std::string& text);
};

// Where a compressed shared value lies.
struct StoredPart {
  CheckpointName file;
  std::uint64_t offset = 0, stored_size = 0, size = 0;
};

class CheckpointFiles {
 public:
  // Files that were written with another `key` count as damaged.
  CheckpointFiles(std::string folder, std::uint64_t key) : folder_(std::move(folder)), key_(key) {}

  // Returns the file's size. Keep the snapshot until the next one is written: a shared value at the
  // same address is then known to be unchanged.
  std::uint64_t write(const CheckpointName& name, const Snapshot& snapshot);
  // Throws std::runtime_error if this file, or what it needs of another, is missing or damaged.
  Snapshot read(const CheckpointName& name);

  // Beside a checkpoint: the blobs of the trace that the calls after it use. Otherwise as above.
  [[nodiscard]] std::uint64_t write_blobs(const CheckpointName& name,
                                          std::span<const std::byte> blobs) const;
  [[nodiscard]] std::vector<std::byte> read_blobs(const CheckpointName& name) const;

  // By the hash of the content.
  using Parts = std::unordered_map<std::uint64_t, StoredPart>;
  using HashesByAddress = std::unordered_map<const void*, std::uint64_t>;

 private:
  std::string folder_;
  std::uint64_t key_;
  // Of the latest file that was written or read.
  Parts parts_;
  HashesByAddress hashes_;
};

}  // namespace glreel::replay
