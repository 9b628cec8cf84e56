#include "format/blob_cache.h"

#include <algorithm>
#include <utility>

namespace glreel::format {
namespace {

constexpr std::size_t loaded_bytes_budget = std::size_t{20} << 20;
constexpr std::size_t max_gathered_bytes = std::size_t{8} << 20;
constexpr std::size_t max_loaded_chunks = 64;
constexpr std::uint64_t max_bytes_in_call = std::uint64_t{4} * max_blob_size;

std::unique_ptr<std::byte[]> copy_of(Bytes bytes) {
  auto copy = std::make_unique_for_overwrite<std::byte[]>(bytes.size());
  std::ranges::copy(bytes, copy.get());
  return copy;
}

}  // namespace

const std::byte* BlobCache::fetch(std::uint64_t position, std::size_t size, bool is_bulk) {
  if (is_bulk && !loads_bulk_) return nullptr;
  bytes_in_call_ += size + 1;
  if (bytes_in_call_ > max_bytes_in_call) {
    throw_damaged(loader_.file(), call_offset_, "a call claims more than 4 GiB of data");
  }
  if (size >= large_blob_size) return load(position, size, true);
  Copy& copy = recent_.use({position, size}, size);
  if (copy.bytes == nullptr) copy.bytes = copy_of({load(position, size, false), size});
  if (gathers_ && copy.gathering != gathering_) add_to_gathered({position, size}, copy);
  return copy.bytes.get();
}

void BlobCache::gather() {
  gathers_ = true;
  ++gathering_;
  gathered_.clear();
}

void BlobCache::add_to_gathered(Place place, Copy& copy) {
  copy.gathering = gathering_;
  const Bytes heading = std::as_bytes(std::span(&place, 1));
  gathered_.insert(gathered_.end(), heading.begin(), heading.end());
  gathered_.insert(gathered_.end(), copy.bytes.get(), copy.bytes.get() + place.size);
  gathers_ = gathered_.size() < max_gathered_bytes;
}

std::vector<std::byte> BlobCache::take_gathered() {
  gathers_ = false;
  return std::exchange(gathered_, {});
}

void BlobCache::preload(Bytes gathered) {
  for (ByteReader in(gathered); !in.at_end();) {
    const auto place = in.fixed<Place>();
    const Bytes bytes = in.bytes(place.size);
    if (in.failed()) return;
    Copy& copy = recent_.use(place, place.size);
    if (copy.bytes == nullptr) copy.bytes = copy_of(bytes);
  }
}

const Chunk& BlobCache::find_chunk(std::uint64_t position, std::size_t size) const {
  const auto after = std::ranges::upper_bound(
      chunks_, position, {}, [](const Chunk& chunk) { return chunk.header.position; });
  if (after != chunks_.begin()) {
    const Chunk& chunk = after[-1];
    const std::uint64_t start = position - chunk.header.position;
    if (chunk.offset < call_offset_ && start <= chunk.header.raw_size &&
        size <= chunk.header.raw_size - start)
      return chunk;
  }
  throw_damaged(loader_.file(), call_offset_, "a call refers to data that the trace does not hold");
}

const std::byte* BlobCache::load(std::uint64_t position, std::size_t size, bool keep_for_call) {
  const Chunk& chunk = find_chunk(position, size);
  const auto found = std::ranges::find(loaded_, &chunk, &Loaded::chunk);
  if (found != loaded_.end()) {
    loaded_.splice(loaded_.begin(), loaded_, found);
  } else {
    Loaded fresh = {&chunk};
    std::size_t bytes = chunk.header.raw_size, count = 0;
    for (auto each = loaded_.begin(); each != loaded_.end();) {
      bytes += each->chunk->header.raw_size;
      const bool stays =
          each->is_in_use || (bytes <= loaded_bytes_budget && ++count < max_loaded_chunks);
      if (!stays) fresh.content = std::move(each->content);
      each = stays ? std::next(each) : loaded_.erase(each);
    }
    loader_.load(chunk, fresh.content);
    loaded_.push_front(std::move(fresh));
  }
  loaded_.front().is_in_use |= keep_for_call;
  return loaded_.front().content.bytes().data() + (position - chunk.header.position);
}

void BlobCache::release() {
  if (bytes_in_call_ >= large_blob_size) {
    for (Loaded& each : loaded_) each.is_in_use = false;
  }
  bytes_in_call_ = 0;
  recent_.age();
}

}  // namespace glreel::format
