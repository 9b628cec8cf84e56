// Writes calls in version 6 of apitrace's format.
#pragma once

#include <initializer_list>
#include <map>
#include <unordered_map>
#include <variant>

#include "format/apitrace/compression.h"
#include "format/apitrace/grammar.h"
#include "format/reader.h"

namespace glreel::format::apitrace {

// For calls that the API table does not describe.
struct Pointer {
  std::uint64_t address = 0;
};
using PlainValue =
    std::variant<std::monostate, std::int64_t, Pointer, std::vector<std::int64_t>, Bytes>;
struct NamedValue {
  std::string_view name;
  PlainValue value;
};

class Encoder {
 public:
  Encoder(File& file, const Properties& properties);

  void set_thread(std::uint32_t thread) { thread_ = thread; }

  // A call of the API table. Data after skipped bytes gets that many zeros before it. The events
  // serve only to find glMultiDrawElements's index lists.
  void write(const Call& call);
  // It is marked as made up.
  void write(std::string_view function, std::initializer_list<NamedValue> arguments,
             const PlainValue& result = {});

  void finish();
  [[nodiscard]] std::uint64_t calls() const { return calls_; }

 private:
  template <typename Code>
  void put(Code code) {
    record_.push_back(static_cast<std::byte>(code));
  }
  template <typename Parameters>
  void enter(std::string_view function, const Parameters& parameters);
  void leave(bool is_fake, bool returns);
  void end_record();

  void put_integer(std::int64_t number);
  void put_number(Tag tag, std::uint64_t number);
  void put_pointer(std::uint64_t address);
  void put_blob(Bytes bytes, std::uint64_t zeros_before = 0);
  void put_string(std::string_view text);
  void put_enumerant(std::string_view name, std::uint32_t value);
  void put_bitmask(EnumGroup group, std::uint32_t bits);
  void put_scalar(const Parameter& parameter, const Value& value);
  void put_index_lists(const Call& call, Bytes addresses);
  void put_value(const Call& call, const Parameter& parameter, const Value& value);
  void put_plain(const PlainValue& value);
  void put_arguments(const Call& call, bool outputs);

  Compressor output_;
  std::vector<std::byte> record_;
  std::uint32_t thread_ = 0;
  std::uint64_t calls_ = 0;
  std::unordered_map<std::string_view, std::size_t> functions_, enumerants_;
  std::map<EnumGroup, std::size_t> bitmasks_;
};

}  // namespace glreel::format::apitrace
