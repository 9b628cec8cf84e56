#include "core/raster/tile.h"

#include <algorithm>
#include <cstring>

namespace glreel::raster {

void Plane::attach(Surface surface, const Rect& area, Texel mask, int shift) {
  surface_ = surface;
  area_ = area;
  mask_ = mask;
  shift_ = shift;
}

Texel* Plane::surface_row(int y) const {
  return surface_.texels + static_cast<std::size_t>(area_.y0 + y) * surface_.stride + area_.x0;
}

void Plane::fetch() {
  if (!storage_) storage_ = std::make_unique<Storage>();
  if (place_ == Place::surface) read_surface();
  if (place_ == Place::lent) *storage_ = *borrower_->storage_;
  if (place_ == Place::uniform) std::ranges::fill(storage_->values, Texel{uniform_value_});
  place_ = Place::here;
}

void Plane::read_surface() {
  const int width = area_.x1 - area_.x0;
  for (int y = 0; y < area_.y1 - area_.y0; ++y) {
    const Texel* row = surface_row(y);
    Texel* pairs = storage_->values + tile_offset(0, y);
    for (int x = 0; x + 1 < width; x += 2) std::memcpy(pairs + 2 * x, row + x, 2 * sizeof(Texel));
    if (width % 2 != 0) pairs[2 * (width - 1)] = row[width - 1];
  }
  if (mask_ == ~Texel{0}) return;
  const Texel mask = mask_;
  const int shift = shift_;
  for (Texel& value : storage_->values) value = value >> shift & mask;
}

void Plane::write_surface(const Texel* values) const {
  const int width = area_.x1 - area_.x0;
  const Texel others = ~(mask_ << shift_);
  const int shift = shift_;
  Texel line[tile_size];
  if (!values) std::ranges::fill(line, uniform_value_ << shift);
  for (int y = 0; y < area_.y1 - area_.y0; ++y) {
    if (values) {
      const Texel* pairs = values + tile_offset(0, y);
      for (int x = 0; x < tile_size; x += 2)
        std::memcpy(line + x, pairs + 2 * x, 2 * sizeof(Texel));
      for (Texel& value : line) value <<= shift;
    }
    Texel* row = surface_row(y);
    if (others == 0) {
      std::copy_n(line, width, row);
    } else if (width == tile_size) {  // A fixed count, which the compiler vectorizes.
      for (int x = 0; x < tile_size; ++x) row[x] = (row[x] & others) | line[x];
    } else {
      for (int x = 0; x < width; ++x) row[x] = (row[x] & others) | line[x];
    }
  }
}

void Plane::clear(const Rect& area, Texel value, Texel write_mask) {
  const Rect part = area.intersect(area_);
  if (!surface_.texels || write_mask == 0 || part.empty()) return;
  if (part == area_ && (write_mask == mask_ || place_ == Place::uniform)) {
    uniform_value_ = (uniform_value_ & mask_ & ~write_mask) | (value & write_mask);
    place_ = Place::uniform;
    return;
  }
  Texel* const all = values();
  for (int y = part.y0; y < part.y1; ++y) {
    for (int x = part.x0; x < part.x1; ++x) {
      Texel& stored = all[tile_offset(x - area_.x0, y - area_.y0)];
      stored = (stored & ~write_mask) | (value & write_mask);
    }
  }
}

void Plane::take_from(Plane& source) {
  if (source.place_ == Place::lent) return;
  if (source.place_ == Place::surface) source.fetch();
  place_ = source.place_;
  uniform_value_ = source.uniform_value_;
  if (source.place_ == Place::here) {
    std::swap(storage_, source.storage_);
    source.place_ = Place::lent;
    source.borrower_ = this;
  }
}

void Plane::write_back() {
  if (place_ == Place::here) write_surface(storage_->values);
  if (place_ == Place::lent) write_surface(borrower_->storage_->values);
  if (place_ == Place::uniform) write_surface(nullptr);
  place_ = Place::surface;
}

void Tile::attach(const Target& target, const Rect& square) {
  area = square.intersect({0, 0, target.width, target.height});
  for (int i = 0; i < max_color_buffers; ++i) colors[i].attach(target.colors[i], area);
  depth.attach(target.depth, area, depth_max);
  stencil.attach(target.stencil, area, 0xFF, stencil_shift);
}

void Tile::clear(const Clear& clear, const Target& target) {
  const Texel opaque = target.has_alpha ? 0 : 0xFF000000;
  const Texel color_mask = (clear.color_mask & ~opaque) == 0 ? 0 : clear.color_mask | opaque;
  for (Plane& color : colors) color.clear(clear.area, clear.color | opaque, color_mask);
  if (clear.depth) depth.clear(clear.area, *clear.depth, depth_max);
  stencil.clear(clear.area, clear.stencil, clear.stencil_mask);
}

void Tile::write_back() {
  for (Plane& color : colors) color.write_back();
  color_copy.write_back();
  depth.write_back();
  stencil.write_back();
}

}  // namespace glreel::raster
