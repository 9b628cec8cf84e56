// The primitives of the trace format: little-endian numbers and variable-length integers.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

namespace glreel::format {

static_assert(std::endian::native == std::endian::little, "Traces hold memory as it is");

using Bytes = std::span<const std::byte>;

inline constexpr std::size_t max_varint_size = 10;

inline std::string_view as_text(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

template <typename T>
Bytes bytes_of(const T& value) {
  return std::as_bytes(std::span(&value, 1));
}

template <typename T>
T load(const std::byte* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

// Writes to memory that the caller has made large enough.
struct ByteWriter {
  std::byte* next;

  template <typename T>
  void fixed(const T& value) {
    std::memcpy(next, &value, sizeof value);
    next += sizeof value;
  }

  // Touches 8 bytes whatever the size, which saves a branch.
  void low_bytes(std::uint64_t value, std::size_t size) {
    std::memcpy(next, &value, sizeof value);
    next += size;
  }

  void varint(std::uint64_t value) {
    for (; value >= 0x80; value >>= 7) *next++ = static_cast<std::byte>(value | 0x80);
    *next++ = static_cast<std::byte>(value);
  }

  void bytes(Bytes data) {
    if (!data.empty()) std::memcpy(next, data.data(), data.size());
    next += data.size();
  }
};

inline void append_bytes(std::vector<std::byte>& out, Bytes bytes) {
  out.insert(out.end(), bytes.begin(), bytes.end());
}

inline void append_varint(std::vector<std::byte>& out, std::uint64_t value) {
  for (; value >= 0x80; value >>= 7) out.push_back(static_cast<std::byte>(value | 0x80));
  out.push_back(static_cast<std::byte>(value));
}

inline void append_text(std::vector<std::byte>& out, std::string_view text) {
  append_varint(out, text.size());
  append_bytes(out, std::as_bytes(std::span(text)));
}

// Reads untrusted bytes. Past their end it gives zeros and remembers that it failed.
class ByteReader {
 public:
  ByteReader() = default;
  explicit ByteReader(Bytes bytes) : next_(bytes.data()), end_(bytes.data() + bytes.size()) {}

  [[nodiscard]] const std::byte* position() const { return next_; }
  [[nodiscard]] std::size_t remaining() const { return end_ - next_; }
  [[nodiscard]] bool at_end() const { return next_ == end_; }
  [[nodiscard]] bool failed() const { return failed_; }

  void fail() {
    failed_ = true;
    next_ = end_;
  }

  Bytes bytes(std::uint64_t size) {
    if (size > remaining()) {
      fail();
      return {};
    }
    next_ += size;
    return {next_ - size, static_cast<std::size_t>(size)};
  }

  template <typename T>
  T fixed() {
    const Bytes data = bytes(sizeof(T));
    return data.empty() ? T{} : load<T>(data.data());
  }

  std::uint64_t varint() {
    std::uint64_t value = 0;
    for (int shift = 0; shift < 64 && next_ != end_; shift += 7) {
      const auto byte = static_cast<std::uint64_t>(*next_++);
      value |= (byte & 0x7F) << shift;
      if (byte < 0x80) return value;
    }
    fail();
    return 0;
  }

  std::string_view text() { return as_text(bytes(varint())); }

 private:
  const std::byte* next_ = nullptr;
  const std::byte* end_ = nullptr;
  bool failed_ = false;
};

}  // namespace glreel::format
