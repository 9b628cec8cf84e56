// Rebuilds the client's attribute groups: vertex arrays and pixel storage.
#include "replay/trim/parts.h"

namespace glreel::replay::trimming {
namespace {

using format::PixelStore;

template <typename T>
struct StorageMode {
  T PixelStore::*member;
  GLenum pack, unpack;
};

constexpr StorageMode<int> storage_numbers[] = {
    {&PixelStore::row_length, GL_PACK_ROW_LENGTH, GL_UNPACK_ROW_LENGTH},
    {&PixelStore::image_height, GL_PACK_IMAGE_HEIGHT, GL_UNPACK_IMAGE_HEIGHT},
    {&PixelStore::skip_pixels, GL_PACK_SKIP_PIXELS, GL_UNPACK_SKIP_PIXELS},
    {&PixelStore::skip_rows, GL_PACK_SKIP_ROWS, GL_UNPACK_SKIP_ROWS},
    {&PixelStore::skip_images, GL_PACK_SKIP_IMAGES, GL_UNPACK_SKIP_IMAGES},
    {&PixelStore::alignment, GL_PACK_ALIGNMENT, GL_UNPACK_ALIGNMENT}};
constexpr StorageMode<bool> storage_flags[] = {
    {&PixelStore::swap_bytes, GL_PACK_SWAP_BYTES, GL_UNPACK_SWAP_BYTES},
    {&PixelStore::lsb_first, GL_PACK_LSB_FIRST, GL_UNPACK_LSB_FIRST}};

void change_storage(Script& out, bool packs, const PixelStore& have, const PixelStore& want) {
  const auto change = [&](const auto& mode) {
    if (have.*mode.member != want.*mode.member)
      out(glPixelStorei, packs ? mode.pack : mode.unpack, want.*mode.member);
  };
  std::ranges::for_each(storage_numbers, change);
  std::ranges::for_each(storage_flags, change);
}

void change_binding(Script& out, GLenum target, gl::ObjectRef have, gl::ObjectRef want) {
  if (have != want) out(glBindBuffer, target, out.name_of(want));
}

// A pointer call takes the last so many of size, type, stride and pointer.
struct ArrayCalls {
  GLenum array;
  format::Function pointer;
};

constexpr ArrayCalls index_array_calls{GL_INDEX_ARRAY, glIndexPointer};
// By geometry::slot.
constexpr ArrayCalls array_calls[] = {
    {GL_VERTEX_ARRAY, glVertexPointer},         {GL_NORMAL_ARRAY, glNormalPointer},
    {GL_COLOR_ARRAY, glColorPointer},           {GL_SECONDARY_COLOR_ARRAY, glSecondaryColorPointer},
    {GL_FOG_COORD_ARRAY, glFogCoordPointer},    {GL_EDGE_FLAG_ARRAY, glEdgeFlagPointer},
    {GL_TEXTURE_COORD_ARRAY, glTexCoordPointer}};
static_assert(std::size(array_calls) == geometry::slot::tex_coord0 + 1);

bool points_alike(const gl::VertexArray& one, const gl::VertexArray& other) {
  return one.size == other.size && one.type == other.type && one.stride == other.stride &&
         one.pointer == other.pointer && one.buffer == other.buffer;
}

void change_array(Script& out, const ArrayCalls& calls, const gl::VertexArray& have,
                  const gl::VertexArray& want, gl::ObjectRef& bound) {
  if (have.enabled != want.enabled)
    out(want.enabled ? glEnableClientState : glDisableClientState, calls.array);
  if (points_alike(have, want)) return;
  change_binding(out, GL_ARRAY_BUFFER, std::exchange(bound, want.buffer), want.buffer);
  const Argument arguments[] = {want.size, want.type, want.stride, format::Value{want.pointer}};
  out.call(calls.pointer,
           std::span(arguments).last(format::function_info(calls.pointer).parameter_count));
}

void change_arrays(Script& out, gl::VertexArrayGroup have, const gl::VertexArrayGroup& want) {
  const auto select = [&](GLenum unit) {
    if (std::exchange(have.client_active_texture, unit) != unit) out(glClientActiveTexture, unit);
  };
  if (have.lock_count != 0) out(glUnlockArraysEXT);
  for (int slot = 0; slot < geometry::slot::count; ++slot) {
    const gl::VertexArray &was = have.arrays[slot], &is = want.arrays[slot];
    if (was.enabled == is.enabled && points_alike(was, is)) continue;
    const int unit = slot - geometry::slot::tex_coord0;
    if (unit >= 0) select(GL_TEXTURE0 + unit);
    change_array(out, array_calls[slot - std::max(unit, 0)], was, is, have.array_buffer);
  }
  change_array(out, index_array_calls, have.index_array, want.index_array, have.array_buffer);
  select(want.client_active_texture);
  change_binding(out, GL_ARRAY_BUFFER, have.array_buffer, want.array_buffer);
  change_binding(out, GL_ELEMENT_ARRAY_BUFFER, have.element_buffer, want.element_buffer);
  if (want.lock_count != 0) out(glLockArraysEXT, want.lock_first, want.lock_count);
}

}  // namespace

void change_unpacking(Script& out, const PixelStore& have, const PixelStore& want) {
  change_storage(out, /*packs=*/false, have, want);
}

void change_client_attributes(Script& out, const gl::ClientAttributes& have,
                              const gl::ClientAttributes& want) {
  change_arrays(out, have.vertex_array, want.vertex_array);
  const gl::PixelStoreGroup &was = have.pixel_store, &is = want.pixel_store;
  change_storage(out, /*packs=*/true, was.pack, is.pack);
  change_unpacking(out, was.unpack, is.unpack);
  change_binding(out, GL_PIXEL_PACK_BUFFER, was.pack_buffer, is.pack_buffer);
  change_binding(out, GL_PIXEL_UNPACK_BUFFER, was.unpack_buffer, is.unpack_buffer);
}

}  // namespace glreel::replay::trimming
