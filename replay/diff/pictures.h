// Compares two pictures, and draws where they differ. Alpha is left out, as it is from a frame's
// hash and PNG. Places are as in a PNG, with the origin at the top left.
#pragma once

#include <cstdint>
#include <string>

#include "core/raster/image.h"

namespace glreel::replay {

struct Point {
  int x = 0, y = 0;
  bool operator==(const Point&) const = default;
};

struct Box {
  int x = 0, y = 0, width = 0, height = 0;
  bool operator==(const Box&) const = default;
};

// As made by default, any change is a difference.
struct Tolerance {
  static constexpr int usual_when_forgiving = 8;

  int error = 0;  // A pixel is off if a channel is wrong by more than this, out of 255.
  // Only if it also lies that far outside the range of the other picture's 3x3 pixels around it,
  // either way round. OpenGL leaves open which pixels an edge or a line takes.
  bool forgiving = false;
  std::uint64_t pixels = 0;  // How many may be off.
};

struct PictureDifference {
  bool differs = false;       // Beyond the tolerance.
  Box first, second;          // The pictures' sizes. If these differ, nothing below is set.
  std::uint64_t changed = 0;  // Pixels that are not identical.
  std::uint64_t pixels = 0;   // Those of them that are off.
  Box bounds;                 // Around those that are off.
  int largest_error = 0;      // Among those that are off, or among all if none is.
  Point worst;                // Where that is.
  double psnr = 0;  // In decibels, and infinite for identical pictures. It decides nothing.

  [[nodiscard]] bool has_one_size() const { return first == second; }
};

PictureDifference compare_pictures(const raster::Image& first, const raster::Image& second,
                                   const Tolerance& tolerance = {});

// Such as "12 pixels differ in 4x3 at 10,20; largest error 64; PSNR 51.2 dB".
std::string difference_text(const PictureDifference& difference);

// The first picture in dim grey. On it, pixels that are tolerated are blue, and the others go
// from red through yellow to white. A line goes around the bounds. Both must have one size.
raster::Image heat_map(const raster::Image& first, const raster::Image& second,
                       const Tolerance& tolerance = {});

// The largest difference in red, green or blue.
int color_error(raster::Texel one, raster::Texel other);
// Such as "#ff8000", or "#ff8000ff" with alpha.
std::string color_text(raster::Texel color, bool with_alpha = false);

inline raster::Texel pixel_at(const raster::Image& picture, Point point) {
  return picture.row(picture.height - 1 - point.y)[point.x];
}

}  // namespace glreel::replay
