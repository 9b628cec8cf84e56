// The numbers of apitrace's file format, and the limits that glreel puts on a file in it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace glreel::format::apitrace {

inline constexpr std::string_view snappy_magic = "at";
inline constexpr std::uint64_t newest_version = 6;

enum class Step : std::uint8_t { enter, leave };
enum class Detail : std::uint8_t { end, argument, result, thread, backtrace, flags };
inline constexpr std::uint64_t fake_flag = 1;

enum class Tag : std::uint8_t {
  null,
  no,
  yes,
  negative,
  positive,
  float32,
  float64,
  string,
  blob,
  enumerant,
  bitmask,
  array,
  structure,
  pointer,
  twofold,  // A value for people, then the same for programs.
  wide_string,
};

inline constexpr std::size_t max_snappy_chunk_size = std::size_t{64} << 20;
inline constexpr std::size_t max_call_data = std::size_t{1} << 30;
inline constexpr std::size_t max_call_values = std::size_t{1} << 22;
inline constexpr int max_nesting = 32;
inline constexpr std::size_t max_signature_names = std::size_t{1} << 16;
inline constexpr std::size_t max_header_text = std::size_t{1} << 16;  // A name or a property.
inline constexpr std::size_t max_signature_memory = std::size_t{64} << 20;

}  // namespace glreel::format::apitrace
