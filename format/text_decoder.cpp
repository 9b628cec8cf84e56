#include "format/text_decoder.h"

#include <utility>

namespace glreel::format {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement_character = 0xFFFD;

void append_utf8(std::string& out, char32_t code) {
  if ((code >= 0xD800 && code < 0xE000) || code > 0x10FFFF) code = replacement_character;
  const int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr char32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
  out += static_cast<char>(leads[trailing] | code >> 6 * trailing);
  for (int i = trailing - 1; i >= 0; --i) out += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

}  // namespace

// Without a mark, the zero bytes of a first character in ASCII give the encoding away.
void TextDecoder::detect_encoding() {
  struct Mark {
    std::string_view bytes;
    std::size_t unit_size;
    bool is_big_endian;
  };
  constexpr Mark marks[] = {{"\xEF\xBB\xBF", 1, false},
                            {"\xFF\xFE\0\0"sv, 4, false},
                            {"\0\0\xFE\xFF"sv, 4, true},
                            {"\xFF\xFE", 2, false},
                            {"\xFE\xFF", 2, true}};
  for (const Mark& mark : marks) {
    if (!waiting_.starts_with(mark.bytes)) continue;
    waiting_.erase(0, mark.bytes.size());
    unit_size_ = mark.unit_size;
    is_big_endian_ = mark.is_big_endian;
    return;
  }
  const bool is_wide = waiting_.size() >= 2 && (waiting_[0] == 0) != (waiting_[1] == 0);
  unit_size_ = is_wide ? 2 : 1;
  is_big_endian_ = is_wide && waiting_[0] == 0;
}

char32_t TextDecoder::unit_at(std::size_t offset) const {
  char32_t unit = 0;
  for (std::size_t i = 0; i < unit_size_; ++i) {
    const std::size_t place = is_big_endian_ ? i : unit_size_ - 1 - i;
    unit = unit << 8 | static_cast<unsigned char>(waiting_[offset + place]);
  }
  return unit;
}

void TextDecoder::decode_wide(bool is_last, std::string& out) {
  const std::size_t needed = is_last ? unit_size_ : 4;
  std::size_t at = 0;
  for (; at + needed <= waiting_.size(); at += unit_size_) {
    char32_t code = unit_at(at);
    if (unit_size_ == 2 && code >> 10 == 0x36 && at + 4 <= waiting_.size() &&
        unit_at(at + 2) >> 10 == 0x37) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(at) & 0x3FF));
    }
    append_utf8(out, code);
  }
  waiting_.erase(0, at);
  if (is_last && !std::exchange(waiting_, {}).empty()) append_utf8(out, replacement_character);
}

void TextDecoder::decode(std::string_view piece, std::string& out) {
  waiting_ += piece;
  if (unit_size_ == 0 && waiting_.size() < 4 && !piece.empty()) return;
  if (unit_size_ == 0) detect_encoding();
  std::size_t kept = out.size();
  unit_size_ == 1 ? void(out += std::exchange(waiting_, {})) : decode_wide(piece.empty(), out);
  for (std::size_t at = kept; at < out.size(); ++at) {
    const char letter = out[at];
    if (std::exchange(follows_return_, letter == '\r') && letter == '\n') continue;
    out[kept++] = letter == '\r' ? '\n' : letter;
  }
  out.resize(kept);
}

std::string decode_text(std::string_view bytes) {
  TextDecoder decoder;
  std::string text;
  decoder.decode(bytes, text);
  decoder.decode({}, text);
  return text;
}

}  // namespace glreel::format
