#include "format/text/value_parser.h"

#include <charconv>
#include <cmath>
#include <limits>

#include "format/call_codec.h"

namespace glreel::format::text {
namespace {

constexpr std::uint64_t max_data_of_call = std::uint64_t{4} << 30;

std::optional<std::uint32_t> named_number(std::string_view name) {
  if (name == "NULL" || name == "false" || name == "False") return 0;
  if (name == "true" || name == "True") return 1;
  return enum_value(name);
}

bool is_name(std::string_view word) {
  return !word.empty() && word[0] >= 'A' && word != "inf" && word != "nan";
}

std::string unknown_name(std::string_view name) {
  return "there is no enumerant " + cited(name) + "; check its spelling, or give its number";
}

}  // namespace

std::uint64_t ValueParser::parse_term(std::int64_t least, std::uint64_t most) {
  const std::size_t start = in_.position();
  const std::string_view word = in_.number_word();
  if (word.empty()) in_.fail_expecting("a number or an enumerant");
  const bool is_negative = word[0] == '-';
  std::string_view digits = word.substr(is_negative || word[0] == '+' ? 1 : 0);
  std::uint64_t size = 0;
  bool is_too_large = false;
  if (is_name(word)) {
    const std::optional<std::uint32_t> number = named_number(word);
    if (!number) in_.fail_at(start, unknown_name(word));
    size = *number;
  } else {
    const bool is_hex = digits.starts_with("0x") || digits.starts_with("0X");
    if (is_hex) digits.remove_prefix(2);
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), size, is_hex ? 16 : 10);
    if (digits.empty() || end != digits.end())
      in_.fail_at(start, cited(word) + " is not a whole number");
    is_too_large = error != std::errc();
  }
  if (is_too_large || size > (is_negative ? -static_cast<std::uint64_t>(least) : most)) {
    in_.fail_at(start, cited(word) + " is not from " + std::to_string(least) + " to " +
                           std::to_string(most));
  }
  return is_negative ? -size : size;
}

std::uint64_t ValueParser::parse_integer(std::int64_t least, std::uint64_t most) {
  std::uint64_t bits = parse_term(least, most);
  while (in_.take('|')) bits |= parse_term(least, most);
  return bits;
}

std::uint64_t ValueParser::parse_unsigned(std::uint64_t most) { return parse_term(0, most); }

template <typename Float>
Value ValueParser::parse_float() {
  const std::size_t start = in_.position();
  const std::string_view word = in_.number_word();
  if (word.empty()) in_.fail_expecting("a number");
  if (word == "nan" && in_.take('(')) {
    const Value value = {parse_unsigned(UINT64_MAX >> (64 - 8 * sizeof(Float)))};
    if (!std::isnan(value.as<Float>())) in_.fail_at(start, "those are not the bits of a NaN");
    in_.expect(')');
    return value;
  }
  if (is_name(word)) {
    const std::optional<std::uint32_t> number = named_number(word);
    if (!number) in_.fail_at(start, unknown_name(word));
    return Value::of(static_cast<Float>(*number));
  }
  Float number = 0;
  const auto [end, error] =
      std::from_chars(word.begin() + (word[0] == '+' ? 1 : 0), word.end(), number);
  const std::string_view suffix(end, word.end());
  if (error == std::errc::result_out_of_range)
    in_.fail_at(start, cited(word) + " is beyond the range of its type");
  if (error != std::errc() || (!suffix.empty() && suffix != "f"))
    in_.fail_at(start, cited(word) + " is not a number");
  return Value::of(number);
}

Value ValueParser::parse_scalar(Type type) {
  const std::uint64_t all_ones = UINT64_MAX >> (64 - 8 * size_of(type));
  switch (type) {
    case Type::float32: return parse_float<float>();
    case Type::float64: return parse_float<double>();
    case Type::int8:
    case Type::int16:
    case Type::int32:
    case Type::int64:
    case Type::intptr:
      return {parse_integer(-static_cast<std::int64_t>(all_ones / 2) - 1, all_ones / 2)};
    default: return {parse_integer(0, all_ones)};
  }
}

void ValueParser::parse_element(const Parameter& parameter, std::vector<std::byte>& out) {
  if (parameter.kind == Kind::strings) {
    const std::string text = in_.quoted() + '\0';
    return append_bytes(out, std::as_bytes(std::span(text)));
  }
  const Type type = parameter.kind == Kind::addresses ? Type::uint64 : parameter.type;
  append_bytes(out, bytes_of(parse_scalar(type).bits).first(size_of(type)));
}

void ValueParser::parse_list(const Parameter& parameter, std::vector<std::byte>& out) {
  const Kind kind = parameter.kind;
  if (is_bulk(parameter) ||
      (kind != Kind::array && kind != Kind::strings && kind != Kind::addresses))
    in_.fail(cited(parameter.name) + R"( takes no list; give bytes("...") or blob("FILE"))");
  if (in_.take('&')) return parse_element(parameter, out);
  in_.expect('{');
  while (!in_.take('}')) {
    parse_element(parameter, out);
    if (!in_.take(',') && !in_.sees('}')) in_.fail_expecting("',' or '}'");
  }
}

void ValueParser::parse_hex(std::vector<std::byte>& out) {
  const std::size_t start = in_.position();
  std::string digits = in_.quoted();
  std::erase(digits, ' ');
  for (std::size_t at = 0; at < digits.size(); at += 2) {
    unsigned char byte = 0;
    const char* const end = digits.data() + at + 2;
    if (at + 1 == digits.size() || std::from_chars(&digits[at], end, byte, 16).ptr != end)
      in_.fail_at(start, "byte " + std::to_string(at / 2) + " is not two hexadecimal digits");
    out.push_back(static_cast<std::byte>(byte));
  }
}

void ValueParser::parse_file(std::vector<std::byte>& out) {
  const std::size_t start = in_.position();
  if (!in_.sees('"'))
    in_.fail("this blob has only its size; `glreel dump --exact` writes a text with the data");
  const std::string path = in_.quoted();
  try {
    blobs_.load(path, out);
  } catch (const std::runtime_error& error) {
    in_.fail_at(start, error.what());
  }
}

std::uint64_t ValueParser::parse_skip() {
  if (!in_.take(',')) return 0;
  if (!in_.take_word("skip")) in_.fail_expecting("'skip'");
  in_.expect('=');
  return parse_unsigned(UINT64_MAX);
}

Value ValueParser::parse(const Parameter& parameter) {
  if (parameter.kind == Kind::scalar) return parse_scalar(parameter.type);
  const std::size_t start = in_.position();
  const bool is_file = in_.take_word("blob"), is_hex = !is_file && in_.take_word("bytes");
  if (!is_file && !is_hex && !in_.sees('"') && !in_.sees('{') && !in_.sees('&'))
    return {parse_unsigned(UINT64_MAX)};
  std::vector<std::byte>& out = data_.emplace_back();
  out.reserve(1);  // Empty data is not a null pointer.
  std::uint64_t skipped = 0;
  if (is_file || is_hex) {
    in_.expect('(');
    is_file ? parse_file(out) : parse_hex(out);
    skipped = parse_skip();
    in_.expect(')');
  } else if (parameter.kind == Kind::string || parameter.kind == Kind::literal) {
    const std::string text = in_.quoted();
    append_bytes(out, std::as_bytes(std::span(text)));
  } else {
    parse_list(parameter, out);
  }
  data_size_ += out.size();
  if (out.size() > max_blob_size || data_size_ > max_data_of_call)
    in_.fail_at(start, "a value may hold 1 GiB of data, and a call 4 GiB");
  return {skipped, out.data(), out.size()};
}

void ValueParser::release_data() {
  data_.clear();
  data_size_ = 0;
}

}  // namespace glreel::format::text
