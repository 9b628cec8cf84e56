// The state of textures, pixel transfer and framebuffers.
#pragma once

#include "core/gl/basics.h"
#include "core/gl/objects.h"
#include "format/pixel_layout.h"

namespace glreel::gl {

struct TextureObject {
  GLREEL_STATE;
  GLREEL_FIELD(GLenum, target, 0, As::enumerant) = 0;
};

struct Renderbuffer {
  GLREEL_STATE;
  GLREEL_FIELD(Shared<raster::Image>, image);
};

struct Framebuffer {
  GLREEL_STATE;
  GLREEL_FIELD(GLenum, draw_buffer, 0, As::enumerant) = GL_COLOR_ATTACHMENT0;
};

struct TextureUnit {
  GLREEL_STATE;
  GLREEL_FIELD(bool, enabled_2d, GL_TEXTURE_2D, As::enable) = false;
  GLREEL_FIELD(ObjectRef, bound_2d, GL_TEXTURE_BINDING_2D);
};

struct TextureGroup {
  static constexpr Dirty affects = dirty::textures;
  GLREEL_STATE;
  GLREEL_FIELD(GLenum, active_texture, GL_ACTIVE_TEXTURE, As::enumerant) = GL_TEXTURE0;
  GLREEL_FIELD(PerUnit<TextureUnit>, units, 0, As::per_unit);
};

struct PixelModeGroup {
  GLREEL_STATE;
  GLREEL_FIELD(float, zoom_x, GL_ZOOM_X) = 1;
  GLREEL_FIELD(float, zoom_y, GL_ZOOM_Y) = 1;
};

struct PixelStoreGroup {
  GLREEL_STATE;
  GLREEL_FIELD(format::PixelStore, pack);
  GLREEL_FIELD(format::PixelStore, unpack);
  GLREEL_FIELD(ObjectRef, pack_buffer, GL_PIXEL_PACK_BUFFER_BINDING);
  GLREEL_FIELD(ObjectRef, unpack_buffer, GL_PIXEL_UNPACK_BUFFER_BINDING);
};

// What a context has outside the attribute groups.
struct ImageState {
  GLREEL_STATE;
  GLREEL_FIELD(ObjectRef, draw_framebuffer, GL_DRAW_FRAMEBUFFER_BINDING);
  GLREEL_FIELD(ObjectRef, read_framebuffer, GL_READ_FRAMEBUFFER_BINDING);
};

// What glPushAttrib keeps besides the groups themselves.
struct SavedImageState {
  GLREEL_STATE;
  GLREEL_FIELD(GLenum, draw_buffer, 0, As::enumerant) = GL_NONE;
};

// Derived from the above, and dropped whenever the current context or the whole state changes.
struct ImageCaches {};

}  // namespace glreel::gl

template <>
struct glreel::Foreign<glreel::format::PixelStore> {
  template <typename Self>
  static std::vector<Field> fields(const Self& self) {
    return {field_of(self, self.row_length, "row_length"),
            field_of(self, self.image_height, "image_height"),
            field_of(self, self.skip_pixels, "skip_pixels"),
            field_of(self, self.skip_rows, "skip_rows"),
            field_of(self, self.skip_images, "skip_images"),
            field_of(self, self.alignment, "alignment"),
            field_of(self, self.swap_bytes, "swap_bytes"),
            field_of(self, self.lsb_first, "lsb_first")};
  }
};
