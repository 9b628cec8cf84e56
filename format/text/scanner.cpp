#include "format/text/scanner.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <system_error>
#include <utility>

#include "format/text/words.h"
#include "format/text_writing.h"

namespace glreel::format::text {
namespace {

// Also what editors and web pages slip in: a no-break space, a zero-width space, a byte-order mark,
// and DOS's end of file.
std::size_t blank_size(std::string_view text) {
  if (text.empty() || (text[0] > ' ' && text[0] <= '~')) return 0;
  for (const std::string_view blank :
       {" ", "\t", "\f", "\x1A", "\xC2\xA0", "\xE2\x80\x8B", "\xEF\xBB\xBF"}) {
    if (text.starts_with(blank)) return blank.size();
  }
  return 0;
}

template <typename Belongs>
std::size_t run_size(std::string_view text, Belongs belongs) {
  return std::ranges::find_if_not(text, belongs) - text.begin();
}

}  // namespace

std::string cited(std::string_view text) {
  constexpr std::size_t longest = 48;
  std::string out = "'";
  append_escaped(out, text.substr(0, longest), false);
  return out + (text.size() > longest ? "...'" : "'");
}

Scanner::Scanner(const std::string& path) : file_(path, O_RDONLY) {}

bool Scanner::read_line() {
  ++line_number_;
  line_ = {};
  at_ = 0;
  std::size_t end = text_.find('\n', next_line_);
  while (end == std::string::npos && !has_read_all_) {
    text_.erase(0, std::exchange(next_line_, 0));
    if (text_.size() > max_line_size) fail("the line is longer than 256 MiB");
    std::array<char, 1 << 16> piece;
    const ssize_t count = read(file_.descriptor(), piece.data(), piece.size());
    if (count < 0 && errno == EINTR) continue;
    if (count < 0)
      throw std::system_error(errno, std::generic_category(), "cannot read " + file_.path());
    const std::size_t searched = text_.size();
    decoder_.decode({piece.data(), static_cast<std::size_t>(count)}, text_);
    has_read_all_ = count == 0;
    end = text_.find('\n', searched);
  }
  if (next_line_ >= text_.size()) return false;
  end = std::min(end, text_.size());
  line_ = std::string_view(text_).substr(next_line_, end - next_line_);
  next_line_ = end + 1;
  advance(0);
  return true;
}

bool Scanner::next_line() {
  while (read_line()) {
    if (!at_end()) return true;
  }
  return false;
}

std::string_view Scanner::advance(std::size_t size) {
  const std::string_view taken = line_.substr(at_, size);
  at_ += size;
  while (const std::size_t blank = blank_size(rest())) at_ += blank;
  return taken;
}

bool Scanner::at_end() const { return rest().empty() || sees('#') || rest().starts_with("//"); }

bool Scanner::take(char letter) { return sees(letter) && !advance(1).empty(); }

bool Scanner::take_word(std::string_view wanted) {
  if (!rest().starts_with(wanted) || run_size(rest(), is_word_letter) != wanted.size())
    return false;
  advance(wanted.size());
  return true;
}

void Scanner::expect(char letter) {
  if (!take(letter)) fail_expecting(cited({&letter, 1}));
}

std::string_view Scanner::word() { return advance(run_size(rest(), is_word_letter)); }

std::string_view Scanner::number_word() {
  return advance(run_size(rest(), [](char letter) {
    return is_word_letter(letter) || letter == '.' || letter == '-' || letter == '+';
  }));
}

char Scanner::escape() {
  constexpr std::string_view letters = "ntr\\\"", meanings = "\n\t\r\\\"";
  const std::string_view after = rest().substr(1);
  if (const std::size_t found = letters.find(after.substr(0, 1));
      !after.empty() && found != letters.npos) {
    at_ += 2;
    return meanings[found];
  }
  unsigned char code = 0;
  if (after.size() < 3 || after[0] != 'x' ||
      std::from_chars(after.data() + 1, after.data() + 3, code, 16).ptr != after.data() + 3)
    fail(R"(expected \n, \t, \r, \\, \" or \x and two hexadecimal digits)");
  at_ += 4;
  return static_cast<char>(code);
}

std::string Scanner::quoted() {
  const std::size_t start = at_;
  if (!sees('"')) fail_expecting("a string in plain double quotes");
  std::string text;
  for (++at_; !take('"'); text += sees('\\') ? escape() : line_[at_++]) {
    if (rest().empty()) fail_at(start, "the string does not end in this line");
  }
  return text;
}

void Scanner::fail_at(std::size_t position, const std::string& problem) const {
  const auto starts_character = [](char byte) { return (byte & 0xC0) != 0x80; };
  const auto column = std::ranges::count_if(line_.substr(0, position), starts_character) + 1;
  throw TextError(file_.path() + ", line " + std::to_string(line_number_) + ", column " +
                  std::to_string(column) + ": " + problem);
}

void Scanner::fail_expecting(std::string_view what) const {
  const std::string_view next = rest().substr(0, rest().find_first_of(" ,()", 1));
  fail("expected " + std::string(what) + ", but " +
       (at_end() ? "the line ends" : "found " + cited(next)));
}

}  // namespace glreel::format::text
