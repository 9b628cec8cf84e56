#include "format/apitrace/import_call.h"

#include <algorithm>

#include "format/functions.h"

namespace glreel::format::apitrace {
namespace {

constexpr std::uint64_t output_address = made_up_address(0), index_lists = made_up_address(1);

// apitrace's stand-ins for memory traffic count too: a replay acts on their events alone.
bool is_window_system_name(std::string_view name) {
  return name.starts_with("glX") || name.starts_with("egl") || name.starts_with("wgl") ||
         name == "memcpy" || name == "malloc" || name == "free";
}

bool has_room_for(const Parameter& parameter, Item item) {
  return !item.is_list() || (parameter.kind == Kind::array && !item.pointee().is_list());
}

// apitrace stores a float that holds an enumerant as that enumerant, and so on.
Value scalar_of(Type type, Item item) {
  if (type == Type::float32) return Value::of(item.single());
  if (type == Type::float64) return Value::of(item.real());
  return {item.integer()};
}

Value data_of(Bytes bytes) { return {0, bytes.data(), bytes.size()}; }

}  // namespace

std::vector<std::byte>& CallImporter::new_buffer() {
  if (buffers_used_ == buffers_.size()) buffers_.emplace_back();
  std::vector<std::byte>& buffer = buffers_[buffers_used_++];
  buffer.clear();
  buffer.reserve(1);  // An empty array is not a null pointer.
  return buffer;
}

std::optional<Function> CallImporter::known_function(const RawCall& raw) {
  const auto [entry, is_new] = functions_.try_emplace(raw.function);
  std::optional<Function>& function = entry->second;
  if (is_new) {
    function = find_function(raw.function->name);
    if (function && function_info(*function).parameter_count != raw.function->names.size())
      function.reset();
  }
  if (!function || !function_info(*function).is_window_system) return function;
  const FunctionInfo& info = function_info(*function);
  for (std::size_t i = 0; i < info.parameter_count; ++i) {
    if (!has_room_for(info.parameters()[i], raw.argument(i))) return std::nullopt;
  }
  return has_room_for(info.result(), raw.result()) ? function : std::nullopt;
}

Value CallImporter::convert_list(const Parameter& parameter, Item list,
                                 std::vector<Event>& events) {
  if (parameter.kind == Kind::address) return {output_address};
  std::vector<std::byte>& out = new_buffer();
  std::uint64_t next_address = index_lists;
  list.for_each([&](Item element) {
    if (parameter.kind == Kind::strings) {
      append_bytes(out, element.bytes());
      out.push_back(std::byte{0});
    } else if (parameter.kind != Kind::addresses) {
      const Value value = scalar_of(parameter.type, element);
      append_bytes(out, bytes_of(value.bits).first(size_of(parameter.type)));
    } else if (element.has_bytes()) {
      append_bytes(out, bytes_of(next_address));
      events.emplace_back(ClientMemory{next_address, element.bytes()});
      next_address += (element.bytes().size() + 8) / 8 * 8;
    } else {
      append_bytes(out, bytes_of(element.integer()));
    }
  });
  return data_of(out);
}

Value CallImporter::convert_value(const Parameter& parameter, Item item,
                                  std::vector<Event>& events) {
  if (parameter.kind == Kind::scalar) return scalar_of(parameter.type, item);
  if (item.is_list()) return convert_list(parameter, item, events);
  if (!item.has_bytes()) return {item.integer()};
  return parameter.is_output && parameter.kind == Kind::address ? Value{output_address}
                                                                : data_of(item.bytes());
}

void CallImporter::convert_foreign(const RawCall& raw, Call& call) {
  const Signature& function = *raw.function;
  const std::size_t count = std::min(function.names.size(), max_arguments);
  const auto convert = [&](Parameter& parameter, Item item) {
    if (item.tag() == Tag::blob) {
      parameter.kind = Kind::array;
      return data_of(item.bytes());
    }
    if (function.name == "wglCreateContextAttribsARB" && parameter.name == "attribList") {
      parameter = {parameter.name, Type::int32, Kind::array};  // An export needs the numbers.
      std::vector<Event> none;
      return convert_value(parameter, item, none);
    }
    parameter.kind = Kind::literal;
    std::string text;
    item.append_text(text);
    std::vector<std::byte>& out = new_buffer();
    append_bytes(out, std::as_bytes(std::span(text)));
    return data_of(out);
  };
  foreign_.signature.assign(count + 1, {});
  if (raw.result_node != RawCall::absent)
    call.result = convert(foreign_.signature[0], raw.result());
  for (std::size_t i = 0; i < count; ++i) {
    foreign_.signature[i + 1].name = function.names[i];
    call.arguments[i] = convert(foreign_.signature[i + 1], raw.argument(i));
  }
  const bool is_window_system = is_window_system_name(function.name);
  foreign_.info = {.name = function.name,
                   .signature = foreign_.signature.data(),
                   .parameter_count = static_cast<std::uint8_t>(count),
                   .canonical = Function::unknown,
                   .is_window_system = is_window_system,
                   .is_supported = is_window_system};
  call.foreign = &foreign_.info;
}

Call CallImporter::convert(const RawCall& raw, std::vector<Event>& events) {
  buffers_used_ = 0;
  Call call = {.function = known_function(raw).value_or(Function::unknown),
               .number = CallNumber{raw.number},
               .thread = raw.thread,
               .unfinished = raw.is_unfinished,
               .synthetic = raw.is_fake};
  if (call.function == Function::unknown) {
    convert_foreign(raw, call);
    return call;
  }
  const FunctionInfo& info = function_info(call.function);
  for (std::size_t i = 0; i < info.parameter_count; ++i)
    call.arguments[i] = convert_value(info.parameters()[i], raw.argument(i), events);
  if (info.has_result()) call.result = convert_value(info.result(), raw.result(), events);
  return call;
}

}  // namespace glreel::format::apitrace
