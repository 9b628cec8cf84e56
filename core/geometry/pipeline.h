// The front end: it transforms, lights, assembles, clips and culls a batch, and hands what is left
// to the renderer. Its state is a cache of the GL's, set group by group as that changes.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "core/geometry/batch.h"
#include "core/geometry/vertex_state.h"
#include "core/raster/renderer.h"

namespace glreel::geometry {

// A vertex after all processing, as feedback and the raster position report it.
struct WindowVertex {
  Vec4 position{0, 0, 0, 1};  // Window x, y and z, and clip w.
  Vec4 color{1, 1, 1, 1}, secondary_color{0, 0, 0, 1};
  float fog_distance = 0;
  std::array<Vec4, raster::texture_units> tex_coords{};
};

// Takes the primitives that are left after clipping, culling and polygon mode.
class PrimitiveSink {
 public:
  virtual ~PrimitiveSink() = default;
  virtual void point(const WindowVertex& vertex) = 0;
  virtual void line(const WindowVertex& from, const WindowVertex& to, bool resets_stipple) = 0;
  virtual void polygon(std::span<const WindowVertex> vertices) = 0;
};

class Pipeline {
 public:
  explicit Pipeline(raster::Renderer& renderer);
  ~Pipeline();
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;

  void set_transform(const Transform& transform);
  void set_lighting(const Lighting& lighting);
  void set_tex_coord_unit(int unit, const TexCoordUnit& state);
  void set_primitive_state(const PrimitiveState& state);

  // With the renderer's current target and state. Nothing of the batch is kept after the call.
  void draw(const Batch& batch);
  void draw_pixels(const raster::PixelRectangle& pixels, const WindowVertex& raster_position);

  // For selection and feedback: nothing is drawn.
  void feed(const Batch& batch, PrimitiveSink& sink);
  // The batch's first vertex, unless it is clipped.
  std::optional<WindowVertex> raster_position(const Batch& batch);

  // Seconds spent so far on vertices, and on assembling and binning. Counted only once enabled.
  struct Seconds {
    double geometry = 0, binning = 0;
  };
  void enable_timing();
  [[nodiscard]] Seconds seconds() const;

 private:
  struct Internals;
  std::unique_ptr<Internals> internals_;
};

}  // namespace glreel::geometry
