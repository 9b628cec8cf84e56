#include "format/signatures.h"

#include <algorithm>

#include "format/call_codec.h"
#include "format/functions.h"

namespace glreel::format {
namespace {

constexpr std::size_t max_name_size = 255;
constexpr std::uint64_t draw_flag = 1, window_system_flag = 2, output_flag = 1;

std::span<const Parameter> whole_signature(const FunctionInfo& info) {
  return {info.signature, info.parameter_count + std::size_t{1}};
}

// All kinds of pointer are stored alike, so a later table may know more about one than this did.
bool is_stored_alike(const Parameter& a, const Parameter& b) {
  if (a.kind == Kind::literal) return false;
  if (a.kind != Kind::scalar || b.kind != Kind::scalar)
    return a.kind != Kind::scalar && b.kind != Kind::scalar;
  return size_of(a.type) == size_of(b.type) && (a.type == Type::none) == (b.type == Type::none);
}

}  // namespace

void append_signature(std::vector<std::byte>& out, const FunctionInfo& info) {
  append_text(out, info.name.substr(0, max_name_size));
  append_varint(out,
                (info.is_draw ? draw_flag : 0) | (info.is_window_system ? window_system_flag : 0));
  append_varint(out, info.parameter_count);
  for (const Parameter& parameter : whole_signature(info)) {
    append_text(out, parameter.name.substr(0, max_name_size));
    append_varint(out, static_cast<std::uint64_t>(parameter.type));
    append_varint(out, static_cast<std::uint64_t>(parameter.kind));
    append_varint(out, parameter.is_output ? output_flag : 0);
  }
}

void Signatures::read_signature(ByteReader& in, Foreign& function) {
  const auto read_name = [&]() -> std::string_view {
    const std::string_view name = in.text();
    if (name.size() > max_name_size) in.fail();
    return function.names.emplace_back(name.substr(0, max_name_size));
  };
  FunctionInfo& info = function.info;
  info.name = read_name();
  const std::uint64_t flags = in.varint();
  const std::uint64_t count = in.varint();
  if (count > max_arguments) return in.fail();
  function.signature.resize(count + 1);
  for (Parameter& parameter : function.signature) {
    parameter.name = read_name();
    const std::uint64_t type = in.varint();
    const std::uint64_t kind = in.varint();
    if (type > static_cast<std::uint64_t>(Type::character) ||
        kind > static_cast<std::uint64_t>(Kind::literal))
      return in.fail();
    parameter.type = static_cast<Type>(type);
    parameter.kind = static_cast<Kind>(kind);
    parameter.is_output = (in.varint() & output_flag) != 0;
  }
  info.signature = function.signature.data();
  info.parameter_count = count;
  info.canonical = Function::unknown;
  info.is_draw = (flags & draw_flag) != 0;
  info.is_supported = info.is_window_system = (flags & window_system_flag) != 0;
}

bool Signatures::define(Bytes content) {
  for (ByteReader in(content); !in.at_end();) {
    const std::uint64_t code = in.varint();
    if (code >= first_control_code || find(code) != nullptr) return false;
    Foreign& read = foreign_.emplace_back();
    read_signature(in, read);
    if (in.failed()) return false;
    entries_.resize(std::max<std::size_t>(entries_.size(), code + 1));
    const auto known = find_function(read.info.name);
    if (known && std::ranges::equal(read.signature, whole_signature(function_info(*known)),
                                    is_stored_alike)) {
      entries_[code] = {*known, &function_info(*known), nullptr};
      foreign_.pop_back();
    } else {
      entries_[code] = {Function::unknown, &read.info, &read.info};
    }
  }
  return true;
}

}  // namespace glreel::format
