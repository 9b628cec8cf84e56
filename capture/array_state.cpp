#include "capture/array_state.h"

#include <algorithm>

#include "capture/driver.h"
#include "format/argument_size.h"

namespace glreel::capture {
namespace {

// The names by which one fixed-function array is queried. A size or type may be fixed instead.
struct ArrayQueries {
  GLenum capability, binding, pointer, stride, type, size;
  int fixed_size = 0;
  bool is_in_es = true;
};

#define GLREEL_ARRAY(NAME) NAME, NAME##_BUFFER_BINDING, NAME##_POINTER, NAME##_STRIDE
constexpr ArrayQueries texture_array = {GLREEL_ARRAY(GL_TEXTURE_COORD_ARRAY),
                                        GL_TEXTURE_COORD_ARRAY_TYPE, GL_TEXTURE_COORD_ARRAY_SIZE};
constexpr ArrayQueries other_arrays[] = {
    {GLREEL_ARRAY(GL_VERTEX_ARRAY), GL_VERTEX_ARRAY_TYPE, GL_VERTEX_ARRAY_SIZE},
    {GLREEL_ARRAY(GL_NORMAL_ARRAY), GL_NORMAL_ARRAY_TYPE, 0, 3},
    {GLREEL_ARRAY(GL_COLOR_ARRAY), GL_COLOR_ARRAY_TYPE, GL_COLOR_ARRAY_SIZE},
    {GLREEL_ARRAY(GL_SECONDARY_COLOR_ARRAY), GL_SECONDARY_COLOR_ARRAY_TYPE,
     GL_SECONDARY_COLOR_ARRAY_SIZE, 0, false},
    {GLREEL_ARRAY(GL_FOG_COORD_ARRAY), GL_FOG_COORD_ARRAY_TYPE, 0, 1, false},
    {GLREEL_ARRAY(GL_INDEX_ARRAY), GL_INDEX_ARRAY_TYPE, 0, 1, false},
    {GLREEL_ARRAY(GL_EDGE_FLAG_ARRAY), 0, 0, 1, false},
};
#undef GLREEL_ARRAY

void add_array(Context& context, const void* pointer, GLint size, GLenum type, GLint stride,
               GLuint divisor) {
  const bool is_packed = type == GL_INT_2_10_10_10_REV || type == GL_UNSIGNED_INT_2_10_10_10_REV ||
                         type == GL_UNSIGNED_INT_10F_11F_11F_REV;
  const std::uint64_t element_size =
      is_packed ? 4 : (size == GL_BGRA ? 4 : size) * format::type_size(type);
  if (pointer == nullptr || element_size == 0) return;
  context.arrays.enabled.push_back({reinterpret_cast<std::uintptr_t>(pointer), element_size,
                                    stride > 0 ? static_cast<std::uint64_t>(stride) : element_size,
                                    divisor});
}

void query_fixed_array(Context& context, const ArrayQueries& array) {
  if (GLREEL_DRIVER(glIsEnabled)(array.capability) == GL_FALSE) return;
  if (context.features.buffers && get_integer(array.binding) != 0) return;
  void* pointer = nullptr;
  GLREEL_DRIVER(glGetPointerv)(array.pointer, &pointer);
  add_array(context, pointer, array.size != 0 ? get_integer(array.size) : array.fixed_size,
            array.type != 0 ? get_integer(array.type) : GL_UNSIGNED_BYTE, get_integer(array.stride),
            0);
}

void query_texture_arrays(Context& context) {
  const GLuint units =
      std::min<GLuint>(context.arrays.units_in_use, context.features.texture_units);
  if (units <= 1) return query_fixed_array(context, texture_array);
  const auto select_unit = GLREEL_DRIVER(glClientActiveTexture);
  const GLenum selected = get_integer(GL_CLIENT_ACTIVE_TEXTURE);
  for (GLuint unit = 0; unit < units; ++unit) {
    select_unit(GL_TEXTURE0 + unit);
    query_fixed_array(context, texture_array);
  }
  select_unit(selected);
}

void query_attribute_array(Context& context, GLuint index) {
  const auto get = [&](GLenum pname) {
    GLint value = 0;
    GLREEL_DRIVER(glGetVertexAttribiv)(index, pname, &value);
    return value;
  };
  if (get(GL_VERTEX_ATTRIB_ARRAY_ENABLED) == 0 || get(GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING) != 0)
    return;
  void* pointer = nullptr;
  GLREEL_DRIVER(glGetVertexAttribPointerv)(index, GL_VERTEX_ATTRIB_ARRAY_POINTER, &pointer);
  add_array(context, pointer, get(GL_VERTEX_ATTRIB_ARRAY_SIZE), get(GL_VERTEX_ATTRIB_ARRAY_TYPE),
            get(GL_VERTEX_ATTRIB_ARRAY_STRIDE),
            context.features.divisors ? get(GL_VERTEX_ATTRIB_ARRAY_DIVISOR) : 0);
}

}  // namespace

const std::vector<ClientArray>& client_arrays(Context& context) {
  ClientArrays& arrays = context.arrays;
  if (!arrays.is_stale || context.is_inside_begin) return arrays.enabled;
  arrays.is_stale = false;
  arrays.enabled.clear();
  if (context.features.fixed_arrays) {
    for (const ArrayQueries& array : other_arrays) {
      if (array.is_in_es || context.features.desktop_arrays) query_fixed_array(context, array);
    }
    query_texture_arrays(context);
  }
  const GLuint attributes = std::min<GLuint>(arrays.attributes_in_use, context.features.attributes);
  for (GLuint index = 0; index < attributes; ++index) query_attribute_array(context, index);
  return arrays.enabled;
}

bool is_array_capability(GLenum capability) {
  return capability == texture_array.capability ||
         std::ranges::count(other_arrays, capability, &ArrayQueries::capability) != 0;
}

}  // namespace glreel::capture
