// The one gl::Device of a process that runs on the software GL, and the lock that guards it.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <string_view>

#include "core/raster/image.h"
#include "format/call.h"

namespace glreel::driver {

// Held throughout every GL, GLX and EGL call. It is recursive, since an X error handler may call
// back in. While it is held, floating-point arithmetic has its default modes, not the program's.
class Lock {
 public:
  Lock();
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;
  ~Lock();

 private:
  unsigned programs_float_modes_;
};

// Prints "glreel: MESSAGE" on stderr.
void warn(std::string_view message);

// The rest needs the lock.

// The calling thread's, counted from 1.
std::uint32_t thread_number();

// Each argument and the result are a scalar's bits or a pointer's address.
std::uint64_t execute(format::Function function, std::initializer_list<std::uint64_t> arguments);
void apply_event(const format::Event& event);
void apply_event(const format::Event& event, std::uint32_t thread);

// These wait for the renderer. The drawn image is the back buffer, if there is one.
std::shared_ptr<const raster::Image> front_image(format::DrawableId drawable);
std::shared_ptr<const raster::Image> drawn_image(format::DrawableId drawable);

// Whether the front buffer may have been drawn to since this was last asked.
bool take_front_damage(format::DrawableId drawable);

// Copies the attribute groups that glPushAttrib(mask) would save.
void copy_context_state(format::ContextId from, format::ContextId to, std::uint32_t mask);

}  // namespace glreel::driver
