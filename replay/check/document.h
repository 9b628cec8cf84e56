// JSON as people type it, with the place of every value for messages. It may be in UTF-8, UTF-16 or
// UTF-32, and may have a byte-order mark, comments, and commas before closing brackets.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace glreel::replay::checking {

// The message starts with "PATH:LINE:COLUMN: ".
class DocumentError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline constexpr std::size_t max_document_size = std::size_t{16} << 20;
inline constexpr std::size_t max_document_depth = 32;

// The accessors throw DocumentError if the value is of another kind.
struct Node {
  enum class Kind : std::uint8_t { null, boolean, number, string, array, object };
  struct Place {
    std::string_view path;
    std::size_t line = 1, column = 1;  // Columns count characters.
  };

  Kind kind = Kind::null;
  Place place, key_place;
  std::string key;   // Of the member that this is or lies in.
  std::string text;  // Of a string.
  double number = 0;
  std::vector<Node> children;

  [[nodiscard]] bool boolean() const;
  [[nodiscard]] double real(double least, double most) const;
  [[nodiscard]] std::uint64_t whole(std::uint64_t least, std::uint64_t most) const;
  // Never with a zero byte in it.
  [[nodiscard]] const std::string& string() const;
  [[nodiscard]] const std::vector<Node>& elements() const;
  [[nodiscard]] const std::vector<Node>& members() const;

  // Null if the object has no such member.
  [[nodiscard]] const Node* find(std::string_view name) const;
  [[nodiscard]] const Node& at(std::string_view name) const;
  // Names the first member that is none of these.
  void allow_only(const std::vector<std::string_view>& keys) const;

  [[noreturn]] void fail(std::string_view problem) const;
};

// The nodes refer to `path`, which must outlive them.
Node parse_document(std::string_view bytes, const std::string& path);
Node read_document(const std::string& path);

// With quotes, in ASCII.
std::string json_string(std::string_view text);
// With U+FFFD for what is not UTF-8.
std::string valid_utf8(std::string_view text);

}  // namespace glreel::replay::checking
