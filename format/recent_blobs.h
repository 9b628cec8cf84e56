// The blobs that were used lately, in bounded memory.
//
// The writer refers back only to small blobs that are in its set, and the reader keeps a set by the
// same rule. So a reader that goes from call to call finds each of them in memory, however far back
// in the file it lies.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace glreel::format {

// A blob of this size or more starts a chunk, and is in no such set.
inline constexpr std::size_t large_blob_size = std::size_t{256} << 10;

template <typename Key, typename Item, typename Hash>
class RecentBlobs {
 public:
  // The item of `key`, which is value-initialized if it is new. It stays in its place until the
  // next use(), and lives at least until age().
  Item& use(const Key& key, std::size_t size) {
    Slot* slot = &young_.find(key);
    if (slot->is_used) return slot->item;
    if (young_.make_room()) slot = &young_.find(key);
    young_bytes_ += size + item_overhead;
    Slot& older = old_.find(key);
    *slot = {key, older.is_used ? std::move(older.item) : Item{}, true};
    return slot->item;
  }

  // Call this between calls. It forgets what has not been used for a whole generation.
  void age() {
    if (young_bytes_ < generation_bytes) return;
    old_ = std::exchange(young_, {});
    young_bytes_ = 0;
  }

 private:
  static constexpr std::size_t generation_bytes = std::size_t{32} << 20;
  static constexpr std::size_t item_overhead = 96;

  struct Slot {
    Key key{};
    Item item{};
    bool is_used = false;
  };

  // Open addressing: each draw looks up several blobs, and a node would cost another cache miss.
  class Generation {
   public:
    // The slot that has the key, or the free one where it belongs.
    Slot& find(const Key& key) {
      std::size_t index = Hash()(key) * std::uint64_t{0x9E3779B97F4A7C15} >> (64 - bits_);
      while (slots_[index].is_used && !(slots_[index].key == key))
        index = (index + 1) & ((std::size_t{1} << bits_) - 1);
      return slots_[index];
    }

    // For one more key. True if the slots have moved.
    bool make_room() {
      if (2 * ++count_ <= slots_.size()) return false;
      for (Slot& slot : std::exchange(slots_, std::vector<Slot>(std::size_t{1} << ++bits_))) {
        if (slot.is_used) find(slot.key) = std::move(slot);
      }
      return true;
    }

   private:
    int bits_ = 6;
    std::vector<Slot> slots_ = std::vector<Slot>(std::size_t{1} << bits_);
    std::size_t count_ = 0;
  };

  Generation young_, old_;
  std::size_t young_bytes_ = 0;
};

}  // namespace glreel::format
