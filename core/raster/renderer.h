// The back end. It queues primitives in the bins of the tiles that they touch, and worker threads
// draw whole tiles while the caller goes on. One thread at a time may call it.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/raster/fragment_state.h"
#include "core/raster/target.h"

namespace glreel::raster {

// The SIMD targets that this build and this processor have in common, best first.
std::vector<std::string> simd_targets();
// For the whole process, while nothing is being drawn. False if `name` is not one of them.
bool select_simd_target(std::string_view name);
// Likewise. Without them, every fragment takes the general code, and comes out the same.
void allow_fast_paths(bool allowed);

class Scene;
struct Probe;

class Renderer {
 public:
  // `threads` includes the caller's; 0 means one for each processor.
  explicit Renderer(unsigned threads = 0);
  ~Renderer();
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;

  // Finishes first if the target is another one.
  void set_target(const Target& target);
  [[nodiscard]] const Target& target() const;

  // For the primitives that follow. The textures are held until the next state is set and all that
  // was queued with this one is finished.
  void set_state(const FragmentState& state);

  void clear(const Clear& clear);

  // Copies one surface of the target's size to another after all that is queued, without waiting.
  void queue_copy(Surface from, Surface to);

  // Returns when all that was queued is in memory. Call it before touching the target's images.
  void finish();

  // Finishes first. The probe, if any, must last until another is set.
  void set_probe(Probe* probe);

  // Seconds that all threads together have spent drawing tiles.
  [[nodiscard]] double fragment_seconds() const;

  // For the geometry stage: the scene that takes the next draw, with the current state in it.
  Scene& begin_draw();

 private:
  struct Internals;
  std::unique_ptr<Internals> internals_;
};

}  // namespace glreel::raster
