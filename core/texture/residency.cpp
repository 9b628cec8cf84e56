#include "core/texture/residency.h"

#include <algorithm>

namespace glreel::texture {
namespace {

// From the most recently used on, since those are the likeliest.
template <typename Residents>
auto find_resident(Residents& residents, TextureKey key) {
  const auto found = std::ranges::find(residents.rbegin(), residents.rend(), key, &Resident::key);
  return found != residents.rend() ? found.base() - 1 : residents.end();
}

// Makes it the most recently used, and says whether it is resident.
bool touch_resident(std::vector<Resident>& residents, TextureKey key) {
  const auto found = find_resident(residents, key);
  if (found == residents.end()) return false;
  const Resident touched = *found;
  std::copy(found + 1, residents.end(), found);
  residents.back() = touched;
  return true;
}

// The start of the first gap of that size, which may be the open end after the last texture.
std::uint64_t first_gap(std::span<const Resident> residents, std::uint64_t bytes) {
  std::vector<Resident> by_offset(residents.begin(), residents.end());
  std::ranges::sort(by_offset, {}, &Resident::offset);
  std::uint64_t start = 0;
  for (const Resident& resident : by_offset) {
    if (resident.offset - start >= bytes) break;
    start = resident.offset + resident.bytes;
  }
  return start;
}

// Makes room for the textures of one draw. Those that are in memory are the last residents.
class DrawLoader {
 public:
  DrawLoader(TextureMemory& memory, MemoryClient& client, std::size_t pinned)
      : memory_(memory), client_(client), pinned_(pinned) {}

  [[nodiscard]] std::uint64_t next_budget() const { return next_budget_; }

  void load(const Demand& demand) {
    if (!could_fit(demand.bytes)) {
      return client_.moved({MoveKind::streamed, {demand.key, demand.bytes}});
    }
    std::optional<std::uint64_t> offset;
    while (!(offset = place(memory_.residents, memory_.used, demand.bytes))) evict_for(demand);
    memory_.residents.push_back({demand.key, demand.bytes, *offset});
    memory_.used += demand.bytes;
    ++pinned_;
    client_.moved({MoveKind::loaded, memory_.residents.back()});
  }

 private:
  // Every decision that depends on the budget is made here.
  bool is_within_budget(std::uint64_t end) {
    if (end <= memory_.settings.budget.value_or(no_budget)) return true;
    next_budget_ = std::min(next_budget_, end);
    return false;
  }

  // Where it can go beside those residents, which take `used` bytes.
  std::optional<std::uint64_t> place(std::span<const Resident> residents, std::uint64_t used,
                                     std::uint64_t bytes) {
    if (!is_within_budget(used + bytes)) return std::nullopt;
    if (!memory_.settings.contiguous) return 0;
    const std::uint64_t offset = first_gap(residents, bytes);
    return is_within_budget(offset + bytes) ? std::optional(offset) : std::nullopt;
  }

  // Once all that may be evicted is gone.
  bool could_fit(std::uint64_t bytes) {
    const auto pinned = std::span(memory_.residents).last(pinned_);
    std::uint64_t used = 0;
    for (const Resident& resident : pinned) used += resident.bytes;
    return place(pinned, used, bytes).has_value();
  }

  void evict_for(const Demand& demand) {
    std::vector<Resident>& residents = memory_.residents;
    auto victim = residents.begin();
    double least = std::numeric_limits<double>::infinity();
    for (auto each = residents.begin(); each != residents.end() - pinned_; ++each) {
      const double worth = client_.worth(each->key, each - residents.begin());
      if (worth >= least) continue;
      least = worth;
      victim = each;
    }
    const Move move{MoveKind::evicted, *victim, demand.key,
                    is_within_budget(memory_.used + demand.bytes)};
    memory_.used -= victim->bytes;
    residents.erase(victim);
    client_.moved(move);
  }

  TextureMemory& memory_;
  MemoryClient& client_;
  std::size_t pinned_;
  std::uint64_t next_budget_ = no_budget;
};

}  // namespace

bool TextureMemory::is_resident(TextureKey key) const {
  return !settings.budget || find_resident(residents, key) != residents.end();
}

std::uint64_t TextureMemory::use(std::span<const Demand> demands, MemoryClient& client) {
  std::size_t hits = 0;
  for (const Demand& demand : demands) hits += touch_resident(residents, demand.key) ? 1 : 0;
  if (hits == demands.size()) return no_budget;
  DrawLoader loader(*this, client, hits);
  // Touching the hits again leaves the draw's textures in the order that a repeat of it would.
  for (const Demand& demand : demands) {
    if (!touch_resident(residents, demand.key)) loader.load(demand);
  }
  return loader.next_budget();
}

void TextureMemory::release(TextureKey key, MoveKind why, MemoryClient& client) {
  const auto found = find_resident(residents, key);
  if (found == residents.end()) return;
  const Move move{why, *found};
  used -= found->bytes;
  residents.erase(found);
  client.moved(move);
}

}  // namespace glreel::texture
