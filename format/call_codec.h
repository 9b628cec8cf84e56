// A call as bytes: the record that journals, traces and display lists all hold. docs/format.md has
// the grammar. A record carries no call number and no thread; its container knows those.
#pragma once

#include <cstdint>
#include <vector>

#include "format/api.h"
#include "format/bytes.h"

namespace glreel::format {

// A record starts with 16 bits: the function's number, and this bit if flags and events follow.
inline constexpr std::uint16_t has_extras_bit = 0x8000;
// Numbers from here up mark records that are not calls. Each is followed by one varint.
inline constexpr std::uint16_t first_control_code = 0x7F00;
enum class Control : std::uint16_t {
  thread = first_control_code,  // The calls that follow are this thread's.
  skip,                         // This many call numbers are not used.
  spill,                        // Journals only: a record of this size lies after the ring.
};
inline constexpr std::size_t max_control_size = 2 + max_varint_size;

inline std::byte* encode_control(Control control, std::uint64_t operand, std::byte* out) {
  ByteWriter writer{out};
  writer.fixed(control);
  writer.varint(operand);
  return writer.next;
}

inline constexpr std::size_t max_blob_size = std::size_t{1} << 30;
inline constexpr std::size_t max_events = std::size_t{1} << 20;
inline constexpr std::uint64_t max_call_number = std::uint64_t{1} << 62;
// Smaller data always stays in its record.
inline constexpr std::size_t min_blob_size = 65;

// Keeps data outside the records, and gives the position by which they refer to it.
class BlobSink {
 public:
  virtual std::uint64_t store(Bytes bytes) = 0;

 protected:
  ~BlobSink() = default;
};

class BlobSource {
 public:
  // Gives `size` bytes, or null to leave them out. Bulk data is untyped, or belongs to an event.
  virtual const std::byte* fetch(std::uint64_t position, std::size_t size, bool is_bulk) = 0;

 protected:
  ~BlobSource() = default;
};

// No less than encode_call() touches, with or without a sink for blobs.
std::uint64_t encoded_size_bound(const Call& call, bool has_sink = false);

// Writes the record with `code` as its function number, and returns its end.
std::byte* encode_call(const Call& call, std::uint16_t code, std::byte* out,
                       BlobSink* blobs = nullptr);

// Adds a record that holds all its data. Each pointer's `size` must be exact, not `unbounded`.
void append_call(const Call& call, std::vector<std::byte>& records);

// Images and untyped bytes, which a dump shows by their size alone.
inline bool is_bulk(const Parameter& parameter) {
  return parameter.kind == Kind::image ||
         (parameter.kind == Kind::array && parameter.type == Type::none);
}

// A function is plain if it has only scalars, or ends in one short input array as glVertex3fv does.
// Without extras and with that array's data, all its records have one size.
struct PlainShape {
  std::uint8_t record_size = 0;  // 0 if the function is not plain.
  std::uint8_t array_size = 0;

  // Whether the record of this function that starts `records` has this shape.
  [[nodiscard]] bool matches(Bytes records) const {
    if (record_size == 0 || records.size() < record_size) return false;
    return array_size == 0 ||
           load<std::uint16_t>(&records[record_size - array_size - 2]) == array_prefix();
  }
  // The pointer's tag, for data in the record, and then the size.
  [[nodiscard]] std::uint16_t array_prefix() const { return 1 | array_size << 8; }
};
PlainShape plain_shape(const FunctionInfo& info);

inline constexpr std::size_t max_plain_record_size = UINT8_MAX + 8;

// The same bytes as encode_call() gives for such a function, straight from the bits of its
// arguments.
inline std::byte* encode_plain(Function function, PlainShape shape, const std::uint64_t* arguments,
                               std::uint64_t result, std::byte* out) {
  const FunctionInfo& info = function_info(function);
  ByteWriter writer{out};
  writer.fixed(function);
  for (const Parameter& parameter :
       info.parameters().first(info.parameter_count - (shape.array_size != 0 ? 1 : 0)))
    writer.low_bytes(*arguments++, size_of(parameter.type));
  if (shape.array_size != 0) {
    writer.fixed(shape.array_prefix());
    writer.bytes({reinterpret_cast<const std::byte*>(*arguments), shape.array_size});
  }
  if (info.result().type != Type::none) writer.low_bytes(result, size_of(info.result().type));
  return writer.next;
}

// A scalar, or one element of an array.
inline Value decode_scalar(Type type, ByteReader& in) {
  const std::size_t size = size_of(type);
  if (size == 4)
    return type == Type::int32 ? Value::of(in.fixed<std::int32_t>())
                               : Value::of(in.fixed<std::uint32_t>());
  if (size == 8) return Value::of(in.fixed<std::uint64_t>());
  if (size == 2)
    return type == Type::int16 ? Value::of(in.fixed<std::int16_t>())
                               : Value::of(in.fixed<std::uint16_t>());
  return type == Type::int8 ? Value::of(in.fixed<std::int8_t>())
                            : Value::of(in.fixed<std::uint8_t>());
}

// Decodes records into a Call that points into them. It allocates only to grow its list of events.
class CallDecoder {
 public:
  // Reads a record that append_call() made. False if it is malformed.
  bool decode(ByteReader& in, Call& call);

  // Reads what follows a record's first 16 bits, for the function that `call` already names.
  bool decode_body(ByteReader& in, bool has_extras, Call& call, BlobSource* blobs);

 private:
  void decode_extras(ByteReader& in, Call& call, BlobSource* blobs);

  std::vector<Event> events_;
};

}  // namespace glreel::format
