// Drawing, copying and reading rectangles of pixels, and bitmaps (OpenGL 2.1, sections 3.6.4, 3.7
// and 4.3).
#include <cmath>

#include "core/gl/client_pixels.h"
#include "core/gl/framebuffers.h"
#include "core/gl/look_up.h"
#include "core/gl/pixel_calls.h"
#include "core/texture/pack.h"
#include "core/texture/unpack.h"

namespace glreel::gl {
namespace {

using raster::PixelRectangle;
using raster::Texel;
using texture::PixelContent;

// The window pixels in [low, high) that a zoomed image covers, each with the image's pixel.
std::vector<std::pair<int, int>> zoomed_coverage(float start, float zoom, int size, int low,
                                                 int high) {
  std::vector<std::pair<int, int>> covered;
  if (zoom == 0) return covered;
  for (int at = low; at < high; ++at) {
    const double position = (at + 0.5 - start) / zoom;
    // A centre on the left or the bottom edge is inside, whichever way the image runs.
    const double index = zoom > 0 ? std::floor(position) : std::ceil(position) - 1;
    if (index >= 0 && index < size) covered.emplace_back(at, static_cast<int>(index));
  }
  return covered;
}

void write_pixel_bits(Context& context, const PixelRectangle& pixels, const Plane& plane,
                      raster::Rect area, Texel bits) {
  const raster::Image& image = *pixels.image;
  const auto columns = zoomed_coverage(pixels.x, pixels.zoom_x, image.width, area.x0, area.x1);
  const auto rows = rows_to_write(context, plane);
  for (const auto& [y, row] :
       zoomed_coverage(pixels.y, pixels.zoom_y, image.height, area.y0, area.y1)) {
    for (const auto& [x, column] : columns) {
      rows[y][x] = (rows[y][x] & ~bits) | (image.row(row)[column] & bits);
    }
  }
}

// Stencil values make no fragments, and neither do depths that come with them.
void write_stencil_pixels(Context& context, const PixelRectangle& pixels, PixelContent content) {
  const Attributes& attributes = context.attributes();
  const Planes planes = planes_of(context, Access::draw);
  const raster::Rect area = planes.area().intersect(context.scissor());
  write_pixel_bits(context, pixels, planes.stencil, area,
                   attributes.stencil.write_mask << raster::stencil_shift);
  if (content == PixelContent::depth_stencil && attributes.depth.write_mask) {
    write_pixel_bits(context, pixels, planes.depth, area, raster::depth_max);
  }
}

// `offset` is that of the image within the rectangle that starts at the raster position.
void draw_pixel_image(Context& context, raster::Image image, PixelContent content,
                      texture::Offset offset = {}) {
  if (image.texels.empty()) return;
  const PixelModeGroup& mode = context.attributes().pixel_mode;
  const Vec4& position = context.attributes().current.raster.position;
  const PixelRectangle pixels{std::make_shared<const raster::Image>(std::move(image)),
                              content == PixelContent::depth ? PixelRectangle::Content::depth
                                                             : PixelRectangle::Content::color,
                              position[0] + mode.zoom_x * static_cast<float>(offset.x),
                              position[1] + mode.zoom_y * static_cast<float>(offset.y),
                              mode.zoom_x,
                              mode.zoom_y};
  if (content < PixelContent::stencil) return context.draw_pixels(pixels);
  if (context.rasterizes()) write_stencil_pixels(context, pixels, content);
}

bool check_pixel_sizes(Context& context, GLsizei width, GLsizei height) {
  return (width >= 0 && height >= 0) || context.error<bool>(GL_INVALID_VALUE, "a size is negative");
}

bool check_drawn_size(Context& context, GLsizei width, GLsizei height) {
  return check_pixel_sizes(context, width, height) &&
         (stored_bytes({width, height}) <= max_image_bytes ||
          context.error<bool>(GL_OUT_OF_MEMORY, "the image would take more than 1 GiB"));
}

bool check_drawable_content(Context& context, PixelContent content) {
  if (!context.check_draw_framebuffer()) return false;
  return content <= PixelContent::color_index || planes_of(context, Access::draw).holds(content) ||
         context.error<bool>(GL_INVALID_OPERATION, "the draw framebuffer has no such buffer");
}

// If not, the raster position is invalid, or has gone to selection or feedback.
bool reaches_framebuffer(Context& context, GLenum token) {
  return !context.divert_pixels(token) && context.attributes().current.raster_valid;
}

}  // namespace

void draw_pixels(Context& context, GLsizei width, GLsizei height, GLenum format, GLenum type,
                 const Pointer& pointer) {
  const PixelArguments pixels{format, type, pointer};
  if (!check_drawn_size(context, width, height) || !check_pixel_format(context, pixels)) return;
  const PixelContent content = texture::find_pixel_format(format)->content;
  if (!check_drawable_content(context, content)) return;
  const auto source = pixels_to_unpack(context, pixels, 2, {width, height});
  if (!source || !reaches_framebuffer(context, GL_DRAW_PIXEL_TOKEN) || !source->bytes) return;

  raster::Image image(width, height);
  if (context.rasterizes()) {
    unpack(source->client, source->bytes, current_transfer(context), texture::BaseFormat::rgba,
           image);
  }
  draw_pixel_image(context, std::move(image), content);
}

void copy_pixels(Context& context, GLint x, GLint y, GLsizei width, GLsizei height, GLenum type) {
  constexpr std::pair<GLenum, PixelContent> contents[] = {
      {GL_COLOR, PixelContent::color},
      {GL_DEPTH, PixelContent::depth},
      {GL_STENCIL, PixelContent::stencil},
      {GL_DEPTH_STENCIL, PixelContent::depth_stencil}};
  if (!check_pixel_sizes(context, width, height)) return;
  const auto content = look_up<PixelContent>(contents, type);
  if (!content) return context.error(GL_INVALID_ENUM, "there is no such type of pixels to copy");
  if (!check_drawable_content(context, *content) || !check_readable(context, *content)) return;
  if (!reaches_framebuffer(context, GL_COPY_PIXEL_TOKEN)) return;

  auto [image, offset] = copy_from_framebuffer(context, *content, {x, y, width, height});
  transfer_texels(current_transfer(context), *content, image.texels);
  draw_pixel_image(context, std::move(image), *content, offset);
}

void read_pixels(Context& context, GLint x, GLint y, GLsizei width, GLsizei height, GLenum format,
                 GLenum type, const Pointer& pointer) {
  const PixelArguments pixels{format, type, pointer};
  if (!check_pixel_sizes(context, width, height) || !check_pixel_format(context, pixels)) return;
  const PixelContent content = texture::find_pixel_format(format)->content;
  if (content == PixelContent::color_index) {
    return context.error(GL_INVALID_OPERATION, "the colour buffers hold no indices");
  }
  if (!check_readable(context, content)) return;
  const auto destination = pixels_to_pack(context, pixels, 2, {width, height});
  if (!destination || !destination->bytes) return;

  const auto [image, offset] = copy_from_framebuffer(context, content, {x, y, width, height});
  context.note_pixel_use();
  pack_pixels(image, current_transfer(context), destination->client, destination->bytes, offset);
}

void bitmap(Context& context, GLsizei width, GLsizei height, GLfloat x_origin, GLfloat y_origin,
            GLfloat x_move, GLfloat y_move, const Pointer& bits) {
  if (!check_drawn_size(context, width, height) || !context.check_draw_framebuffer()) return;
  const auto source =
      pixels_to_unpack(context, {GL_COLOR_INDEX, GL_BITMAP, bits}, 2, {width, height});
  if (!source || !context.attributes().current.raster_valid) return;

  Vec4& position = context.attributes().current.raster.position;
  if (!context.divert_pixels(GL_BITMAP_TOKEN) && source->bytes) {
    // A position that was meant to be whole may have come out of the transformation just under it.
    constexpr float slack = 1.0F / 8192;
    context.draw_pixels(
        {std::make_shared<const raster::Image>(unpack_bitmap(source->client, source->bytes)),
         PixelRectangle::Content::coverage, std::floor(position[0] + slack - x_origin),
         std::floor(position[1] + slack - y_origin)});
  }
  position[0] += x_move;
  position[1] += y_move;
}

}  // namespace glreel::gl
