// Calls for tests: made by hand or at random, and kept as text so that they can be compared.
#pragma once

#include <deque>
#include <random>
#include <string>
#include <vector>

#include "format/call_codec.h"
#include "format/functions.h"
#include "format/reader.h"

namespace glreel::test {

using format::Call;
using format::Function;
using format::Value;

template <typename T>
Value value_of(const T& argument) {
  if constexpr (std::is_same_v<T, Value>) {
    return argument;
  } else if constexpr (std::is_arithmetic_v<T>) {
    return Value::of(argument);
  } else {
    const auto bytes = std::as_bytes(std::span(argument));
    return {0, bytes.data(), bytes.size()};
  }
}

// Containers become pointers with data, and must outlive the call.
template <typename... Arguments>
Call make_call(Function function, const Arguments&... arguments) {
  return {.function = function, .arguments = {value_of(arguments)...}};
}

// Every field and every byte of a call.
std::string spell_out(const Call& call);

// Calls of any function, with any values and events. Their data lasts as long as this does.
class RandomCalls {
 public:
  explicit RandomCalls(unsigned seed) : random_(seed) {}
  Call next();

 private:
  format::Bytes some_bytes();
  Value some_value(const format::Parameter& parameter);

  std::mt19937_64 random_;
  std::deque<std::vector<std::byte>> data_;
  std::deque<std::vector<format::Event>> events_;
  std::uint64_t number_ = 0;
};

// Returns the calls, spelled out.
std::vector<std::string> write_random_trace(const std::string& path, unsigned seed, int calls);

// Adds the calls that remain, spelled out, until the end or an exception.
void read_all(format::Reader& reader, std::vector<std::string>& calls);

}  // namespace glreel::test
