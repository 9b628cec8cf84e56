// The renderer's own copy of one square of the target. It is read from the target's images when
// first needed and written back only when the caller asks, so most clears never touch memory.
#pragma once

#include <array>
#include <memory>

#include "core/raster/target.h"

namespace glreel::raster {

inline constexpr int tile_bits = 6;
inline constexpr int tile_size = 1 << tile_bits;

// A tile stores 2x2 quads one after another, so a vector holds whole quads side by side.
constexpr int tile_offset(int x, int y) {
  return (y & ~1) * tile_size + (x & ~1) * 2 + (y & 1) * 2 + (x & 1);
}

// One buffer's values within a tile.
class Plane {
 public:
  // The bits `mask << shift` of the surface's texels in `area`.
  void attach(Surface surface, const Rect& area, Texel mask = ~Texel{0}, int shift = 0);

  // For drawing, in tile_offset order.
  Texel* values() {
    if (place_ != Place::here) fetch();
    return storage_->values;
  }

  // `area` is in window coordinates; only the bits of `write_mask` change.
  void clear(const Rect& area, Texel value, Texel write_mask);

  // Takes on `source`'s values without copying them. `source` copies them back if it needs them,
  // which it does not if it is cleared first.
  void take_from(Plane& source);

  // Afterwards the surface has the values, and may be changed by others. A plane that has taken
  // from another is written back after it.
  void write_back();

 private:
  enum class Place { surface, here, uniform, lent };
  struct alignas(64) Storage {
    Texel values[tile_size * tile_size];
  };

  void fetch();
  void read_surface();
  void write_surface(const Texel* values) const;
  [[nodiscard]] Texel* surface_row(int y) const;

  Surface surface_;
  Rect area_;
  Texel mask_ = 0;
  int shift_ = 0;
  Place place_ = Place::surface;
  Texel uniform_value_ = 0;
  const Plane* borrower_ = nullptr;
  std::unique_ptr<Storage> storage_;
};

struct Tile {
  Rect area;
  std::array<Plane, max_color_buffers> colors;
  Plane depth, stencil;
  Plane color_copy;   // What Renderer::queue_copy last took of colors[0].
  bool busy = false;  // A thread has it. Guarded by the mutex in Workers.

  void attach(const Target& target, const Rect& square);
  void clear(const Clear& clear, const Target& target);
  void write_back();
};

}  // namespace glreel::raster
