// Text as people save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and with any
// system's line ends. It all becomes UTF-8 whose lines end in '\n'.
#pragma once

#include <string>
#include <string_view>

namespace glreel::format {

// For text that arrives in pieces. Bytes of other 8-bit encodings pass unchanged, and a broken
// UTF-16 or UTF-32 character becomes U+FFFD.
class TextDecoder {
 public:
  // Adds the decoded `piece` to `out`. An empty piece marks the end.
  void decode(std::string_view piece, std::string& out);

 private:
  void detect_encoding();
  void decode_wide(bool is_last, std::string& out);
  [[nodiscard]] char32_t unit_at(std::size_t offset) const;

  std::string waiting_;
  std::size_t unit_size_ = 0;  // 0 until it is known.
  bool is_big_endian_ = false;
  bool follows_return_ = false;
};

std::string decode_text(std::string_view bytes);

}  // namespace glreel::format
