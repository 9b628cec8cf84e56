#include "capture/driver.h"

#include <dlfcn.h>

#include <array>
#include <string>
#include <string_view>

#include "capture/intercept.h"
#include "capture/thread.h"
#include "format/api.h"

namespace glreel::capture {

constinit std::atomic<void*> driver_functions[format::function_count];

namespace {

using Dlsym = void* (*)(void*, const char*) noexcept;

constexpr std::array gl_libraries = {"libGL.so.1",  "libOpenGL.so.0", "libGLX.so.0",
                                     "libEGL.so.1", "libGLESv2.so.2", "libGLESv1_CM.so.1"};

[[gnu::noinline]] Dlsym next_dlsym() noexcept {
  static constinit std::atomic<void*> next;
  // The version at which dlsym moved into libc, then each architecture's first.
  for (const char* version : {"GLIBC_2.34", "GLIBC_2.2.5", "GLIBC_2.17", "GLIBC_2.0"}) {
    if (next == nullptr) next = dlvsym(RTLD_NEXT, "dlsym", version);
  }
  return reinterpret_cast<Dlsym>(next.load());
}

[[gnu::noinline]] std::optional<Function> gl_function(const char* name) noexcept {
  const std::string_view text = name != nullptr ? name : "";
  if (!text.starts_with("gl") && !text.starts_with("egl")) return std::nullopt;
  return format::find_function(text);
}

void* wrapper_of(Function function) { return wrappers[static_cast<std::size_t>(function)]; }

// The path of the library that holds `address`, or "" for code that was made at run time.
const char* library_of(void* address) {
  Dl_info info{};
  return dladdr(address, &info) != 0 && info.dli_fname != nullptr ? info.dli_fname : "";
}

// Toolkits close libGL and open it again, so the library is pinned while we point into it.
void* remember(Function function, void* address) {
  if (address == nullptr || address == wrapper_of(function)) return nullptr;
  void* known = nullptr;
  if (!driver_functions[static_cast<std::size_t>(function)].compare_exchange_strong(known, address))
    return known;
  if (const char* library = library_of(address); *library != '\0') {
    dlopen(library, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
  }
  return address;
}

// A library opened with RTLD_LOCAL is not "next", so the loaded ones are also asked by name.
void* find_export(Function function) {
  const std::string name(format::function_info(function).name);
  void* found = remember(function, real_dlsym(RTLD_NEXT, name.c_str()));
  for (const char* library : gl_libraries) {
    if (found != nullptr) break;
    if (void* handle = dlopen(library, RTLD_LAZY | RTLD_NOLOAD)) {
      found = remember(function, real_dlsym(handle, name.c_str()));
      dlclose(handle);
    }
  }
  dlerror();  // Our failed searches are not the program's.
  return found;
}

bool is_in_gl_library(void* address) {
  std::string_view name = library_of(address);
  name.remove_prefix(name.rfind('/') + 1);
  return name.starts_with("libGL") || name.starts_with("libEGL") || name.starts_with("libOpenGL");
}

// Without us, a search of the whole program would find only what a GL library exports.
[[gnu::noinline]] void* look_up_gl(void* library, const char* name, Function function) noexcept {
  void* found = real_dlsym(library, name);
  if (found == wrapper_of(function)) {
    return find_export(function) != nullptr ? found : real_dlsym(RTLD_NEXT, name);
  }
  return found != nullptr && is_in_gl_library(found) ? wrap(name, found) : found;
}

}  // namespace

void* real_dlsym(void* library, const char* name) {
  // With a tail call, RTLD_NEXT would be relative to our caller.
  void* volatile found = next_dlsym()(library, name);
  return found;
}

void* find_driver_function(Function function) {
  if (void* exported = find_export(function)) return exported;
  const std::string name(format::function_info(function).name);
  for (const Function source : {Function::glXGetProcAddressARB, Function::eglGetProcAddress}) {
    if (source == Function::glXGetProcAddressARB && name.starts_with("egl")) continue;
    const auto get_address = reinterpret_cast<void* (*)(const char*)>(find_export(source));
    if (get_address == nullptr) continue;
    if (void* found = remember(function, get_address(name.c_str()))) return found;
  }
  return nullptr;
}

void* unrecorded_function(Function neighbour, const char* name) {
  void* get_address = driver_function(neighbour);
  // Another preloaded library may stand in for the neighbour, and then knows where the rest is.
  void* library = dlopen(library_of(get_address), RTLD_LAZY | RTLD_NOLOAD);
  void* exported = library != nullptr ? real_dlsym(library, name) : nullptr;
  return exported != nullptr ? exported
                             : reinterpret_cast<void* (*)(const char*)>(get_address)(name);
}

void* wrap(const char* name, void* address) {
  const auto function = gl_function(name);
  if (!function || address == nullptr) return address;
  remember(*function, address);
  return wrapper_of(*function);
}

}  // namespace glreel::capture

// dlopen is left alone, and so keeps its caller's search path. dlsym also looks at who called it,
// so what is not GL's goes on as a tail call, which inlined helpers would prevent.
extern "C" [[gnu::visibility("default")]] void* dlsym(void* library, const char* name) noexcept {
  using namespace glreel::capture;
  if (library != RTLD_NEXT && !is_inside_window_system()) {
    if (const auto function = gl_function(name)) return look_up_gl(library, name, *function);
  }
  return next_dlsym()(library, name);
}
