// Reads a text line by line, and a line word by word, and knows the place of each mistake.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "format/output_file.h"
#include "format/text_decoder.h"

namespace glreel::format::text {

// "FILE, line 3, column 17: what is wrong".
class TextError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Whatever takes something also skips the blanks after it.
class Scanner {
 public:
  explicit Scanner(const std::string& path);

  // Moves to the next line that has more than blanks and a comment. False at the end.
  bool next_line();

  // Whether only a comment remains in the line.
  [[nodiscard]] bool at_end() const;
  [[nodiscard]] std::string_view rest() const { return line_.substr(at_); }
  [[nodiscard]] std::size_t position() const { return at_; }
  [[nodiscard]] bool sees(char letter) const { return rest().starts_with(letter); }
  void go_back(std::size_t position) { at_ = position; }

  bool take(char letter);
  bool take_word(std::string_view word);
  void expect(char letter);
  // Letters, digits and underscores. Empty if there are none.
  std::string_view word();
  // The same, with the signs and points that a number may have.
  std::string_view number_word();
  std::string quoted();

  [[noreturn]] void fail(const std::string& problem) const { fail_at(at_, problem); }
  [[noreturn]] void fail_at(std::size_t position, const std::string& problem) const;
  // "expected WHAT, but found ...".
  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  bool read_line();
  std::string_view advance(std::size_t size);
  char escape();

  File file_;
  TextDecoder decoder_;
  std::string text_;
  std::size_t next_line_ = 0;  // In `text_`.
  bool has_read_all_ = false;

  std::string_view line_;
  std::uint64_t line_number_ = 0;
  std::size_t at_ = 0;
};

// `text` in quotes, and cut short if it is long, for a message.
std::string cited(std::string_view text);

}  // namespace glreel::format::text
