// The words of the exact text form that both its writer and its parser need. See docs/text.md.
#pragma once

#include <string_view>

namespace glreel::format::text {

// Each follows a call as a comment of its own.
inline constexpr std::string_view fake_mark = "fake";
inline constexpr std::string_view unfinished_mark = "unfinished";
inline constexpr std::string_view frame_mark = "end of frame";

// In the order of Type and of Kind.
inline constexpr std::string_view type_words[] = {
    "none",   "int8",   "uint8",   "int16",   "uint16",  "int32",     "uint32",   "int64",
    "uint64", "intptr", "float32", "float64", "boolean", "enumerant", "bitfield", "character"};
inline constexpr std::string_view kind_words[] = {"scalar", "address", "array",     "image",
                                                  "string", "strings", "addresses", "literal"};

inline constexpr std::size_t max_line_size = std::size_t{256} << 20;

constexpr bool is_word_letter(char letter) {
  return letter == '_' || (letter >= '0' && letter <= '9') ||
         ((letter | ' ') >= 'a' && (letter | ' ') <= 'z');
}

}  // namespace glreel::format::text
