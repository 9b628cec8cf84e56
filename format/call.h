// One call of a program, decoded. A trace reader and the live driver both produce this, and the
// core executes it. A Call owns nothing: what it points to lasts until the next call is produced.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <type_traits>

#include "format/event.h"

namespace glreel::format {

// Generated into "format/functions.h". The numbers belong to one build; a trace carries names.
enum class Function : std::uint16_t;

struct FunctionInfo;

enum class CallNumber : std::uint64_t {};
enum class FrameNumber : std::uint64_t {};

// The size of a live program's memory, of which the core may touch whatever GL would.
inline constexpr std::size_t unbounded = std::numeric_limits<std::size_t>::max();

// An argument or a result.
//
// A scalar is `bits`: a sign- or zero-extended integer, or the bits of a float or double.
// A pointer whose target is known has `data` and `size`. For an output of a recorded call, that is
// what the driver wrote. `bits` then counts the leading bytes that GL skips and `data` leaves out.
// Any other pointer (null, an offset into a buffer object, the address of a vertex array) has its
// value in `bits` and no `data`. From a trace, `data` has no alignment and `size` may be anything.
struct Value {
  std::uint64_t bits = 0;
  const std::byte* data = nullptr;
  std::size_t size = 0;

  template <typename T>
  static Value of(T scalar) {
    if constexpr (std::is_same_v<T, float>) {
      return {std::bit_cast<std::uint32_t>(scalar)};
    } else if constexpr (std::is_same_v<T, double>) {
      return {std::bit_cast<std::uint64_t>(scalar)};
    } else {
      return {static_cast<std::uint64_t>(scalar)};
    }
  }

  template <typename T>
  [[nodiscard]] T as() const {
    if constexpr (std::is_same_v<T, float>) {
      return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    } else if constexpr (std::is_same_v<T, double>) {
      return std::bit_cast<double>(bits);
    } else {
      return static_cast<T>(bits);
    }
  }
};

inline constexpr std::size_t max_arguments = 24;

struct Call {
  Function function{};
  CallNumber number{};
  std::uint32_t thread = 0;
  bool ends_frame = false;
  bool unfinished = false;  // The program died inside it: there is no result and no output.
  bool synthetic = false;   // A tool made it up; the program did not make this call.
  // Describes a function of a trace that the API table lacks. `function` is then `unknown`.
  const FunctionInfo* foreign = nullptr;
  std::array<Value, max_arguments> arguments;  // As many as the function has parameters.
  Value result;
  std::span<const Event> events;  // They take effect in order, before the call itself.
};

}  // namespace glreel::format
