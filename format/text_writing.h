// The smallest pieces of the text form: numbers, strings and blobs. All come out as printable
// ASCII.
#pragma once

#include <array>
#include <charconv>
#include <cstdint>
#include <string>
#include <string_view>

namespace glreel::format {

// A float gets the fewest digits that read back as the same float.
template <typename T, typename... Base>
void append_number(std::string& out, T number, Base... base) {
  std::array<char, 32> digits;
  out.append(digits.data(),
             std::to_chars(digits.begin(), digits.end(), number, base...).ptr - digits.data());
}

inline void append_hex(std::string& out, std::uint64_t number) {
  append_number(out += "0x", number, 16);
}

inline void append_hex_byte(std::string& out, unsigned char byte) {
  append_number(byte < 16 ? out += '0' : out, byte, 16);
}

inline void append_escaped(std::string& out, std::string_view text, bool is_quoted) {
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    if (letter == '\n' || letter == '\t') {
      out += letter == '\n' ? "\\n" : "\\t";
    } else if (code < ' ' || code > '~') {
      append_hex_byte(out += "\\x", code);
    } else {
      if (is_quoted && (letter == '"' || letter == '\\')) out += '\\';
      out += letter;
    }
  }
}

inline void append_quoted(std::string& out, std::string_view text) {
  append_escaped(out += '"', text, true);
  out += '"';
}

inline void append_blob_size(std::string& out, std::size_t size) {
  append_number(out += "blob(", size);
  out += ')';
}

}  // namespace glreel::format
