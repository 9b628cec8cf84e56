// libglreel-deterministic.so stands in for the C library's clocks and seeds. It is preloaded only
// by `record --deterministic`, so an ordinary recording pays nothing for it.
#pragma once

#include <dlfcn.h>

// GLREEL_STAND_IN(int, usleep, (useconds_t time)) { ... } defines the exported symbol `usleep`,
// under a C++ name that cannot clash with the C library's declaration.
#define GLREEL_STAND_IN(Result, name, parameters)                              \
  [[gnu::visibility("default")]] Result stand_in_##name parameters asm(#name); \
  Result stand_in_##name parameters

// The function that the program would have called without us.
#define GLREEL_NEXT(name)                                                                   \
  [] {                                                                                      \
    static auto* const next = reinterpret_cast<decltype(&::name)>(dlsym(RTLD_NEXT, #name)); \
    return next;                                                                            \
  }()
