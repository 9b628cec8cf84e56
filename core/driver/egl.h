// What the files of the EGL vendor library share.
#pragma once

#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <map>
#include <memory>
#include <new>
#include <string_view>
#include <vector>

#include "core/driver/live_device.h"
#include "core/driver/objects.h"

namespace glreel::driver::egl {

// An EGLDisplay points to one of these, and an EGLConfig to a Config.
struct DisplayState {
  EGLenum platform = 0;
  void* native = nullptr;
  int screen = -1;  // Or the connection's default.
  bool initialized = false;
  xcb_connection_t* connection = nullptr;  // None on the surfaceless platform.
  std::uint32_t visual = 0;                // None where there can be no windows.
  std::map<EGLContext, std::shared_ptr<Context>> contexts;
  std::map<EGLSurface, std::shared_ptr<Surface>> surfaces;
};

// Thrown by an EGL function, to reach the program through eglGetError.
struct Failure {
  EGLint error;
};

void set_error(EGLint error);

// `guarded<function>` is the function under the driver's lock, with the thread's error set.
template <auto function, typename Result, typename... Parameters>
constexpr auto guard(Result (* /*signature*/)(Parameters...)) {
  return +[](Parameters... arguments) -> Result {
    try {
      const Lock lock;
      set_error(EGL_SUCCESS);
      return function(arguments...);
    } catch (const Failure& failure) {
      set_error(failure.error);
    } catch (const std::bad_alloc&) {
      set_error(EGL_BAD_ALLOC);
    }
    return Result();
  };
}
template <auto function>
inline constexpr auto guarded = guard<function>(function);

// These throw if the handle is bad, or the display is not initialized.
DisplayState& state_of(EGLDisplay display);
const Config& config_of(EGLConfig handle);
std::shared_ptr<Surface> surface_of(EGLDisplay display, EGLSurface handle);

// Stores the value of `attribute`, or throws if `answers` has none.
EGLBoolean answer(const Attributes& answers, EGLint attribute, EGLint* value);

// What the calling thread gave to eglBindAPI.
EGLenum bound_api();
// False if the calling thread's context is one of GLX.
bool has_egl_context();

void* find_config_function(std::string_view name);
void* find_context_function(std::string_view name);
void* find_surface_function(std::string_view name);

}  // namespace glreel::driver::egl
