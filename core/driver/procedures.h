// Looking up the driver's functions by name, which is the only way that libglvnd reaches them.
#pragma once

#include <initializer_list>
#include <string_view>

namespace glreel::driver {

// Null if gl.xml has no such function.
void* find_gl_function(std::string_view name);

struct Procedure {
  template <typename Function>
  Procedure(std::string_view its_name, Function* function)
      : name(its_name), address(reinterpret_cast<void*>(function)) {}

  std::string_view name;
  void* address;
};

inline void* find_procedure(std::string_view name, std::initializer_list<Procedure> procedures) {
  for (const Procedure& procedure : procedures) {
    if (procedure.name == name) return procedure.address;
  }
  return nullptr;
}

}  // namespace glreel::driver
