// The software OpenGL as a whole: it executes calls, and lets its state and pictures be looked at.
// One thread at a time may use it.
#pragma once

#include <memory>
#include <optional>

#include "core/gl/options.h"
#include "core/raster/image.h"
#include "format/call.h"

namespace glreel::raster {
class Renderer;
}
namespace glreel::geometry {
class Pipeline;
}

namespace glreel::gl {

class Context;
class Observer;
struct State;

// The depth and stencil buffers are one image; see raster::Texel.
enum class DrawableBuffer : std::uint8_t { front, back, depth_stencil };

// Buffers that the framebuffer lacks are null.
struct FramebufferImages {
  std::shared_ptr<const raster::Image> color, depth, stencil;
};

class Device {
 public:
  explicit Device(const Options& options = {});
  ~Device();
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;

  // Applies the call's events, then the call, on the context that is current on its thread. Without
  // one a GL call does nothing, and nor does an unfinished one.
  // Returns the result as `bits`, which for a pointer is its address.
  // A live pointer argument is {0, pointer, format::unbounded}, even if it is null or an offset.
  format::Value execute(const format::Call& call);
  // One event that belongs to no call.
  void apply(const format::Event& event, std::uint32_t thread);

  // The functions that were called and that the core lacks.
  [[nodiscard]] const UnsupportedCalls& unsupported() const;

  // Looking waits for the renderer, and changes nothing that a later call could notice.
  // The reference lasts until the next call; a copy of the State lasts for good.
  const State& state();
  // Null if there is no such buffer. The image never changes: let go of it before the next call,
  // or drawing has to copy it.
  std::shared_ptr<const raster::Image> image(format::DrawableId drawable, DrawableBuffer buffer);
  // What the latest call's thread draws to: a drawable's buffers or a framebuffer object's.
  FramebufferImages draw_framebuffer();
  // The drawable that is current on that thread, if any, and the context. These do not wait.
  [[nodiscard]] format::DrawableId current_drawable() const;
  [[nodiscard]] format::ContextId current_context() const;

  // Whether its front buffer may have been drawn to since this was last asked.
  bool take_front_damage(format::DrawableId drawable);
  // Copies the attribute groups that glPushAttrib(mask) would save, as glXCopyContext does.
  void copy_context(format::ContextId from, format::ContextId to, std::uint32_t mask);

  // Goes on from a state that `state` gave, here or in another device. If that one's texture
  // memory was set up otherwise, this one's starts empty.
  void restore(State state);
  // Waits until all that was drawn is in memory.
  void finish();

  // While off, draws and clears leave the pixels alone and all other state goes on.
  void set_rasterization(bool on);
  // The latest call that, while rasterization was off, put the results of drawing into a texture,
  // a buffer object or a query. If there is one, those are wrong too.
  [[nodiscard]] std::optional<format::CallNumber> last_skipped_pixel_use() const;
  // Whether a draw from vertex arrays on that thread would now be checked for errors and no more.
  [[nodiscard]] bool ignores_array_draws(std::uint32_t thread) const;
  void set_observer(Observer* observer);  // Null for none.

  // For their timings.
  raster::Renderer& renderer();
  geometry::Pipeline& pipeline();

 private:
  void switch_thread(std::uint32_t thread);
  void attach();
  void settle();
  std::uint64_t execute_fully(const format::Call& call);

  std::unique_ptr<State> state_;
  std::unique_ptr<Context> context_;
};

}  // namespace glreel::gl
