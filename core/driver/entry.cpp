#include "core/driver/entry.h"

#include <exception>
#include <string>

#include "core/driver/live_device.h"
#include "core/driver/objects.h"
#include "core/driver/procedures.h"
#include "format/api.h"
#include "format/functions.h"

namespace glreel::driver {

std::uint64_t enter(format::Function function,
                    std::initializer_list<std::uint64_t> arguments) noexcept {
  using format::Function;
  const Lock lock;
  try {
    // A program that learns of a new window size says so with glViewport.
    if (function == Function::glViewport) follow_current_drawables();
    const std::uint64_t result = execute(function, arguments);
    if (function == Function::glFlush || function == Function::glFinish) flush_current();
    return result;
  } catch (const std::exception& error) {
    warn(std::string(format::function_info(function).name) + " failed: " + error.what());
    return 0;
  }
}

void* find_gl_function(std::string_view name) {
  const std::optional<format::Function> function = format::find_function(name);
  if (!function) return nullptr;
  return reinterpret_cast<void*>(entry_points[static_cast<std::size_t>(*function)]);
}

}  // namespace glreel::driver
