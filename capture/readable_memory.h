// Whether the program's memory can be read. GL never touches the data of a call that it rejects, or
// an enabled array that the draw does not use, so programs get away with bad pointers there.
#pragma once

#include <array>
#include <cstdint>

namespace glreel::capture {

// Asks the kernel. True if it will not say.
bool is_readable(std::uint64_t address, std::uint64_t size);

// The same, but it remembers good pages, since most calls read the same few.
class ReadablePages {
 public:
  bool contain(std::uint64_t address, std::uint64_t size);
  void forget() { pages_.fill(0); }

 private:
  std::array<std::uint64_t, 512> pages_{};
};

}  // namespace glreel::capture
