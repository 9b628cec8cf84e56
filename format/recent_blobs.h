// The blobs that were used lately, in bounded memory.
//
// The writer refers back only to small blobs that are in its set, and the reader keeps a set by the
// same rule. So a reader that goes from call to call finds each of them in memory, however far back
// in the file it lies.
#pragma once

#include <cstddef>
#include <unordered_map>

namespace glreel::format {

// A blob of this size or more has a chunk to itself, and is in no such set.
inline constexpr std::size_t large_blob_size = std::size_t{256} << 10;

template <typename Key, typename Item, typename Hash>
class RecentBlobs {
 public:
  // The item of `key`, which is value-initialized if it is new. It lasts until age() is called.
  Item& use(const Key& key, std::size_t size) {
    if (const auto found = young_.find(key); found != young_.end()) return found->second;
    young_bytes_ += size + item_overhead;
    if (auto node = old_.extract(key)) return young_.insert(std::move(node)).position->second;
    return young_[key];
  }

  // Call this between calls. It forgets what has not been used for a whole generation.
  void age() {
    if (young_bytes_ < generation_bytes) return;
    old_.swap(young_);
    young_.clear();
    young_bytes_ = 0;
  }

 private:
  static constexpr std::size_t generation_bytes = std::size_t{16} << 20;
  static constexpr std::size_t item_overhead = 96;

  std::unordered_map<Key, Item, Hash> young_, old_;
  std::size_t young_bytes_ = 0;
};

}  // namespace glreel::format
