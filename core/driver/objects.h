// Contexts and surfaces as both GLX and EGL see them. Each change to one reaches the core as the
// event that a trace would hold. An object lives while a handle names it or a thread has it
// current. Everything here needs the driver's Lock.
#pragma once

#include <chrono>
#include <memory>
#include <optional>

#include "core/driver/config.h"
#include "core/driver/x_drawable.h"

namespace glreel::driver {

class Context {
 public:
  Context(const Config& its_config, const Context* shares_with);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context();

  const format::ContextId id;
  const Config& config;
  int screen = 0;
};

inline constexpr int max_swap_interval = 60;

class Surface {
 public:
  enum class Kind { window, pixmap, pbuffer };

  // Only a pbuffer has no X drawable.
  Surface(Kind its_kind, const Config& its_config, Size size, std::optional<XDrawable> shown_in);
  Surface(const Surface&) = delete;
  Surface& operator=(const Surface&) = delete;
  ~Surface();

  // Takes on the size of the X drawable. False if that is gone.
  bool follow_x_drawable();
  // Shows the front buffer, if it has changed.
  void flush();
  // Returns the time that the caller should sleep until, once it has let go of the lock.
  std::chrono::steady_clock::time_point swap();
  // Forgets the X drawable, whose connection is closing.
  void disconnect() { x_drawable_.reset(); }

  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] std::uint32_t x_id() const { return x_drawable_ ? x_drawable_->id() : 0; }

  const format::DrawableId id;
  const Kind kind;
  const Config& config;
  int swap_interval = 0;  // The least time between swaps, in sixtieths of a second.
  Attributes attributes;  // What GLX or EGL keeps only to answer queries.

 private:
  void describe() const;
  void show_front_buffer();

  Size size_;
  std::optional<XDrawable> x_drawable_;
  std::chrono::steady_clock::time_point next_swap_;
};

// Nothing if the X drawable does not exist or cannot show our pixels.
std::shared_ptr<Surface> make_x_surface(Surface::Kind kind, const Config& config,
                                        XDrawable drawable);

struct Binding {
  std::shared_ptr<Context> context;
  std::shared_ptr<Surface> draw, read;
};

// The calling thread's.
const Binding& current_binding();
void make_current(Binding binding);
// Shows what the calling thread has drawn to its front buffer.
void flush_current();
// Notices a new size of the calling thread's surfaces.
void follow_current_drawables();

bool is_current_elsewhere(const Context& context);
bool is_current_elsewhere(const Surface& surface);
// For the child of a fork, in which only the calling thread is left.
void release_other_threads();

}  // namespace glreel::driver
