// Amounts of memory as people write them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace glreel::cli {

// The bytes in "4096", "64M", "512 kB" or "1.5GiB". K, M, G and T are powers of 1024 however they
// are spelled, as texture memory has always been counted. Throws if `text` is not a size.
std::uint64_t parse_size(std::string_view text);

// Such as "12 B" or "1.5 MiB".
std::string size_text(std::uint64_t bytes);

}  // namespace glreel::cli
