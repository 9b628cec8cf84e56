// The calls that rebuild each part of the state, on the context that is current.
//
// A `write_` function starts from OpenGL's initial state. One that makes objects or pixels also
// leaves the context so. A `change_` function writes only what differs between two values.
#pragma once

#include <algorithm>
#include <cstring>

#include "core/gl/state.h"
#include "replay/trim/script.h"

namespace glreel::replay::trimming {

// So that the sign of a zero counts and a NaN equals itself. T must have no padding.
template <typename T>
bool same_bits(const T& one, const T& other) {
  // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): the representation is what is compared.
  return std::memcmp(&one, &other, sizeof(T)) == 0;
}

// attributes.cpp

// All matrices must be the identity, and pixels must be unpacked as at first.
void change_attributes(Script& out, gl::Attributes have, const gl::Attributes& want);
void change_vertex(Script& out, const gl::PerSlot<Vec4>& have, const gl::PerSlot<Vec4>& want);
void write_vertex_attribute(Script& out, int slot, const Vec4& value);
void change_materials(Script& out, const geometry::Materials& have,
                      const geometry::Materials& want);
void change_texture_parameters(Script& out, GLenum target, const texture::Parameters& have,
                               const texture::Parameters& want);

// client.cpp

void change_unpacking(Script& out, const format::PixelStore& have, const format::PixelStore& want);
void change_client_attributes(Script& out, const gl::ClientAttributes& have,
                              const gl::ClientAttributes& want);

// context.cpp

// All but the open display list and the open primitive.
void write_context(Script& out, const gl::ContextState& context, const gl::ShareGroup& shared);

// lists.cpp

// None gives an empty list.
void write_list(Script& out, GLuint name, const Shared<gl::DisplayList>& list);
void write_list_contents(Script& out, const gl::DisplayList& list);
// From its glBegin on. It starts from the context's state, and comes back to it.
void write_open_primitive(Script& out, const gl::ContextState& context);

// objects.cpp

// Deleted objects get stand-in names, which `delete_stand_ins` takes away again. That must happen
// on a context that has none of them bound.
void write_objects(Script& out, const gl::ShareGroup& shared);
bool has_stand_ins(const gl::ShareGroup& shared);
void delete_stand_ins(Script& out, const gl::ShareGroup& shared);
// Into the texture that is bound.
void write_texture(Script& out, const gl::TextureObject& object);

// pixels.cpp

// What a colour buffer without an image is cleared to.
inline raster::Texel blank_color(const format::DrawableFormat& buffers) {
  return buffers.alpha_bits != 0 ? 0 : to_texel(gl::opaque_black);
}
// The buffers of the drawable that is current. One that has no image is cleared.
void write_drawable(Script& out, const gl::Drawable& drawable);
// Through the framebuffer object that is bound, which must have no attachment.
void write_renderbuffer_contents(Script& out, GLuint name, const texture::Level& storage);

// An image's texels as glTexImage and glDrawPixels take them.
class ClientImage {
 public:
  ClientImage(const raster::Image& image, texture::BaseFormat base);

  GLenum format = GL_RGBA, type = GL_UNSIGNED_BYTE;
  [[nodiscard]] format::Bytes bytes() const;

 private:
  const raster::Image& image_;
  std::vector<std::uint32_t> words_;
  std::vector<std::uint8_t> stencils_;
};

}  // namespace glreel::replay::trimming
