// A rendered picture, its hash and its PNG file.
#pragma once

#include <glreel/error.h>

#include <cstdint>
#include <string>
#include <vector>

namespace glreel {

struct Picture {
  int width = 0, height = 0;
  // Red, green and blue for each pixel. The top row is first, and rows have no padding.
  std::vector<std::uint8_t> rgb;
};

// Both throw if the picture is empty, or if `rgb` does not have its size.

// The 16 hexadecimal digits that `glreel replay --hash` prints.
[[nodiscard]] GLREEL_API std::string hash(const Picture& picture);
// The file appears whole or not at all.
GLREEL_API void write_png(const Picture& picture, const std::string& path);

}  // namespace glreel
