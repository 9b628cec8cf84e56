#include "capture/readable_memory.h"

#include <sys/uio.h>
#include <unistd.h>

#include <cerrno>

#include "format/call_codec.h"

namespace glreel::capture {
namespace {

bool is_plausible(std::uint64_t address, std::uint64_t size) {
  return address >= page_size && size <= format::max_blob_size && address <= UINTPTR_MAX - size;
}

}  // namespace

bool is_readable(std::uint64_t address, std::uint64_t size) {
  if (size == 0) return true;
  if (!is_plausible(address, size)) return false;
  constexpr std::size_t batch = 128;
  std::array<iovec, batch> pages;
  std::array<char, batch> bytes;
  const std::uint64_t last = (address + size - 1) / page_size;
  for (std::uint64_t page = address / page_size; page <= last;) {
    std::size_t count = 0;
    while (count < batch && page <= last)
      pages[count++] = {reinterpret_cast<void*>(page++ * page_size), 1};
    const iovec into = {bytes.data(), count};
    const ssize_t read = process_vm_readv(gettid(), &into, 1, pages.data(), count, 0);
    if (read != static_cast<ssize_t>(count)) return read < 0 && errno != EFAULT;
  }
  return true;
}

bool ReadablePages::contain(std::uint64_t address, std::uint64_t size) {
  if (size == 0 || !is_plausible(address, size)) return size == 0;
  const std::uint64_t first = address / page_size, last = (address + size - 1) / page_size;
  std::uint64_t page = first;
  while (page <= last && is_known(page)) ++page;
  if (page > last) return true;
  if (!is_readable(address, size)) return false;
  for (page = first; page <= last; ++page) pages_[page % pages_.size()] = page;
  return true;
}

}  // namespace glreel::capture
