#include "replay/diff/call_digest.h"

#include <algorithm>

#include "format/event_fields.h"
#include "format/functions.h"
#include "format/gl_types.h"
#include "replay/hash.h"

namespace glreel::replay {
namespace {

using format::Kind;
using format::ObjectKind;

constexpr std::uint64_t most_lists_paired = 1 << 16;  // Of one glGenLists.

class KeyHash {
 public:
  void add(std::uint64_t bits) {
    value_ = (value_ ^ bits) * 0x9E3779B97F4A7C15;
    value_ ^= value_ >> 29;
  }
  void add(format::Bytes bytes) { add(content_hash(bytes)); }
  [[nodiscard]] std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 1;
};

// How many names the argument holds.
std::size_t names_in(const format::Parameter& parameter, const format::Value& value) {
  if (parameter.object == ObjectKind::none) return 0;
  if (parameter.kind == Kind::scalar) return 1;
  return parameter.kind == Kind::array && value.data ? value.size / sizeof(GLuint) : 0;
}

void add_event(KeyHash& key, const format::Event& event) {
  if (std::holds_alternative<format::Screenshot>(event)) return;
  const auto add_field = [&]<typename T>(std::string_view name, const T& field) {
    if constexpr (std::is_same_v<T, format::Bytes>) {
      key.add(field);
    } else if (name != "address" && name != "buffer" && name != "list") {
      key.add(format::Value::of(field).bits);
    }
  };
  key.add(event.index());
  std::visit([&](const auto& each) { format::for_each_field(each, add_field); }, event);
}

// The order of a call's arrays in memory is the allocator's choice, so theirs does not count.
void add_events(KeyHash& key, std::span<const format::Event> events) {
  std::uint64_t arrays = 0;
  for (const format::Event& event : events) {
    if (const auto* memory = std::get_if<format::ClientMemory>(&event)) {
      arrays += content_hash(memory->bytes);
    } else {
      add_event(key, event);
    }
  }
  key.add(arrays);
}

void add_result_names(const format::Call& call, ObjectKind kind, std::vector<ObjectName>& names) {
  const std::uint64_t count =
      call.function == format::Function::glGenLists ? call.arguments[0].bits : 1;
  for (std::uint64_t at = 0; at < std::clamp<std::uint64_t>(count, 1, most_lists_paired); ++at) {
    names.push_back({kind, static_cast<GLuint>(call.result.bits + at)});
  }
}

}  // namespace

void CallDigester::follow_bindings(const format::Call& call) {
  for (const format::Event& event : call.events) {
    if (const auto* made = std::get_if<format::MakeCurrent>(&event)) {
      contexts_[call.thread] = made->context;
    }
  }
  if (format::canonical(call.function) != format::Function::glBindBuffer) return;
  constexpr std::array<GLenum, 5> targets{GL_NONE, GL_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER,
                                          GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_PACK_BUFFER};
  for (std::size_t at = 1; at < targets.size(); ++at) {
    if (call.arguments[0].bits != targets[at]) continue;
    is_bound_[contexts_[call.thread]][at] = call.arguments[1].bits != 0;
  }
}

bool CallDigester::is_offset(const format::Call& call, const format::Parameter& parameter) {
  return is_bound_[contexts_[call.thread]][static_cast<std::size_t>(parameter.buffer)];
}

CallDigest CallDigester::digest(const format::Call& call, std::vector<ObjectName>& names) {
  follow_bindings(call);
  const format::FunctionInfo& info = format::function_info(call);
  CallDigest digest{.number = call.number,
                    .names_begin = static_cast<std::uint32_t>(names.size()),
                    .function = format::canonical(call.function)};
  KeyHash key;
  key.add(static_cast<std::uint64_t>(digest.function) | std::uint64_t{call.thread} << 32);
  if (call.foreign) key.add(std::as_bytes(std::span(info.name)));
  for (std::size_t at = 0; at < info.parameter_count; ++at) {
    const format::Parameter& parameter = info.parameters()[at];
    const format::Value& value = call.arguments[at];
    if (const std::size_t count = names_in(parameter, value)) {
      digest.creates_names |= parameter.is_output;
      for (std::size_t name = 0; name < count; ++name) {
        names.push_back(
            {parameter.object, parameter.kind == Kind::scalar
                                   ? value.as<GLuint>()
                                   : format::load<GLuint>(value.data + name * sizeof(GLuint))});
      }
    } else if (parameter.kind == Kind::scalar) {
      if (!info.is_window_system) key.add(value.bits);
    } else if (!value.data) {
      const bool counts = is_offset(call, parameter);
      key.add(counts ? value.bits : value.bits != 0);
      digest.has_address |= !counts;
    } else if (!parameter.is_output &&
               (parameter.kind != Kind::addresses || is_offset(call, parameter))) {
      key.add(format::Bytes(value.data, value.size));
    }
  }
  if (info.result().object != ObjectKind::none) {
    digest.creates_names = true;
    add_result_names(call, info.result().object, names);
  }
  add_events(key, call.events);
  digest.key = key.value();
  digest.names_end = names.size();
  return digest;
}

void replace_names(format::Call& call, std::span<const std::uint32_t> names) {
  const format::FunctionInfo& info = format::function_info(call);
  for (std::size_t at = 0; at < info.parameter_count; ++at) {
    format::Value& value = call.arguments[at];
    const std::size_t count = names_in(info.parameters()[at], value);
    if (count == 0) continue;
    value = info.parameters()[at].kind == Kind::scalar
                ? format::Value::of(names.front())
                : format::Value{0, std::as_bytes(names).data(), count * sizeof(GLuint)};
    names = names.subspan(count);
  }
  if (info.result().object != ObjectKind::none) call.result = format::Value::of(names.front());
}

}  // namespace glreel::replay
