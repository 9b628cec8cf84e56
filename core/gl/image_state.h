// The state of textures, pixel transfer and framebuffers.
#pragma once

#include <memory>
#include <unordered_map>

#include "core/gl/basics.h"
#include "core/gl/objects.h"
#include "core/texture/environment.h"
#include "core/texture/pixel_transfer.h"
#include "core/texture/texture_object.h"
#include "format/pixel_layout.h"

namespace glreel::gl {

using texture::TextureKind;
using texture::TextureObject;

inline constexpr int max_color_attachments = 8;
// Of one image, and of all the textures and renderbuffers that contexts share, at 4 bytes a texel.
inline constexpr std::uint64_t max_image_bytes = std::uint64_t{1} << 30;
inline constexpr std::uint64_t max_shared_image_bytes = std::uint64_t{4} << 30;

template <typename T>
using PerKind = std::array<T, texture::kind_count>;

// Where several targets are enabled, the first of these counts.
inline constexpr PerKind<TextureKind> kinds_by_precedence{
    TextureKind::cube, TextureKind::d3, TextureKind::rectangle, TextureKind::d2, TextureKind::d1};

struct Renderbuffer {
  GLREEL_STATE;
  GLREEL_FIELD(texture::Level, storage) = {.internal_format = GL_RGBA};
};

// At most one of the two objects is there.
struct Attachment {
  GLREEL_STATE;
  GLREEL_FIELD(ObjectRef, renderbuffer);
  GLREEL_FIELD(ObjectRef, texture);
  GLREEL_FIELD(int, level) = 0;
  GLREEL_FIELD(int, face) = 0;
  GLREEL_FIELD(int, slice) = 0;

  explicit operator bool() const { return renderbuffer || texture; }
};

struct BufferChoice {
  GLREEL_STATE;
  GLREEL_FIELD(GLenum, draw, 0, As::enumerant) = GL_NONE;
  GLREEL_FIELD(GLenum, read, 0, As::enumerant) = GL_NONE;
};

struct Framebuffer {
  static constexpr int depth = max_color_attachments, stencil = depth + 1;
  using Attachments = std::array<Attachment, stencil + 1>;

  GLREEL_STATE;
  GLREEL_FIELD(Attachments, attachments);  // The colours, then depth and stencil.
  GLREEL_FIELD(BufferChoice, buffers) = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT0};
};

// An empty binding stands for the context's default texture of that target.
struct TextureUnit {
  GLREEL_STATE;
  GLREEL_FIELD(bool, enabled_1d, GL_TEXTURE_1D, As::enable) = false;
  GLREEL_FIELD(bool, enabled_2d, GL_TEXTURE_2D, As::enable) = false;
  GLREEL_FIELD(bool, enabled_3d, GL_TEXTURE_3D, As::enable) = false;
  GLREEL_FIELD(bool, enabled_cube, GL_TEXTURE_CUBE_MAP, As::enable) = false;
  GLREEL_FIELD(bool, enabled_rectangle, GL_TEXTURE_RECTANGLE, As::enable) = false;
  GLREEL_FIELD(ObjectRef, bound_1d, GL_TEXTURE_BINDING_1D);
  GLREEL_FIELD(ObjectRef, bound_2d, GL_TEXTURE_BINDING_2D);
  GLREEL_FIELD(ObjectRef, bound_3d, GL_TEXTURE_BINDING_3D);
  GLREEL_FIELD(ObjectRef, bound_cube, GL_TEXTURE_BINDING_CUBE_MAP);
  GLREEL_FIELD(ObjectRef, bound_rectangle, GL_TEXTURE_BINDING_RECTANGLE);
  GLREEL_FIELD(texture::Environment, environment);

  [[nodiscard]] ObjectRef& bound(TextureKind kind) { return this->*binding_of(kind); }
  [[nodiscard]] ObjectRef bound(TextureKind kind) const { return this->*binding_of(kind); }

  // The target that draws sample, provided that its texture is complete.
  [[nodiscard]] std::optional<TextureKind> enabled_kind() const {
    const PerKind<bool> enabled{enabled_1d, enabled_2d, enabled_3d, enabled_cube,
                                enabled_rectangle};
    for (const TextureKind kind : kinds_by_precedence) {
      if (enabled[static_cast<std::size_t>(kind)]) return kind;
    }
    return std::nullopt;
  }

  static constexpr ObjectRef TextureUnit::*binding_of(TextureKind kind) {
    constexpr PerKind<ObjectRef TextureUnit::*> bindings{
        &TextureUnit::bound_1d, &TextureUnit::bound_2d, &TextureUnit::bound_3d,
        &TextureUnit::bound_cube, &TextureUnit::bound_rectangle};
    return bindings[static_cast<std::size_t>(kind)];
  }
};

struct TextureGroup {
  static constexpr Dirty affects = dirty::textures;
  GLREEL_STATE;
  GLREEL_FIELD(GLenum, active_texture, GL_ACTIVE_TEXTURE, As::enumerant) = GL_TEXTURE0;
  GLREEL_FIELD(PerUnit<TextureUnit>, units, 0, As::per_unit);
};

struct PixelModeGroup {
  GLREEL_STATE;
  GLREEL_FIELD(texture::TransferModes, transfer);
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

PerKind<TextureObject> one_texture_of_each_kind();

// What a context has outside the attribute groups.
struct ImageState {
  GLREEL_STATE;
  GLREEL_FIELD(PerKind<TextureObject>, default_textures) = one_texture_of_each_kind();
  GLREEL_FIELD(PerKind<TextureObject>, proxy_textures) = one_texture_of_each_kind();
  GLREEL_FIELD(texture::PixelMaps, pixel_maps);
  GLREEL_FIELD(BufferChoice, drawable_buffers);  // In use while no framebuffer object is bound.
  GLREEL_FIELD(ObjectRef, draw_framebuffer, GL_DRAW_FRAMEBUFFER_BINDING);
  GLREEL_FIELD(ObjectRef, read_framebuffer, GL_READ_FRAMEBUFFER_BINDING);
  GLREEL_FIELD(ObjectRef, renderbuffer, GL_RENDERBUFFER_BINDING);
};

// What glPushAttrib keeps besides the groups themselves.
struct SavedImageState {
  GLREEL_STATE;
  GLREEL_FIELD(BufferChoice, buffers);
  // Of the textures that were bound, for each unit.
  GLREEL_FIELD(std::vector<PerKind<texture::Parameters>>, parameters);
};

// A texture object as draws need it.
struct TextureView {
  std::shared_ptr<const raster::Texture> texture;  // None if the object is incomplete.
  texture::BaseFormat base_format{};
};

// Derived from the above, and dropped whenever the current context or the whole state changes.
struct ImageCaches {
  std::unordered_map<ObjectId, std::optional<TextureView>> views;
  PerKind<std::optional<TextureView>> default_views;
  // The images that the renderer may still be writing to. They are only ever compared.
  std::vector<const raster::Image*> target_images;
  bool samples_target = false;  // Some unit holds a snapshot of one of them.
};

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
