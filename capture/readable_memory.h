// Whether the program's memory can be read. GL never touches the data of a call that it rejects, or
// an enabled array that the draw does not use, so programs get away with bad pointers there.
#pragma once

#include <array>
#include <cstdint>

namespace glreel::capture {

inline constexpr std::uint64_t page_size = 4096;  // Or a part of a larger page.

// Asks the kernel. True if it will not say.
bool is_readable(std::uint64_t address, std::uint64_t size);

// The same, but it remembers good pages, since most calls read the same few.
class ReadablePages {
 public:
  bool contain(std::uint64_t address, std::uint64_t size);
  // Without asking the kernel, for data that is no longer than a page.
  [[nodiscard]] bool are_known(std::uint64_t address, std::uint64_t size) const {
    return is_known(address / page_size) && is_known((address + size - 1) / page_size);
  }
  void forget() { pages_.fill(0); }

 private:
  [[nodiscard]] bool is_known(std::uint64_t page) const {
    return page != 0 && pages_[page % pages_.size()] == page;
  }

  std::array<std::uint64_t, 512> pages_{};
};

}  // namespace glreel::capture
