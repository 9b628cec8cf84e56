#include "format/apitrace/encoder.h"

#include <algorithm>

#include "format/apitrace/client_state.h"
#include "format/argument_size.h"
#include "format/call_codec.h"
#include "format/functions.h"

namespace glreel::format::apitrace {
namespace {

// Writes a signature's number. True if it is new, so that its description must follow.
template <typename Map, typename Key>
bool put_id(std::vector<std::byte>& out, Map& known, const Key& key) {
  const auto [entry, is_new] = known.try_emplace(key, known.size());
  append_varint(out, entry->second);
  return is_new;
}

// glretrace allocates these buffers by the length of the array that it finds.
bool is_kept_by_gl(const Call& call) {
  return call.function == Function::glFeedbackBuffer || call.function == Function::glSelectBuffer;
}

}  // namespace

Encoder::Encoder(File& file, const Properties& properties) : output_(file) {
  append_varint(record_, newest_version);
  append_varint(record_, newest_version);
  for (const auto& [key, value] : properties) {
    append_text(record_, key);
    append_text(record_, value.substr(0, max_header_text));
  }
  append_text(record_, "");
  end_record();
}

void Encoder::end_record() {
  output_.write(record_);
  record_.clear();
}

void Encoder::finish() { output_.flush(); }

void Encoder::put_number(Tag tag, std::uint64_t number) {
  put(tag);
  append_varint(record_, number);
}

void Encoder::put_integer(std::int64_t number) {
  const auto bits = static_cast<std::uint64_t>(number);
  number < 0 ? put_number(Tag::negative, -bits) : put_number(Tag::positive, bits);
}

void Encoder::put_pointer(std::uint64_t address) {
  address == 0 ? put(Tag::null) : put_number(Tag::pointer, address);
}

void Encoder::put_blob(Bytes bytes, std::uint64_t zeros_before) {
  static constexpr std::array<std::byte, 4096> zeros{};
  if (zeros_before > max_call_data - std::min(bytes.size(), max_call_data))
    throw std::length_error("an argument would take more than 1 GiB in apitrace's format");
  put_number(Tag::blob, zeros_before + bytes.size());
  end_record();
  for (std::size_t part = 0; zeros_before > 0; zeros_before -= part) {
    part = std::min<std::uint64_t>(zeros_before, zeros.size());
    output_.write(Bytes(zeros).first(part));
  }
  output_.write(bytes);
}

void Encoder::put_string(std::string_view text) {
  put(Tag::string);
  append_text(record_, text);
}

// Each name is a signature of its own, so that a value has the name that suits its parameter.
void Encoder::put_enumerant(std::string_view name, std::uint32_t value) {
  if (!name.empty()) put(Tag::enumerant);
  if (!name.empty() && put_id(record_, enumerants_, name)) {
    append_varint(record_, 1);
    append_text(record_, name);
    put_integer(value);
  }
  put_integer(value);
}

void Encoder::put_bitmask(EnumGroup group, std::uint32_t bits) {
  if (group == EnumGroup::any) return put_integer(bits);
  put(Tag::bitmask);
  if (put_id(record_, bitmasks_, group)) {
    std::vector<std::uint32_t> named;
    for (std::uint32_t bit = 1; bit != 0; bit <<= 1) {
      if (!enum_name_in(group, bit).empty()) named.push_back(bit);
    }
    append_varint(record_, named.size());
    for (const std::uint32_t bit : named) {
      append_text(record_, enum_name_in(group, bit));
      append_varint(record_, bit);
    }
  }
  append_varint(record_, bits);
}

void Encoder::put_scalar(const Parameter& parameter, const Value& value) {
  const auto word = value.as<std::uint32_t>();
  switch (parameter.type) {
    case Type::float32:
    case Type::float64:
      put(parameter.type == Type::float32 ? Tag::float32 : Tag::float64);
      return append_bytes(record_, bytes_of(value.bits).first(size_of(parameter.type)));
    case Type::boolean:
      return put_enumerant(word == 0 ? "GL_FALSE" : word == 1 ? "GL_TRUE" : "", word);
    case Type::enumerant: return put_enumerant(enum_name(word, parameter.group), word);
    case Type::bitfield: return put_bitmask(parameter.group, word);
    case Type::uint64: return put_number(Tag::positive, value.bits);
    default: return put_integer(value.as<std::int64_t>());
  }
}

void Encoder::put_index_lists(const Call& call, Bytes addresses) {
  const Value& counts = call.arguments[1];
  ByteReader sizes({counts.data, counts.data != nullptr ? counts.size : 0});
  const std::uint64_t index_size = type_size(named_argument(call, "type"));
  std::map<std::uint64_t, Bytes, std::greater<>> regions;
  for (const Event& event : call.events) {
    if (const auto* memory = std::get_if<ClientMemory>(&event))
      regions[memory->address] = memory->bytes;
  }
  put_number(Tag::array, addresses.size() / 8);
  for (ByteReader in(addresses); in.remaining() >= 8;) {
    const auto address = in.fixed<std::uint64_t>();
    const std::uint64_t size = sizes.fixed<std::uint32_t>() * index_size;
    const auto region = regions.lower_bound(address);
    if (region == regions.end() || address - region->first >= region->second.size()) {
      put_pointer(address);
    } else {
      const Bytes rest = region->second.subspan(address - region->first);
      put_blob(rest.first(std::min<std::uint64_t>(size, rest.size())));
    }
  }
}

void Encoder::put_value(const Call& call, const Parameter& parameter, const Value& value) {
  if (parameter.kind == Kind::scalar) return put_scalar(parameter, value);
  if (is_kept_by_gl(call)) {
    const auto count =
        std::clamp<std::int64_t>(call.arguments[0].as<GLsizei>(), 0, max_call_values);
    return put_plain(std::vector<std::int64_t>(count));
  }
  if (value.data == nullptr) {
    const bool may_be_offset = parameter.buffer != BufferBinding::none;
    return put_pointer(parameter.kind == Kind::address || may_be_offset ? value.bits : 0);
  }
  const Bytes bytes = {value.data, value.size};
  if (is_bulk(parameter) || parameter.kind == Kind::address) return put_blob(bytes, value.bits);
  if (parameter.kind == Kind::addresses) return put_index_lists(call, bytes);
  std::string_view text = as_text(bytes);
  if (parameter.kind == Kind::string) return put_string(text);
  if (parameter.kind == Kind::strings) {
    put_number(Tag::array, std::ranges::count(text, '\0'));
    for (std::size_t end = 0; (end = text.find('\0')) != text.npos; text.remove_prefix(end + 1))
      put_string(text.substr(0, end));
    return;
  }
  put_number(Tag::array, bytes.size() / size_of(parameter.type));
  for (ByteReader in(bytes); in.remaining() >= size_of(parameter.type);)
    put_scalar(parameter, decode_scalar(parameter.type, in));
}

void Encoder::put_plain(const PlainValue& value) {
  if (const auto* number = std::get_if<std::int64_t>(&value)) return put_integer(*number);
  if (const auto* pointer = std::get_if<Pointer>(&value)) return put_pointer(pointer->address);
  if (const auto* bytes = std::get_if<Bytes>(&value)) return put_blob(*bytes);
  const auto* list = std::get_if<std::vector<std::int64_t>>(&value);
  if (list == nullptr) return put(Tag::null);
  put_number(Tag::array, list->size());
  for (const std::int64_t element : *list) put_integer(element);
}

template <typename Parameters>
void Encoder::enter(std::string_view function, const Parameters& parameters) {
  put(Step::enter);
  append_varint(record_, thread_);
  if (!put_id(record_, functions_, function)) return;
  append_text(record_, function);
  append_varint(record_, parameters.size());
  for (const auto& parameter : parameters) append_text(record_, parameter.name);
}

void Encoder::leave(bool is_fake, bool returns) {
  if (is_fake) {
    put(Detail::flags);
    append_varint(record_, fake_flag);
  }
  if (returns) {
    put(Detail::end);
    put(Step::leave);
    append_varint(record_, calls_);
  }
  ++calls_;
}

void Encoder::put_arguments(const Call& call, bool outputs) {
  const std::span parameters = function_info(call).parameters();
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (parameters[i].is_output != outputs) continue;
    put(Detail::argument);
    append_varint(record_, i);
    put_value(call, parameters[i], call.arguments[i]);
  }
}

void Encoder::write(const Call& call) {
  const FunctionInfo& info = function_info(call);
  enter(info.name, info.parameters());
  put_arguments(call, false);
  leave(call.synthetic, !call.unfinished);
  put_arguments(call, true);
  if (info.has_result() && !call.unfinished) {
    put(Detail::result);
    put_value(call, info.result(), call.result);
  }
  put(Detail::end);
  end_record();
}

void Encoder::write(std::string_view function, std::initializer_list<NamedValue> arguments,
                    const PlainValue& result) {
  enter(function, arguments);
  std::size_t position = 0;
  for (const NamedValue& argument : arguments) {
    put(Detail::argument);
    append_varint(record_, position++);
    put_plain(argument.value);
  }
  leave(true, true);
  if (!std::holds_alternative<std::monostate>(result)) {
    put(Detail::result);
    put_plain(result);
  }
  put(Detail::end);
  end_record();
}

}  // namespace glreel::format::apitrace
