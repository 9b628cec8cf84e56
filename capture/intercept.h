// Where every wrapped function enters. Its arguments become an array of bits, so that one piece of
// code can record any call, and one small function for each signature calls the driver with them.
#pragma once

#include <cstdint>
#include <type_traits>
#include <utility>

#include "format/call.h"

namespace glreel::capture {

// Calls `driver` with the arguments, and returns the bits of its result.
using Invoke = std::uint64_t (*)(void* driver, const std::uint64_t* arguments);

// Forwards the call and records it. Returns what the program is to see.
std::uint64_t record_call(format::Function function, const std::uint64_t* arguments, Invoke invoke);

// Our exported function for each format::Function.
extern void* const wrappers[];

template <typename T>
[[gnu::always_inline]] inline std::uint64_t to_bits(T value) {
  if constexpr (std::is_pointer_v<T>) {
    return reinterpret_cast<std::uintptr_t>(value);
  } else {
    return format::Value::of(value).bits;
  }
}

template <typename T>
[[gnu::always_inline]] inline T from_bits(std::uint64_t bits) {
  if constexpr (std::is_pointer_v<T>) {
    return reinterpret_cast<T>(static_cast<std::uintptr_t>(bits));
  } else if constexpr (!std::is_void_v<T>) {
    return format::Value{bits}.as<T>();
  }
}

template <typename Result, typename... Arguments>
struct Signature {
  // The function comes last, so that a wrapper leaves the other arguments where they are.
  [[gnu::noinline]] static Result intercept(Arguments... arguments, format::Function function) {
    const std::uint64_t bits[] = {to_bits(arguments)..., 0};
    return from_bits<Result>(
        record_call(function, bits, invoker(std::index_sequence_for<Arguments...>())));
  }

 private:
  template <std::size_t... index>
  static std::uint64_t invoke(void* driver, [[maybe_unused]] const std::uint64_t* bits) {
    const auto function = reinterpret_cast<Result (*)(Arguments...)>(driver);
    if constexpr (std::is_void_v<Result>) {
      function(from_bits<Arguments>(bits[index])...);
      return 0;
    } else {
      return to_bits(function(from_bits<Arguments>(bits[index])...));
    }
  }

  template <std::size_t... index>
  static consteval Invoke invoker(std::index_sequence<index...>) {
    return &invoke<index...>;
  }
};

}  // namespace glreel::capture
