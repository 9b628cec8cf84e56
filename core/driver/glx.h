// What the files of the GLX vendor library share.
#pragma once

#include <GL/glx.h>

#include <map>
#include <memory>
#include <new>
#include <string_view>
#include <vector>

#include "core/driver/live_device.h"
#include "core/driver/objects.h"

namespace glreel::driver::glx {

// A GLXFBConfig points to one of these.
struct FbConfig {
  const Config* config = nullptr;
  int screen = 0;
  VisualID visual = 0;
};

struct DisplayState {
  xcb_connection_t* connection = nullptr;
  std::vector<FbConfig> configs;  // Of all screens.
  // A server may have fewer visuals than we have configurations. A visual then stands for the one
  // that it was last handed out for.
  std::map<VisualID, const FbConfig*> visuals;
  std::map<XID, std::shared_ptr<Surface>> surfaces;
};

// Made at first use, and dropped when the program closes the display.
DisplayState& state_of(Display* display);

// The errors that GLX adds to X's, by their offset in the protocol.
enum class Error {
  bad_context = 0,
  bad_drawable = 2,
  bad_pixmap = 3,
  bad_fb_config = 9,
  bad_pbuffer = 10,
  bad_window = 12,
  bad_profile = 13,
};

// Thrown by a GLX function, to reach the program as an X error.
struct Failure {
  Failure(Display* its_display, int x_error) : display(its_display), code(x_error) {}
  Failure(Display* its_display, Error error)
      : display(its_display), code(static_cast<int>(error)), is_glx_error(true) {}

  Display* display;
  int code;
  bool is_glx_error = false;
};

void raise_x_error(const Failure& failure, int request);

// `guarded<function, request>` is the function under the driver's lock, with failures reported.
// `request` is its opcode in the GLX protocol, by which Xlib's error message names it.
template <auto function, int request, typename Result, typename... Parameters>
constexpr auto guard(Result (* /*signature*/)(Parameters...)) {
  return +[](Parameters... arguments) -> Result {
    try {
      const Lock lock;
      return function(arguments...);
    } catch (const Failure& failure) {
      raise_x_error(failure, request);
    } catch (const std::bad_alloc&) {
      warn("out of memory in a GLX call");
    }
    return Result();
  };
}
template <auto function, int request = 0>
inline constexpr auto guarded = guard<function, request>(function);

// These three throw if there is no such thing.
const FbConfig& config_of(Display* display, GLXFBConfig handle);
const FbConfig& config_of(Display* display, const XVisualInfo* visual);
// A plain X window becomes a surface here, with `config`.
std::shared_ptr<Surface> surface_of(Display* display, GLXDrawable drawable, const Config& config);

void use_x_font(Font font, int first, int count, int list_base);

void* find_config_function(std::string_view name);
void* find_context_function(std::string_view name);
void* find_drawable_function(std::string_view name);

// The display of the calling thread's context.
Display* current_display();

}  // namespace glreel::driver::glx
