#include "format/apitrace/raw_call.h"

#include <algorithm>
#include <cmath>

#include "format/text_writing.h"

namespace glreel::format::apitrace {
namespace {

// Names are stored once and can be used millions of times, so the text needs a limit of its own.
constexpr std::size_t max_literal_size = std::size_t{1} << 20;

void append_named_number(std::string& out, const Signature& names, std::uint64_t number) {
  const auto found = std::ranges::find(names.numbers, number);
  if (found == names.numbers.end()) return append_number(out, static_cast<std::int64_t>(number));
  out += names.names[found - names.numbers.begin()];
}

void append_named_bits(std::string& out, const Signature& names, std::uint64_t bits) {
  const std::size_t start = out.size();
  for (std::size_t i = 0; i < names.numbers.size() && bits != 0; ++i) {
    const std::uint64_t flag = names.numbers[i];
    if (flag == 0 || (bits & flag) != flag) continue;
    (out += out.size() > start ? " | " : "") += names.names[i];
    bits &= ~flag;
  }
  if (bits != 0 || out.size() == start) append_hex(out += out.size() > start ? " | " : "", bits);
}

}  // namespace

std::uint64_t Item::integer() const {
  if (tag() != Tag::float32 && tag() != Tag::float64) return has_bytes() ? 0 : node_->bits;
  return std::abs(real()) < 0x1p63 ? static_cast<std::int64_t>(real()) : 0;
}

double Item::real() const {
  if (tag() == Tag::float32) return single();
  if (tag() == Tag::float64) return std::bit_cast<double>(node_->bits);
  return has_bytes() ? 0 : static_cast<double>(static_cast<std::int64_t>(node_->bits));
}

float Item::single() const {
  if (tag() == Tag::float32) return std::bit_cast<float>(static_cast<std::uint32_t>(node_->bits));
  return static_cast<float>(real());
}

Item Item::member(std::string_view name) const {
  if (tag() == Tag::array) return pointee().member(name);
  Item found;
  std::size_t index = 0;
  for_each([&](Item member) {
    if (node_->signature->names[index++] == name) found = member;
  });
  return found;
}

std::vector<std::int64_t> Item::integers() const {
  std::vector<std::int64_t> numbers;
  for_each([&](Item element) { numbers.push_back(static_cast<std::int64_t>(element.integer())); });
  return numbers;
}

void Item::append_text(std::string& out) const {
  switch (tag()) {
    case Tag::null: return void(out += "NULL");
    case Tag::no: return void(out += "false");
    case Tag::yes: return void(out += "true");
    case Tag::negative: return append_number(out, static_cast<std::int64_t>(integer()));
    case Tag::positive: return append_number(out, integer());
    case Tag::float32: return append_number(out, single());
    case Tag::float64: return append_number(out, real());
    case Tag::string: return append_quoted(out, as_text(bytes()).substr(0, max_literal_size));
    case Tag::blob: return append_blob_size(out, bytes().size());
    case Tag::enumerant: return append_named_number(out, *node_->signature, integer());
    case Tag::bitmask: return append_named_bits(out, *node_->signature, integer());
    case Tag::pointer: return append_hex(out, integer());
    default: break;
  }
  const bool is_pointer = tag() == Tag::array && count() == 1;
  out += is_pointer ? '&' : '{';
  std::size_t index = 0;
  for_each([&](Item element) {
    if (out.size() > max_literal_size) return;
    if (index > 0) out += ", ";
    if (tag() == Tag::structure) (out += node_->signature->names[index]) += " = ";
    element.append_text(out);
    ++index;
  });
  if (index < count()) out += ", ...";
  if (!is_pointer) out += '}';
}

}  // namespace glreel::format::apitrace
