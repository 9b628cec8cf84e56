#include "core/driver/x_drawable.h"

#include <xcb/xcb.h>

#include <algorithm>
#include <cstdlib>

namespace glreel::driver {
namespace {

// A strip of rows fits in a request on any X server, and stays in the cache.
constexpr int pixels_a_request = 60'000;

bool takes_our_pixels(xcb_connection_t* connection, int depth) {
  const xcb_setup_t* setup = xcb_get_setup(connection);
  if ((depth != 24 && depth != 32) || setup->image_byte_order != XCB_IMAGE_ORDER_LSB_FIRST) {
    return false;
  }
  const xcb_format_t* formats = xcb_setup_pixmap_formats(setup);
  return std::any_of(formats, formats + setup->pixmap_formats_len, [=](const xcb_format_t& format) {
    return format.depth == depth && format.bits_per_pixel == 32;
  });
}

std::uint32_t to_x_pixel(raster::Texel texel) {
  return (texel & 0xFF00FF00) | (texel & 0xFF) << 16 | (texel >> 16 & 0xFF);
}

}  // namespace

std::vector<std::uint32_t> usable_visuals(xcb_connection_t* connection, int screen) {
  std::vector<std::uint32_t> visuals;
  auto screens = xcb_setup_roots_iterator(xcb_get_setup(connection));
  if (screen < 0 || screen >= screens.rem || !takes_our_pixels(connection, 24)) return visuals;
  for (int i = 0; i < screen; ++i) xcb_screen_next(&screens);
  for (auto depths = xcb_screen_allowed_depths_iterator(screens.data); depths.rem;
       xcb_depth_next(&depths)) {
    if (depths.data->depth != 24) continue;
    for (auto it = xcb_depth_visuals_iterator(depths.data); it.rem; xcb_visualtype_next(&it)) {
      if (it.data->_class != XCB_VISUAL_CLASS_TRUE_COLOR || it.data->red_mask != 0xFF0000) continue;
      const bool is_default = it.data->visual_id == screens.data->root_visual;
      visuals.insert(is_default ? visuals.begin() : visuals.end(), it.data->visual_id);
    }
  }
  return visuals;
}

std::optional<Size> XDrawable::measure() {
  xcb_generic_error_t* error = nullptr;
  xcb_get_geometry_reply_t* reply =
      xcb_get_geometry_reply(connection_, xcb_get_geometry(connection_, id_), &error);
  std::optional<Size> size;
  if (reply && takes_our_pixels(connection_, reply->depth)) {
    depth_ = reply->depth;
    size = Size{reply->width, reply->height}.limited();
  }
  std::free(reply);
  std::free(error);
  return size;
}

void XDrawable::show(const raster::Image& image) {
  if (image.texels.empty()) return;
  const auto ignore_errors = [this](xcb_void_cookie_t request) {
    xcb_discard_reply(connection_, request.sequence);
  };
  if (!graphics_context_) graphics_context_ = xcb_generate_id(connection_);
  ignore_errors(xcb_create_gc_checked(connection_, graphics_context_, id_, 0, nullptr));
  const int strip_rows = std::min(pixels_a_request / image.width, image.height);
  std::vector<std::uint32_t> strip(static_cast<std::size_t>(strip_rows) * image.width);
  for (int top = 0; top < image.height; top += strip_rows) {
    const int rows = std::min(strip_rows, image.height - top);
    for (int row = 0; row < rows; ++row) {
      const raster::Texel* texels = image.row(image.height - 1 - top - row);
      std::transform(texels, texels + image.width, &strip[row * image.width], to_x_pixel);
    }
    ignore_errors(xcb_put_image_checked(connection_, XCB_IMAGE_FORMAT_Z_PIXMAP, id_,
                                        graphics_context_, image.width, rows, 0, top, 0, depth_,
                                        rows * image.width * sizeof strip[0],
                                        reinterpret_cast<const std::uint8_t*>(strip.data())));
  }
  ignore_errors(xcb_free_gc_checked(connection_, graphics_context_));
  xcb_flush(connection_);
}

}  // namespace glreel::driver
