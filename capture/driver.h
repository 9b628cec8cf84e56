// The real GL, behind our wrappers: however the program came by it, and without linking to it.
#pragma once

#include <atomic>

#include "format/functions.h"
#include "format/gl_types.h"

namespace glreel::capture {

using format::Function;

extern std::atomic<void*> driver_functions[format::function_count];
void* find_driver_function(Function function);

// Null if no library that the program has loaded provides it.
inline void* driver_function(Function function) {
  void* known =
      driver_functions[static_cast<std::size_t>(function)].load(std::memory_order_relaxed);
  return known != nullptr ? known : find_driver_function(function);
}

// For a function that the program looked up by name and got as `address`: our wrapper, which will
// forward to it, or `address` itself if the name is none of GL's.
void* wrap(const char* name, void* address);

// A GLX or EGL query, which is not in the API table, from the library of `neighbour`, which is.
void* unrecorded_function(Function neighbour, const char* name);

// The C library's dlsym.
void* real_dlsym(void* library, const char* name);

// GLREEL_DRIVER(glFlush)() calls the driver's glFlush, unrecorded.
#define GLREEL_DRIVER(name) \
  reinterpret_cast<decltype(&::name)>(::glreel::capture::driver_function(Function::name))

inline GLint get_integer(GLenum pname) {
  GLint value = 0;
  GLREEL_DRIVER(glGetIntegerv)(pname, &value);
  return value;
}

// A function of a library that is not GL, by the same means. `library` comes from dlopen.
#define GLREEL_SYMBOL(library, name) \
  reinterpret_cast<decltype(&::name)>(::glreel::capture::real_dlsym(library, #name))

}  // namespace glreel::capture
