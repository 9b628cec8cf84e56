// The contexts and drawables of the process, by their GLX or EGL handles, and the portable events
// that tell the trace about them.
#pragma once

#include <mutex>

#include "capture/recording.h"

namespace glreel::capture {

// An XID or an EGLSurface. The two never collide, since an XID is a small number.
using DrawableHandle = std::uintptr_t;

void create_context(Recording& recording, void* display, const void* shared,
                    const format::DrawableFormat& format);
void destroy_context(Recording& recording, const void* handle);
// One that was made in a way that we do not wrap is taken in here.
std::shared_ptr<Context> find_context(const void* handle);

std::shared_ptr<Drawable> add_drawable(DrawableHandle handle, const Drawable& drawable);
void destroy_drawable(Recording& recording, DrawableHandle handle);
std::shared_ptr<Drawable> find_drawable(DrawableHandle handle);

void destroy_all_of_display(Recording& recording, const void* display);

// After the driver has done so. Any of the three may be null.
void make_current(Recording& recording, std::shared_ptr<Context> context,
                  std::shared_ptr<Drawable> draw, std::shared_ptr<Drawable> read);

// Measures the drawable, and adds an event if it is new to the trace or has another size.
void describe(Recording& recording, Drawable& drawable);

// Forwards a swap, and ends the frame.
void swap_buffers(Recording& recording, const std::shared_ptr<Drawable>& drawable);

// The hook of glXGetProcAddress and eglGetProcAddress.
void get_proc_address(Recording& recording);

// The value of `name` in a list of pairs that ends with `terminator`.
template <typename T>
T find_attribute(const T* list, T terminator, T name, T absent) {
  for (; list != nullptr && list[0] != terminator; list += 2) {
    if (list[0] == name) return list[1];
  }
  return absent;
}

// Guards the tables behind the functions above. It is held across a fork.
std::mutex& window_system_lock();
// In the child of a fork, with the lock held: its trace has heard of nothing yet.
void forget_announcements();
// At a thread's first call, which may be in such a child.
void announce_inherited_context(Recording& recording);

}  // namespace glreel::capture
