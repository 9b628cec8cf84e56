// The buffers that are drawn to and read from, be they a drawable's or a framebuffer object's, and
// safe access to their pixels while the renderer runs.
#pragma once

#include <array>
#include <optional>

#include "core/gl/textures.h"

namespace glreel::gl {

enum class Access : std::uint8_t { draw, read };

// One buffer: a rectangle of one slice of some image. It lasts until objects or bindings change.
struct Plane {
  const Shared<raster::Image>* image = nullptr;  // Null if the framebuffer lacks the buffer.
  const texture::Level* level = nullptr;         // That has the image; null for a drawable.
  std::optional<TextureId> texture;              // That has the level.
  texture::Offset origin;                        // Past any border.
  bool has_alpha = false;

  explicit operator bool() const { return image != nullptr; }
};

struct Planes {
  int width = 0, height = 0;
  // Those that the draw buffer or the read buffer selects. The ones present come first.
  std::array<Plane, raster::max_color_buffers> colors;
  Plane depth, stencil;

  [[nodiscard]] raster::Rect area() const { return {0, 0, width, height}; }
  // Whether the buffers that such pixels come from or go to are there.
  [[nodiscard]] bool holds(texture::PixelContent content) const;
};

ObjectRef bound_framebuffer(const Context& context, Access access);
GLenum framebuffer_status(const Context& context, Access access);
// An incomplete framebuffer has no planes.
Planes planes_of(const Context& context, Access access);

// The rows of a plane, once the renderer is done with them.
template <typename T>
struct PlaneRows {
  T* first = nullptr;
  std::ptrdiff_t stride = 0;

  T* operator[](int y) const { return first + y * stride; }
};
PlaneRows<const raster::Texel> rows_to_read(Context& context, const Plane& plane);
PlaneRows<raster::Texel> rows_to_write(Context& context, const Plane& plane);

// A rectangle as calls give it. Its sizes are not negative.
struct PixelBox {
  GLint x = 0, y = 0;
  GLsizei width = 0, height = 0;
};

// The part of a box that lies in the framebuffer, and where in the box that is.
struct CopiedPixels {
  raster::Image image;
  texture::Offset offset;
};

// False, with the error, if the read framebuffer is incomplete or lacks such a buffer.
bool check_readable(Context& context, texture::PixelContent content);
CopiedPixels copy_from_framebuffer(Context& context, texture::PixelContent content,
                                   const PixelBox& box);

// After a change to a framebuffer object, or to the size or format of an image that one may have.
void invalidate_attachments(Context& context);
// For the deletion of a texture or a renderbuffer.
void detach_from_bound_framebuffers(Context& context, ObjectRef object);

// The draw and read buffers of the framebuffers that are bound.
BufferChoice chosen_buffers(const Context& context);
// As glDrawBuffer and glReadBuffer, but the error is only returned.
GLenum choose_buffer(Context& context, Access access, GLenum buffer);

}  // namespace glreel::gl
