#include "cli/heap.h"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdlib>

namespace glreel::cli {

void prefer_huge_pages() {
  constexpr int reserved = 512 << 20, usual_padding = 128 << 10, largest_in_heap = 32 << 20;
  // The reserve is only addresses until it is used, but a limit would count it.
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
  }
  mallopt(M_MMAP_THRESHOLD, largest_in_heap);
  mallopt(M_TRIM_THRESHOLD, 2 * reserved);
  mallopt(M_TOP_PAD, reserved);
  auto* const start = static_cast<char*>(sbrk(0));
  void* const volatile grows_the_heap = std::malloc(largest_in_heap / 2);
  madvise(start, static_cast<char*>(sbrk(0)) - start, MADV_HUGEPAGE);
  std::free(grows_the_heap);
  mallopt(M_TOP_PAD, usual_padding);
}

void share_heap_among_threads() { mallopt(M_ARENA_MAX, 1); }

}  // namespace glreel::cli
