// The GLX vendor library's entry point, its displays and its errors.
#include <X11/Xlib-xcb.h>
#include <X11/Xlibint.h>
#include <glvnd/libglxabi.h>
#undef min
#undef max

#include <algorithm>

#include "core/driver/glx.h"
#include "core/driver/procedures.h"

namespace glreel::driver::glx {
namespace {

std::map<Display*, DisplayState>& displays() {
  static auto& states = *new std::map<Display*, DisplayState>;  // Outlives atexit handlers.
  return states;
}

int on_close_display(Display* display, XExtCodes* /*codes*/) {
  const Lock lock;
  for (const auto& [id, surface] : displays()[display].surfaces) surface->disconnect();
  displays().erase(display);
  return 0;
}

// The richest configuration gets the default visual, for programs that choose none.
void add_configs(DisplayState& state, int screen) {
  const std::vector<std::uint32_t> visuals = usable_visuals(state.connection, screen);
  if (visuals.empty()) return;
  std::size_t richer_ones = all_configs().size();
  for (const Config& config : all_configs()) {
    state.configs.push_back({&config, screen, visuals[--richer_ones % visuals.size()]});
  }
}

// It claims every screen, so that a program never falls back to another driver unnoticed.
Bool is_screen_supported(Display* display, int screen) {
  if (usable_visuals(XGetXCBConnection(display), screen).empty()) {
    warn("this X screen has no 24-bit TrueColor visual to draw in");
  }
  return True;
}

const char* client_string(Display* /*display*/, int name) {
  switch (name) {
    case GLX_VENDOR: return "glreel";
    case GLX_VERSION: return "1.4";
    case GLX_EXTENSIONS:
      return "GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_get_proc_address "
             "GLX_ARB_multisample GLX_EXT_swap_control GLX_EXT_visual_info GLX_EXT_visual_rating "
             "GLX_MESA_swap_control GLX_SGI_swap_control";
    default: return nullptr;
  }
}

const char* server_string(Display* display, int /*screen*/, int name) {
  return client_string(display, name);
}

const char* extensions_string(Display* display, int /*screen*/) {
  return client_string(display, GLX_EXTENSIONS);
}

// Extension functions need no dispatch between vendors either: `glreel run` allows only this one.
void* find_glx_function(const GLubyte* bytes) {
  const std::string_view name = reinterpret_cast<const char*>(bytes);
  for (const auto find : {find_config_function, find_context_function, find_drawable_function}) {
    if (void* function = find(name)) return function;
  }
  return find_procedure(name, {{"glXGetClientString", client_string},
                               {"glXQueryServerString", server_string},
                               {"glXQueryExtensionsString", extensions_string},
                               {"glXUseXFont", guarded<use_x_font, 12>}});
}

void* find_any_function(const GLubyte* name) {
  void* function = find_gl_function(reinterpret_cast<const char*>(name));
  return function ? function : find_glx_function(name);
}

}  // namespace

DisplayState& state_of(Display* display) {
  const auto [entry, is_new] = displays().try_emplace(display);
  DisplayState& state = entry->second;
  if (is_new) {
    state.connection = XGetXCBConnection(display);
    for (int screen = 0; screen < ScreenCount(display); ++screen) add_configs(state, screen);
    for (const FbConfig& config : state.configs) state.visuals[config.visual] = &config;
    XESetCloseDisplay(display, XAddExtension(display)->extension, on_close_display);
  }
  return state;
}

void raise_x_error(const Failure& failure, int request) {
  Display* display = failure.display;
  int opcode = 0, first_event = 0, first_error = 0;
  XQueryExtension(display, "GLX", &opcode, &first_event, &first_error);
  xError error{};
  error.type = X_Error;
  error.errorCode = failure.code + (failure.is_glx_error ? first_error : 0);
  error.majorCode = opcode;
  error.minorCode = request;
  LockDisplay(display);
  error.sequenceNumber = display->request;
  _XError(display, &error);
  UnlockDisplay(display);
}

}  // namespace glreel::driver::glx

extern "C" [[gnu::visibility("default")]] Bool __glx_Main(uint32_t version,
                                                          const __GLXapiExports* /*exports*/,
                                                          __GLXvendorInfo* /*vendor*/,
                                                          __GLXapiImports* imports) {
  using namespace glreel::driver::glx;
  if (GLX_VENDOR_ABI_GET_MAJOR_VERSION(version) != GLX_VENDOR_ABI_MAJOR_VERSION) return False;
  imports->isScreenSupported = is_screen_supported;
  imports->getProcAddress = find_any_function;
  imports->getDispatchAddress = find_glx_function;
  imports->setDispatchIndex = [](const GLubyte* /*name*/, int /*index*/) {};
  return True;
}
