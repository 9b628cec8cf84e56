#include "core/gl/array_calls.h"

#include <algorithm>

#include "format/argument_size.h"

namespace glreel::gl {
namespace {

constexpr int index_slot = geometry::slot::count;  // It never reaches the pipeline.

constexpr unsigned type_bit(GLenum type) {
  return type >= GL_BYTE && type <= GL_DOUBLE ? 1U << (type - GL_BYTE) : 0;
}

constexpr unsigned real_types = type_bit(GL_FLOAT) | type_bit(GL_DOUBLE);
constexpr unsigned coord_types = real_types | type_bit(GL_SHORT) | type_bit(GL_INT);
constexpr unsigned color_types = coord_types | type_bit(GL_BYTE) | type_bit(GL_UNSIGNED_BYTE) |
                                 type_bit(GL_UNSIGNED_SHORT) | type_bit(GL_UNSIGNED_INT);

// Table 2.4, and the names by which each array is queried.
struct ArrayKind {
  int slot;
  int least_size, most_size;
  unsigned types;
  GLenum enabled, size, type, stride, pointer, buffer, count;
};

#define GLREEL_ARRAY_NAMES(array, size, type, count)                                     \
  GL_##array##_ARRAY, size, type, GL_##array##_ARRAY_STRIDE, GL_##array##_ARRAY_POINTER, \
      GL_##array##_ARRAY_BUFFER_BINDING, count

constexpr ArrayKind vertex_kind{
    geometry::slot::position, 2, 4, coord_types,
    GLREEL_ARRAY_NAMES(VERTEX, GL_VERTEX_ARRAY_SIZE, GL_VERTEX_ARRAY_TYPE,
                       GL_VERTEX_ARRAY_COUNT_EXT)};
constexpr ArrayKind normal_kind{
    geometry::slot::normal, 3, 3, coord_types | type_bit(GL_BYTE),
    GLREEL_ARRAY_NAMES(NORMAL, 0, GL_NORMAL_ARRAY_TYPE, GL_NORMAL_ARRAY_COUNT_EXT)};
constexpr ArrayKind color_kind{
    geometry::slot::color, 3, 4, color_types,
    GLREEL_ARRAY_NAMES(COLOR, GL_COLOR_ARRAY_SIZE, GL_COLOR_ARRAY_TYPE, GL_COLOR_ARRAY_COUNT_EXT)};
constexpr ArrayKind secondary_color_kind{
    geometry::slot::secondary_color, 3, 3, color_types,
    GLREEL_ARRAY_NAMES(SECONDARY_COLOR, GL_SECONDARY_COLOR_ARRAY_SIZE,
                       GL_SECONDARY_COLOR_ARRAY_TYPE, 0)};
constexpr ArrayKind index_kind{
    index_slot, 1, 1, coord_types | type_bit(GL_UNSIGNED_BYTE),
    GLREEL_ARRAY_NAMES(INDEX, 0, GL_INDEX_ARRAY_TYPE, GL_INDEX_ARRAY_COUNT_EXT)};
constexpr ArrayKind fog_coord_kind{geometry::slot::fog_coord, 1, 1, real_types,
                                   GLREEL_ARRAY_NAMES(FOG_COORD, 0, GL_FOG_COORD_ARRAY_TYPE, 0)};
constexpr ArrayKind tex_coord_kind{
    geometry::slot::tex_coord0, 1, 4, coord_types,
    GLREEL_ARRAY_NAMES(TEXTURE_COORD, GL_TEXTURE_COORD_ARRAY_SIZE, GL_TEXTURE_COORD_ARRAY_TYPE,
                       GL_TEXTURE_COORD_ARRAY_COUNT_EXT)};
constexpr ArrayKind edge_flag_kind{
    geometry::slot::edge_flag, 1, 1, type_bit(GL_UNSIGNED_BYTE),
    GLREEL_ARRAY_NAMES(EDGE_FLAG, 0, 0, GL_EDGE_FLAG_ARRAY_COUNT_EXT)};

constexpr std::array array_kinds{vertex_kind,    tex_coord_kind,       color_kind,
                                 normal_kind,    secondary_color_kind, index_kind,
                                 fog_coord_kind, edge_flag_kind};

// Table 2.5. The parts lie in this order, and a size of 0 means that there is none.
struct InterleavedFormat {
  GLenum format;
  int tex_coords, colors;
  GLenum color_type;
  int normals, positions;
};

constexpr std::array<InterleavedFormat, 14> interleaved_formats{{
    {GL_V2F, 0, 0, 0, 0, 2},
    {GL_V3F, 0, 0, 0, 0, 3},
    {GL_C4UB_V2F, 0, 4, GL_UNSIGNED_BYTE, 0, 2},
    {GL_C4UB_V3F, 0, 4, GL_UNSIGNED_BYTE, 0, 3},
    {GL_C3F_V3F, 0, 3, GL_FLOAT, 0, 3},
    {GL_N3F_V3F, 0, 0, 0, 3, 3},
    {GL_C4F_N3F_V3F, 0, 4, GL_FLOAT, 3, 3},
    {GL_T2F_V3F, 2, 0, 0, 0, 3},
    {GL_T4F_V4F, 4, 0, 0, 0, 4},
    {GL_T2F_C4UB_V3F, 2, 4, GL_UNSIGNED_BYTE, 0, 3},
    {GL_T2F_C3F_V3F, 2, 3, GL_FLOAT, 0, 3},
    {GL_T2F_N3F_V3F, 2, 0, 0, 3, 3},
    {GL_T2F_C4F_N3F_V3F, 2, 4, GL_FLOAT, 3, 3},
    {GL_T4F_C4F_N3F_V4F, 4, 4, GL_FLOAT, 3, 4},
}};

VertexArray& array_of(VertexArrayGroup& group, const ArrayKind& kind) {
  if (kind.slot == index_slot) return group.index_array;
  const bool is_per_unit = kind.slot == geometry::slot::tex_coord0;
  return group.arrays[kind.slot + (is_per_unit ? group.client_active_texture - GL_TEXTURE0 : 0)];
}

void set_array(Context& context, const ArrayKind& kind, GLint size, GLenum type, GLsizei stride,
               const Pointer& data, GLsizei count = 0) {
  if (stride < 0) return context.error(GL_INVALID_VALUE, "the stride is negative");
  if (count < 0) return context.error(GL_INVALID_VALUE, "the count is negative");
  if ((kind.types & type_bit(type)) == 0) {
    return context.error(GL_INVALID_ENUM, "this array cannot have that type");
  }
  if (size < kind.least_size || size > kind.most_size) {
    return context.error(GL_INVALID_VALUE, "this array cannot have that many components");
  }
  VertexArrayGroup& group = context.client().vertex_array;
  VertexArray& array = array_of(group, kind);
  array = {array.enabled, size, type, stride, address_of(data), group.array_buffer};
}

void switch_array(Context& context, GLenum array, bool on) {
  bool* enabled = array_switch(context.client().vertex_array, array);
  if (enabled == nullptr) return context.error(GL_INVALID_ENUM, "no such array");
  *enabled = on;
}

}  // namespace

void vertex_pointer(Context& context, GLint size, GLenum type, GLsizei stride,
                    const Pointer& data) {
  set_array(context, vertex_kind, size, type, stride, data);
}

void normal_pointer(Context& context, GLenum type, GLsizei stride, const Pointer& data) {
  set_array(context, normal_kind, 3, type, stride, data);
}

void color_pointer(Context& context, GLint size, GLenum type, GLsizei stride, const Pointer& data) {
  set_array(context, color_kind, size, type, stride, data);
}

void secondary_color_pointer(Context& context, GLint size, GLenum type, GLsizei stride,
                             const Pointer& data) {
  set_array(context, secondary_color_kind, size, type, stride, data);
}

void index_pointer(Context& context, GLenum type, GLsizei stride, const Pointer& data) {
  set_array(context, index_kind, 1, type, stride, data);
}

void fog_coord_pointer(Context& context, GLenum type, GLsizei stride, const Pointer& data) {
  set_array(context, fog_coord_kind, 1, type, stride, data);
}

void tex_coord_pointer(Context& context, GLint size, GLenum type, GLsizei stride,
                       const Pointer& data) {
  set_array(context, tex_coord_kind, size, type, stride, data);
}

void edge_flag_pointer(Context& context, GLsizei stride, const Pointer& data) {
  set_array(context, edge_flag_kind, 1, GL_UNSIGNED_BYTE, stride, data);
}

void vertex_pointer(Context& context, GLint size, GLenum type, GLsizei stride, GLsizei count,
                    const Pointer& data) {
  set_array(context, vertex_kind, size, type, stride, data, count);
}

void normal_pointer(Context& context, GLenum type, GLsizei stride, GLsizei count,
                    const Pointer& data) {
  set_array(context, normal_kind, 3, type, stride, data, count);
}

void color_pointer(Context& context, GLint size, GLenum type, GLsizei stride, GLsizei count,
                   const Pointer& data) {
  set_array(context, color_kind, size, type, stride, data, count);
}

void index_pointer(Context& context, GLenum type, GLsizei stride, GLsizei count,
                   const Pointer& data) {
  set_array(context, index_kind, 1, type, stride, data, count);
}

void tex_coord_pointer(Context& context, GLint size, GLenum type, GLsizei stride, GLsizei count,
                       const Pointer& data) {
  set_array(context, tex_coord_kind, size, type, stride, data, count);
}

void edge_flag_pointer(Context& context, GLsizei stride, GLsizei count, const Pointer& data) {
  set_array(context, edge_flag_kind, 1, GL_UNSIGNED_BYTE, stride, data, count);
}

void interleaved_arrays(Context& context, GLenum format, GLsizei stride, const Pointer& data) {
  if (stride < 0) return context.error(GL_INVALID_VALUE, "the stride is negative");
  const auto* layout = std::ranges::find(interleaved_formats, format, &InterleavedFormat::format);
  if (layout == interleaved_formats.end()) return context.error(GL_INVALID_ENUM, "no such format");
  if (stride == 0) {
    stride =
        (layout->tex_coords + layout->normals + layout->positions) * format::type_size(GL_FLOAT) +
        layout->colors * format::type_size(layout->color_type);
  }
  VertexArrayGroup& group = context.client().vertex_array;
  for (const ArrayKind& kind : array_kinds) array_of(group, kind).enabled = false;
  Pointer next{address_of(data)};
  const auto add = [&](const ArrayKind& kind, int size, GLenum type) {
    if (size == 0) return;
    array_of(group, kind).enabled = true;
    set_array(context, kind, size, type, stride, next);
    next.bits += size * format::type_size(type);
  };
  add(tex_coord_kind, layout->tex_coords, GL_FLOAT);
  add(color_kind, layout->colors, layout->color_type);
  add(normal_kind, layout->normals, GL_FLOAT);
  add(vertex_kind, layout->positions, GL_FLOAT);
}

void enable_client_state(Context& context, GLenum array) { switch_array(context, array, true); }

void disable_client_state(Context& context, GLenum array) { switch_array(context, array, false); }

void client_active_texture(Context& context, GLenum texture) {
  if (texture - GL_TEXTURE0 >= texture_units)
    return context.error(GL_INVALID_ENUM, "no such texture unit");
  context.client().vertex_array.client_active_texture = texture;
}

void lock_arrays(Context& context, GLint first, GLsizei count) {
  VertexArrayGroup& group = context.client().vertex_array;
  if (first < 0 || count <= 0) return context.error(GL_INVALID_VALUE, "no such range of elements");
  if (group.lock_count != 0) return context.error(GL_INVALID_OPERATION, "the arrays are locked");
  group.lock_first = first;
  group.lock_count = count;
}

void unlock_arrays(Context& context) {
  VertexArrayGroup& group = context.client().vertex_array;
  if (group.lock_count == 0)
    return context.error(GL_INVALID_OPERATION, "the arrays are not locked");
  group.lock_first = group.lock_count = 0;
}

void get_pointer(Context& context, GLenum name, const Outputs& out) {
  const ContextState& state = context.state();
  if (name == GL_SELECTION_BUFFER_POINTER)
    return out.set_address(state.selection.address.value_or(0));
  if (name == GL_FEEDBACK_BUFFER_POINTER)
    return out.set_address(state.feedback.address.value_or(0));
  const auto* kind = std::ranges::find(array_kinds, name, &ArrayKind::pointer);
  if (kind == array_kinds.end()) return context.error(GL_INVALID_ENUM, "no such pointer");
  out.set_address(array_of(context.client().vertex_array, *kind).pointer);
}

bool* array_switch(VertexArrayGroup& group, GLenum array) {
  const auto* kind = std::ranges::find(array_kinds, array, &ArrayKind::enabled);
  return kind != array_kinds.end() ? &array_of(group, *kind).enabled : nullptr;
}

bool get_array_state(VertexArrayGroup& group, GLenum name, const Outputs& out) {
  for (const ArrayKind& kind : array_kinds) {
    const VertexArray& array = array_of(group, kind);
    const std::initializer_list<std::pair<GLenum, double>> answers{
        {kind.enabled, array.enabled}, {kind.size, array.size},          {kind.type, array.type},
        {kind.stride, array.stride},   {kind.buffer, array.buffer.name}, {kind.count, 0}};
    for (const auto& [known, value] : answers) {
      if (name != known || name == 0) continue;
      out.set(value);
      return true;
    }
  }
  return false;
}

}  // namespace glreel::gl
