#include "format/call_codec.h"

#include <utility>

#include "format/event_fields.h"
#include "format/functions.h"

namespace glreel::format {
namespace {

static_assert(function_count < first_control_code);

enum CallFlag : std::uint8_t { ends_frame = 1, unfinished = 2, synthetic = 4, all_flags = 7 };

// The first byte of a pointer: where its data is, and whether a number comes before the data.
enum PointerTag : std::uint8_t { no_data = 0, inline_data = 1, blob_data = 2, has_bits = 4 };

constexpr std::size_t max_pointer_overhead = 1 + 3 * max_varint_size;
constexpr std::size_t max_event_overhead = 96;

void encode_pointer(const Value& value, ByteWriter& out, BlobSink* blobs) {
  const bool is_blob = blobs != nullptr && value.size >= min_blob_size;
  const PointerTag place = value.data == nullptr ? no_data : is_blob ? blob_data : inline_data;
  out.fixed<std::uint8_t>(place | (value.bits != 0 ? has_bits : 0));
  if (value.bits != 0) out.varint(value.bits);
  if (place == no_data) return;
  out.varint(value.size);
  if (is_blob) {
    out.varint(blobs->store({value.data, value.size}));
  } else {
    out.bytes({value.data, value.size});
  }
}

Value decode_pointer(ByteReader& in, BlobSource* blobs, bool bulk) {
  const auto tag = in.fixed<std::uint8_t>();
  const int place = tag & ~has_bits;
  Value value = {(tag & has_bits) != 0 ? in.varint() : 0};
  if (place == no_data) return value;
  const std::uint64_t size = in.varint();
  if (place == inline_data) {
    const Bytes bytes = in.bytes(size);
    return {value.bits, bytes.data(), bytes.size()};
  }
  const std::uint64_t position = in.varint();
  if (place != blob_data || blobs == nullptr || size > max_blob_size || in.failed()) {
    in.fail();
    return {};
  }
  value.size = size;
  value.data = blobs->fetch(position, value.size, bulk);
  return value;
}

void encode_value(const Parameter& parameter, const Value& value, ByteWriter& out,
                  BlobSink* blobs) {
  if (parameter.kind != Kind::scalar) return encode_pointer(value, out, blobs);
  out.low_bytes(value.bits, size_of(parameter.type));
}

inline Value decode_value(const Parameter& parameter, ByteReader& in, BlobSource* blobs) {
  if (parameter.kind == Kind::scalar) return decode_scalar(parameter.type, in);
  return decode_pointer(in, blobs, is_bulk(parameter));
}

template <typename Visit>
void visit_fields(const Event& event, Visit visit) {
  std::visit([&](const auto& alternative) { for_each_field(alternative, visit); }, event);
}

void encode_event(const Event& event, ByteWriter& out, BlobSink* blobs) {
  out.fixed(static_cast<std::uint8_t>(event.index()));
  visit_fields(event, [&]<typename T>(const char*, const T& field) {
    if constexpr (std::is_same_v<T, Bytes>) {
      encode_pointer({0, field.data(), field.size()}, out, blobs);
    } else if constexpr (std::is_same_v<T, float>) {
      out.fixed(field);
    } else {
      out.varint(static_cast<std::uint64_t>(field));
    }
  });
}

template <typename E>
void decode_event(ByteReader& in, Event& event, BlobSource* blobs) {
  for_each_field(event.emplace<E>(), [&]<typename T>(const char*, T& field) {
    if constexpr (std::is_same_v<T, Bytes>) {
      const Value value = decode_pointer(in, blobs, true);
      if (value.data != nullptr) field = {value.data, value.size};
    } else if constexpr (std::is_same_v<T, float>) {
      field = in.fixed<float>();
    } else {
      const std::uint64_t number = in.varint();
      field = static_cast<T>(number);
      if (static_cast<std::uint64_t>(field) != number) in.fail();
    }
  });
}

constexpr auto event_decoders = []<std::size_t... tag>(std::index_sequence<tag...>) {
  return std::array{&decode_event<std::variant_alternative_t<tag, Event>>...};
}(std::make_index_sequence<std::variant_size_v<Event>>());

}  // namespace

std::uint64_t encoded_size_bound(const Call& call, bool has_sink) {
  const auto held = [&](std::size_t size) { return has_sink && size >= min_blob_size ? 0 : size; };
  const auto bound = [&](const Value& value) {
    return max_pointer_overhead + (value.data != nullptr ? held(value.size) : 0);
  };
  std::uint64_t size = 3 + max_varint_size + bound(call.result);
  const std::size_t count = function_info(call).parameter_count;
  for (std::size_t i = 0; i < count; ++i) size += bound(call.arguments[i]);
  for (const Event& event : call.events) {
    size += max_event_overhead;
    visit_fields(event, [&]<typename T>(const char*, const T& field) {
      if constexpr (std::is_same_v<T, Bytes>) size += held(field.size());
    });
  }
  return size;
}

std::byte* encode_call(const Call& call, std::uint16_t code, std::byte* out, BlobSink* blobs) {
  ByteWriter writer{out};
  const std::uint8_t flags = (call.ends_frame ? ends_frame : 0) |
                             (call.unfinished ? unfinished : 0) | (call.synthetic ? synthetic : 0);
  const bool has_extras = flags != 0 || !call.events.empty();
  writer.fixed<std::uint16_t>(code | (has_extras ? has_extras_bit : 0));
  if (has_extras) {
    writer.fixed(flags);
    writer.varint(call.events.size());
    for (const Event& event : call.events) encode_event(event, writer, blobs);
  }
  const FunctionInfo& info = function_info(call);
  const Value* argument = call.arguments.data();
  for (const Parameter& parameter : info.parameters()) {
    encode_value(parameter, *argument++, writer, blobs);
  }
  if (info.has_result()) encode_value(info.result(), call.result, writer, blobs);
  return writer.next;
}

void append_call(const Call& call, std::vector<std::byte>& records) {
  const std::size_t start = records.size();
  records.resize(start + encoded_size_bound(call));
  const auto code = static_cast<std::uint16_t>(call.function);
  records.resize(encode_call(call, code, records.data() + start) - records.data());
}

PlainShape plain_shape(const FunctionInfo& info) {
  if (info.result().kind != Kind::scalar) return {};
  std::size_t size = 2 + (info.has_result() ? size_of(info.result().type) : 0);
  std::size_t array_size = 0;
  for (const Parameter& parameter : info.parameters()) {
    if (array_size != 0) return {};
    if (parameter.kind == Kind::scalar) {
      size += size_of(parameter.type);
      continue;
    }
    array_size = parameter.length.factor * size_of(parameter.type);
    if (parameter.kind != Kind::array || parameter.length.rule != LengthRule::constant ||
        parameter.is_output || info.has_result() || array_size == 0 ||
        array_size >= min_blob_size) {
      return {};
    }
    size += 2 + array_size;
  }
  return {static_cast<std::uint8_t>(size), static_cast<std::uint8_t>(array_size)};
}

bool CallDecoder::decode(ByteReader& in, Call& call) {
  const auto head = in.fixed<std::uint16_t>();
  call.function = static_cast<Function>(head & ~has_extras_bit);
  call.foreign = nullptr;
  return call.function < Function::unknown &&
         decode_body(in, (head & has_extras_bit) != 0, call, nullptr);
}

bool CallDecoder::decode_body(ByteReader& in, bool has_extras, Call& call, BlobSource* blobs) {
  call.ends_frame = call.unfinished = call.synthetic = false;
  call.events = {};
  if (has_extras) decode_extras(in, call, blobs);
  const FunctionInfo& info = function_info(call);
  Value* argument = call.arguments.data();
  for (const Parameter& parameter : info.parameters()) {
    *argument++ = decode_value(parameter, in, blobs);
  }
  call.result = info.has_result() ? decode_value(info.result(), in, blobs) : Value{};
  return !in.failed();
}

void CallDecoder::decode_extras(ByteReader& in, Call& call, BlobSource* blobs) {
  const auto flags = in.fixed<std::uint8_t>();
  const std::uint64_t count = in.varint();
  if (flags > all_flags || count > max_events || count > in.remaining()) return in.fail();
  call.ends_frame = (flags & ends_frame) != 0;
  call.unfinished = (flags & unfinished) != 0;
  call.synthetic = (flags & synthetic) != 0;
  events_.resize(count);
  for (Event& event : events_) {
    const auto tag = in.fixed<std::uint8_t>();
    if (tag >= event_decoders.size() || in.failed()) return in.fail();
    event_decoders[tag](in, event, blobs);
  }
  call.events = events_;
}

}  // namespace glreel::format
