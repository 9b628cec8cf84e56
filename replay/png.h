// Images as PNG files. A file has the image's last row on top, as a window shows it.
#pragma once

#include <cstdint>
#include <string>

#include "core/raster/image.h"
#include "replay/background.h"

namespace glreel::replay {

// Which part of each texel a file gets. Depth is its 16 high bits, as grey.
enum class Channels : std::uint8_t { rgb, rgba, depth, stencil };

// The bytes of a PNG file of one slice. The image must not be empty.
std::string encode_png(const raster::Image& image, Channels channels, int slice = 0);
// The file appears whole or not at all. Both throw an exception that names the path.
void write_png(const std::string& path, const raster::Image& image, Channels channels,
               int slice = 0);
raster::Image read_png(const std::string& path);

// Writes PNGs into a folder on other threads.
class PngFolder {
 public:
  // Makes the folder if it is missing.
  explicit PngFolder(std::string folder);

  // Takes a copy of the slice, and waits only if many files are still to be written. A failure is
  // thrown by a later call.
  void write(const std::string& name, const raster::Image& image, Channels channels, int slice = 0);
  void finish() { jobs_.finish(); }

 private:
  std::string folder_;
  BackgroundJobs jobs_;
};

}  // namespace glreel::replay
