// Parses the values of the text form: numbers, names, lists, strings and blobs.
#pragma once

#include <deque>

#include "format/api.h"
#include "format/text/blob_files.h"
#include "format/text/scanner.h"

namespace glreel::format::text {

class ValueParser {
 public:
  ValueParser(Scanner& in, const std::string& text_path) : in_(in), blobs_(text_path) {}

  Value parse(const Parameter& parameter);
  std::uint64_t parse_unsigned(std::uint64_t most);

  // Ends the life of the data of all values so far.
  void release_data();

 private:
  Value parse_scalar(Type type);
  template <typename Float>
  Value parse_float();
  std::uint64_t parse_integer(std::int64_t least, std::uint64_t most);
  std::uint64_t parse_term(std::int64_t least, std::uint64_t most);
  void parse_element(const Parameter& parameter, std::vector<std::byte>& out);
  void parse_list(const Parameter& parameter, std::vector<std::byte>& out);
  void parse_hex(std::vector<std::byte>& out);
  void parse_file(std::vector<std::byte>& out);
  std::uint64_t parse_skip();

  Scanner& in_;
  BlobLoader blobs_;
  std::deque<std::vector<std::byte>> data_;
  std::uint64_t data_size_ = 0;
};

}  // namespace glreel::format::text
