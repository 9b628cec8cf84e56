// Drawing that is queued: vertices, programs, and a bin of primitives for each tile. The submitting
// thread fills a scene; once it is submitted, workers only read it.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "core/raster/buffer.h"
#include "core/raster/primitive.h"
#include "core/raster/program.h"
#include "core/raster/tile.h"

namespace glreel::raster {

struct Probe;

class Scene {
 public:
  // Empties the scene and lets go of its textures, but keeps its memory.
  void reset(const Target& target);
  void set_state(const FragmentState& state);

  [[nodiscard]] const Target& target() const { return target_; }
  [[nodiscard]] const FragmentState& state() const { return *states_[state_count_ - 1]; }
  [[nodiscard]] bool has_state() const { return state_count_ != 0; }
  [[nodiscard]] bool empty() const { return binned_ == 0 && !copy_to.texels; }
  // Large enough to be handed over, which is checked between draws.
  [[nodiscard]] bool full() const;
  // Where the current state lets fragments land. A probe sees those that the scissor box drops.
  [[nodiscard]] Rect drawable_area() const {
    return (probe ? everywhere : state().scissor).intersect({0, 0, target_.width, target_.height});
  }

  // The value for Primitive::program that draws with the current state.
  std::uint16_t program_for(const Traits& traits);
  std::uint16_t program_for(const Traits& traits, const PixelRectangle& pixels);

  // Its bounds must not be empty.
  void add(const Primitive& primitive) {
    const int first_column = primitive.x0 >> tile_bits;
    const int last_column = (primitive.x1 - 1) >> tile_bits;
    const int first_row = primitive.y0 >> tile_bits, last_row = (primitive.y1 - 1) >> tile_bits;
    for (int row = first_row; row <= last_row; ++row) {
      for (int column = first_column; column <= last_column; ++column) {
        *bins_[row * columns_ + column].append() = primitive;
        ++binned_;
      }
    }
  }
  void add(const Clear& clear);

  [[nodiscard]] const Buffer<Primitive>& bin(std::size_t tile) const { return bins_[tile]; }
  [[nodiscard]] const Program& program(std::uint16_t index) const { return programs_[index]; }

  Buffer<Word> words;  // Of all vertices.

  // What happens to every tile after its bin is drawn.
  Surface copy_to;
  bool writes_back = false;

  // A scene with a probe holds one draw or clear.
  Probe* probe = nullptr;
  std::uint64_t probed_draw = 0;

 private:
  std::uint16_t add_program(const Program& program);

  Target target_;
  int columns_ = 0;
  std::vector<Buffer<Primitive>> bins_;
  std::size_t binned_ = 0;
  std::vector<Program> programs_;
  std::array<int, shape_count> latest_program_{};  // For the current state, or -1.
  // Programs point to these. States past `state_count_` are spare.
  std::vector<std::unique_ptr<FragmentState>> states_;
  std::size_t state_count_ = 0;
  std::vector<std::unique_ptr<PixelRectangle>> pixel_rectangles_;
  std::size_t pixel_count_ = 0;
};

constexpr int tiles_across(int pixels) { return (pixels + tile_size - 1) >> tile_bits; }

constexpr void set_bounds(Primitive& primitive, const Rect& bounds) {
  primitive.x0 = static_cast<std::int16_t>(bounds.x0);
  primitive.y0 = static_cast<std::int16_t>(bounds.y0);
  primitive.x1 = static_cast<std::int16_t>(bounds.x1);
  primitive.y1 = static_cast<std::int16_t>(bounds.y1);
}

}  // namespace glreel::raster
