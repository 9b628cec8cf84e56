// The EGL vendor library's entry point, its displays and its errors.
#include <X11/Xlib-xcb.h>
#include <glvnd/libeglabi.h>

#include <list>
#include <utility>

#include "core/driver/egl.h"
#include "core/driver/procedures.h"

namespace glreel::driver::egl {
namespace {

const __EGLapiExports* libglvnd = nullptr;
__EGLvendorInfo* this_vendor = nullptr;
thread_local EGLint last_error = EGL_SUCCESS;

// A display's handle stays valid for as long as the process.
std::list<DisplayState>& displays() {
  static auto& states = *new std::list<DisplayState>;
  return states;
}

DisplayState& any_state_of(EGLDisplay display) {
  for (DisplayState& state : displays()) {
    if (&state == display) return state;
  }
  throw Failure{EGL_BAD_DISPLAY};
}

int screen_asked_for(EGLenum platform, const EGLAttrib* list) {
  int screen = -1;
  for (; list && *list != EGL_NONE; list += 2) {
    const bool names_screen =
        (platform == EGL_PLATFORM_X11_EXT && *list == EGL_PLATFORM_X11_SCREEN_EXT) ||
        (platform == EGL_PLATFORM_XCB_EXT && *list == EGL_PLATFORM_XCB_SCREEN_EXT);
    if (!names_screen) throw Failure{EGL_BAD_ATTRIBUTE};
    screen = static_cast<int>(list[1]);
  }
  return screen;
}

// The platform is EGL_NONE for eglGetDisplay(EGL_DEFAULT_DISPLAY).
EGLDisplay get_platform_display(EGLenum platform, void* native, const EGLAttrib* list) {
  const bool is_x = platform == EGL_PLATFORM_X11_EXT || platform == EGL_PLATFORM_XCB_EXT;
  const bool has_no_native = platform == EGL_NONE || platform == EGL_PLATFORM_SURFACELESS_MESA;
  if (!is_x && (!has_no_native || native)) throw Failure{EGL_BAD_PARAMETER};
  const int screen = screen_asked_for(platform, list);
  for (DisplayState& state : displays()) {
    if (state.platform == platform && state.native == native && state.screen == screen) {
      return &state;
    }
  }
  return &displays().emplace_back(DisplayState{platform, native, screen});
}

// Where there is no X server, the default display is a surfaceless one.
void connect_to_x(DisplayState& state) {
  int default_screen = 0;
  if (state.native && state.platform == EGL_PLATFORM_X11_EXT) {
    state.connection = XGetXCBConnection(static_cast<Display*>(state.native));
    default_screen = XDefaultScreen(static_cast<Display*>(state.native));
  } else {
    state.connection = state.native ? static_cast<xcb_connection_t*>(state.native)
                                    : xcb_connect(nullptr, &default_screen);
  }
  state.visual = 0;
  if (xcb_connection_has_error(state.connection)) {
    if (!state.native) xcb_disconnect(state.connection);
    state.connection = nullptr;
    if (state.platform != EGL_NONE) throw Failure{EGL_NOT_INITIALIZED};
    return;
  }
  const std::vector<std::uint32_t> visuals =
      usable_visuals(state.connection, state.screen < 0 ? default_screen : state.screen);
  if (!visuals.empty()) state.visual = visuals.front();
}

EGLBoolean initialize(EGLDisplay display, EGLint* major, EGLint* minor) {
  DisplayState& state = any_state_of(display);
  // A program may have closed its connection without eglTerminate, and got one at the same address.
  const bool may_be_stale = !state.initialized || state.native;
  if (may_be_stale && state.platform != EGL_PLATFORM_SURFACELESS_MESA) connect_to_x(state);
  state.initialized = true;
  if (major) *major = 1;
  if (minor) *minor = 4;
  return EGL_TRUE;
}

EGLBoolean terminate_display(EGLDisplay display) {
  DisplayState& state = any_state_of(display);
  for (const auto& [handle, surface] : state.surfaces) surface->disconnect();
  state.surfaces.clear();
  state.contexts.clear();
  if (state.connection && !state.native) xcb_disconnect(state.connection);
  state.connection = nullptr;
  state.initialized = false;
  return EGL_TRUE;
}

const char* query_string(EGLDisplay display, EGLint name) {
  if (display == EGL_NO_DISPLAY && name == EGL_EXTENSIONS) {
    return "EGL_EXT_client_extensions EGL_EXT_platform_base EGL_KHR_client_get_all_proc_addresses";
  }
  state_of(display);
  switch (name) {
    case EGL_VENDOR: return "glreel";
    case EGL_VERSION: return "1.4";
    case EGL_CLIENT_APIS: return "OpenGL";
    case EGL_EXTENSIONS:
      return "EGL_KHR_create_context EGL_KHR_get_all_proc_addresses EGL_KHR_no_config_context "
             "EGL_KHR_surfaceless_context";
    default: throw Failure{EGL_BAD_PARAMETER};
  }
}

const char* vendor_string(int name) {
  if (name != __EGL_VENDOR_STRING_PLATFORM_EXTENSIONS) return nullptr;
  return "EGL_EXT_platform_x11 EGL_EXT_platform_xcb EGL_KHR_platform_x11 "
         "EGL_MESA_platform_surfaceless";
}

EGLint take_error() { return std::exchange(last_error, EGL_SUCCESS); }

// Extension functions need no dispatch between vendors either: `glreel run` allows only this one.
void* find_egl_function(const char* name) {
  for (const auto find : {find_config_function, find_context_function, find_surface_function}) {
    if (void* function = find(name)) return function;
  }
  return find_procedure(name, {{"eglInitialize", guarded<initialize>},
                               {"eglTerminate", guarded<terminate_display>},
                               {"eglQueryString", guarded<query_string>},
                               {"eglGetError", take_error}});
}

void* find_any_function(const char* name) {
  void* function = find_gl_function(name);
  return function ? function : find_egl_function(name);
}

}  // namespace

void set_error(EGLint error) {
  last_error = error;
  libglvnd->setLastVendor(this_vendor);
}

EGLenum bound_api() { return libglvnd->getCurrentApi(); }

bool has_egl_context() { return libglvnd->getCurrentContext() != EGL_NO_CONTEXT; }

DisplayState& state_of(EGLDisplay display) {
  DisplayState& state = any_state_of(display);
  if (!state.initialized) throw Failure{EGL_NOT_INITIALIZED};
  return state;
}

EGLBoolean answer(const Attributes& answers, EGLint attribute, EGLint* value) {
  if (!answers.contains(attribute)) throw Failure{EGL_BAD_ATTRIBUTE};
  if (!value) throw Failure{EGL_BAD_PARAMETER};
  *value = answers.at(attribute);
  return EGL_TRUE;
}

}  // namespace glreel::driver::egl

extern "C" [[gnu::visibility("default")]] EGLBoolean __egl_Main(uint32_t version,
                                                                const __EGLapiExports* exports,
                                                                __EGLvendorInfo* vendor,
                                                                __EGLapiImports* imports) {
  using namespace glreel::driver::egl;
  if (EGL_VENDOR_ABI_GET_MAJOR_VERSION(version) != EGL_VENDOR_ABI_MAJOR_VERSION) return EGL_FALSE;
  libglvnd = exports;
  this_vendor = vendor;
  imports->getPlatformDisplay = guarded<get_platform_display>;
  imports->getSupportsAPI = [](EGLenum api) -> EGLBoolean { return api == EGL_OPENGL_API; };
  imports->getVendorString = vendor_string;
  imports->getProcAddress = find_any_function;
  imports->getDispatchAddress = find_egl_function;
  imports->setDispatchIndex = [](const char* /*name*/, int /*index*/) {};
  return EGL_TRUE;
}
