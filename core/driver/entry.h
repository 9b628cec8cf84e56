// What the generated GL entry points call.
#pragma once

#include <cstdint>
#include <initializer_list>

#include "format/call.h"

namespace glreel::driver {

// Makes a GL call for the program. Arguments and result are a scalar's bits or an address.
std::uint64_t enter(format::Function function,
                    std::initializer_list<std::uint64_t> arguments) noexcept;

inline std::uint64_t bits_of(const void* pointer) {
  return reinterpret_cast<std::uintptr_t>(pointer);
}
template <typename Scalar>
std::uint64_t bits_of(Scalar scalar) {
  return format::Value::of(scalar).bits;
}

// Generated, in the order of format::Function. Null for the window systems' functions.
using EntryPoint = void (*)();
extern const EntryPoint entry_points[];

}  // namespace glreel::driver
