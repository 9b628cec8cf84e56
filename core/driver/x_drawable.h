// An X window or pixmap that pictures are shown in. It goes through XCB, so that a drawable that
// has vanished is no error for the program's own X error handler.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/raster/image.h"

struct xcb_connection_t;

namespace glreel::driver {

struct Size {
  int width = 0, height = 0;

  // Cut down to the largest that can be drawn.
  [[nodiscard]] Size limited() const {
    return {std::min(width, raster::max_image_size), std::min(height, raster::max_image_size)};
  }
  bool operator==(const Size&) const = default;
};

// The screen's visuals that can show our pixels: TrueColor with 8 bits a channel. The default
// visual is first, if it is one of them.
std::vector<std::uint32_t> usable_visuals(xcb_connection_t* connection, int screen);

class XDrawable {
 public:
  XDrawable(xcb_connection_t* connection, std::uint32_t id) : connection_(connection), id_(id) {}

  // Asks the server. Nothing if the drawable does not exist, or cannot show our pixels.
  std::optional<Size> measure();
  // Puts the image's top left corner in the drawable's. Call `measure` first.
  void show(const raster::Image& image);

  [[nodiscard]] std::uint32_t id() const { return id_; }

 private:
  xcb_connection_t* connection_;
  std::uint32_t id_;
  std::uint32_t graphics_context_ = 0;  // An ID, which names a resource only during `show`.
  std::uint8_t depth_ = 0;
};

}  // namespace glreel::driver
