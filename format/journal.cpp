#include "format/journal.h"

#include <sys/mman.h>

namespace glreel::format {

JournalMapping::~JournalMapping() {
  if (base_ != nullptr) munmap(base_, size());
}

bool JournalMapping::map(int descriptor, std::uint32_t capacity) {
  capacity_ = capacity;
  constexpr int access = PROT_READ | PROT_WRITE;
  void* whole = mmap(nullptr, size(), access, MAP_SHARED, descriptor, 0);
  if (whole == MAP_FAILED) return false;
  base_ = static_cast<std::byte*>(whole);
  void* again = mmap(base_ + spill_offset(), capacity, access, MAP_SHARED | MAP_FIXED, descriptor,
                     journal_ring_offset);
  return again != MAP_FAILED && madvise(base_, size(), MADV_DONTFORK) == 0;
}

}  // namespace glreel::format
