// Access to the pixels of planes, for the renderer and for the calls that bypass it.
#include <algorithm>

#include "core/gl/framebuffers.h"
#include "core/gl/image_hooks.h"

namespace glreel::gl {
namespace {

using raster::Texel;
using texture::PixelContent;

// A plane is found by looking, but it is part of a state that the context may change.
texture::Level& mutable_level(Context& /*owner*/, const Plane& plane) {
  return const_cast<texture::Level&>(*plane.level);
}

void note_written(Context& context, const Plane& plane) {
  if (!plane.level) return;
  if (plane.texture) context.note_pixel_use();
  texture::Level& level = mutable_level(context, plane);
  level.filled = true;
  level.last_write = context.cause().call;
}

void await_plane(Context& context, const Plane& plane) {
  // A swap may still be writing to a drawable's front buffer, although that is no target.
  if (!plane.level) return context.finish();
  await_image(context, *plane.image);
}

PlaneRows<Texel> unshared_rows(Context& context, const Plane& plane) {
  if (plane.texture) edit_texture(context, *plane.texture);
  if (plane.image->is_shared()) {
    context.finish();
    release_image(context, *plane.image);
  }
  raster::Image& image = plane.level ? writable_texels(mutable_level(context, plane))
                                     : const_cast<Shared<raster::Image>*>(plane.image)->edit();
  return {image.row(plane.origin.y, plane.origin.z) + plane.origin.x, image.width};
}

std::array<const Plane*, 4> each_plane(const Planes& planes) {
  return {&planes.colors[0], &planes.colors[1], &planes.depth, &planes.stencil};
}

raster::Rect clip_pixel_box(const PixelBox& box, const Planes& planes) {
  const auto end = [](GLint start, GLsizei length, int limit) {
    return static_cast<int>(std::min<std::int64_t>(std::int64_t{start} + length, limit));
  };
  return planes.area().intersect(
      {box.x, box.y, end(box.x, box.width, planes.width), end(box.y, box.height, planes.height)});
}

// Copies the given bits of each pixel into an image whose other bits are filled from elsewhere.
void copy_plane_bits(Context& context, const Plane& plane, raster::Rect area, Texel bits,
                     raster::Image& image) {
  const auto rows = rows_to_read(context, plane);
  for (int y = 0; y < image.height; ++y) {
    const Texel* from = rows[area.y0 + y] + area.x0;
    Texel* to = image.row(y);
    if (bits == ~Texel{0}) {
      std::copy_n(from, image.width, to);
    } else {
      for (int x = 0; x < image.width; ++x) to[x] |= from[x] & bits;
    }
  }
}

// ARB_framebuffer_object lets a recorded program draw to formats that the core only samples.
bool has_unrenderable_color(const Context& context) {
  const ShareGroup& shared = context.shared();
  const Framebuffer* framebuffer =
      shared.framebuffers.find(bound_framebuffer(context, Access::draw));
  return framebuffer &&
         std::ranges::any_of(framebuffer->attachments, [&](const Attachment& attachment) {
           const TextureObject* object = shared.textures.find(attachment.texture);
           if (!object) return false;
           const texture::Level& level = object->level(attachment.level, attachment.face);
           return !level.empty() && level.format().base < texture::BaseFormat::rgb;
         });
}

}  // namespace

PlaneRows<const Texel> rows_to_read(Context& context, const Plane& plane) {
  await_plane(context, plane);
  const raster::Image& image =
      *plane.image ? **plane.image : writable_texels(mutable_level(context, plane));
  return {image.row(plane.origin.y, plane.origin.z) + plane.origin.x, image.width};
}

PlaneRows<Texel> rows_to_write(Context& context, const Plane& plane) {
  await_plane(context, plane);
  note_written(context, plane);
  return unshared_rows(context, plane);
}

bool check_readable(Context& context, PixelContent content) {
  if (framebuffer_status(context, Access::read) != GL_FRAMEBUFFER_COMPLETE) {
    return context.error<bool>(GL_INVALID_FRAMEBUFFER_OPERATION,
                               "the read framebuffer is incomplete");
  }
  return planes_of(context, Access::read).holds(content) ||
         context.error<bool>(GL_INVALID_OPERATION, "the read framebuffer has no such buffer");
}

CopiedPixels copy_from_framebuffer(Context& context, PixelContent content, const PixelBox& box) {
  const Planes planes = planes_of(context, Access::read);
  const raster::Rect area = clip_pixel_box(box, planes);
  if (area.empty()) return {};
  CopiedPixels pixels{{area.x1 - area.x0, area.y1 - area.y0}, {area.x0 - box.x, area.y0 - box.y}};
  if (content == PixelContent::color) {
    copy_plane_bits(context, planes.colors[0], area, ~Texel{0}, pixels.image);
    return pixels;
  }
  if (content != PixelContent::stencil)
    copy_plane_bits(context, planes.depth, area, raster::depth_max, pixels.image);
  if (content != PixelContent::depth)
    copy_plane_bits(context, planes.stencil, area, ~raster::depth_max, pixels.image);
  return pixels;
}

std::optional<raster::Target> draw_target(Context& context) {
  if (framebuffer_status(context, Access::draw) != GL_FRAMEBUFFER_COMPLETE) {
    if (!context.is_live() && has_unrenderable_color(context)) context.unsupported();
    return std::nullopt;
  }
  const Planes planes = planes_of(context, Access::draw);
  const auto surface = [&](const Plane& plane) -> raster::Surface {
    if (!plane || planes.area().empty()) return {};
    const auto rows = unshared_rows(context, plane);
    return {rows.first, static_cast<int>(rows.stride)};
  };
  const raster::Target target{planes.width,
                              planes.height,
                              {surface(planes.colors[0]), surface(planes.colors[1])},
                              surface(planes.depth),
                              surface(planes.stencil),
                              planes.colors[0].has_alpha};
  ImageCaches& caches = context.image_caches();
  caches.target_images.clear();
  for (const Plane* plane : each_plane(planes)) {
    if (*plane && *plane->image) caches.target_images.push_back(&**plane->image);
  }
  return target;
}

void note_drawing(Context& context) {
  if (!bound_framebuffer(context, Access::draw)) return;
  const Planes planes = planes_of(context, Access::draw);
  for (const Plane* plane : each_plane(planes)) note_written(context, *plane);
  if (context.image_caches().samples_target) context.invalidate(dirty::textures);
}

}  // namespace glreel::gl
