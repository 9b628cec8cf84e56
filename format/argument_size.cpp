#include "format/argument_size.h"

#include <algorithm>

namespace glreel::format {
namespace {

// No memory is this large, and products of it with an element's size cannot overflow.
constexpr std::int64_t max_count = std::int64_t{1} << 48;

std::int64_t operand(const Call& call, const Parameter& parameter, int index) {
  return call.arguments[parameter.length.operands[index]].as<std::int64_t>();
}

// Values in one control point (OpenGL 2.1, table 5.1).
int map_components(std::int64_t target, GLenum first_target) {
  constexpr std::array components = {4, 1, 3, 1, 2, 3, 4, 3, 4};
  const std::uint64_t index = static_cast<std::uint64_t>(target) - first_target;
  return index < components.size() ? components[index] : 0;
}

std::int64_t map_count(const Call& call, const Parameter& parameter, int axes) {
  const int components =
      map_components(operand(call, parameter, 0), axes == 1 ? GL_MAP1_COLOR_4 : GL_MAP2_COLOR_4);
  std::int64_t count = components;
  for (int axis = 0; axis < axes; ++axis) {
    const std::int64_t stride = static_cast<GLint>(operand(call, parameter, 1 + 2 * axis));
    const std::int64_t order = static_cast<GLint>(operand(call, parameter, 2 + 2 * axis));
    if (components == 0 || stride < components || order < 1) return 0;
    count += (order - 1) * stride;
  }
  return count;
}

}  // namespace

std::optional<std::uint64_t> element_count(const Call& call, const Parameter& parameter) {
  const auto count = [&] {
    return std::clamp<std::int64_t>(operand(call, parameter, 0), 0, max_count);
  };
  const auto name = [&](int index) { return static_cast<GLenum>(operand(call, parameter, index)); };
  switch (parameter.length.rule) {
    case LengthRule::constant: return parameter.length.factor;
    case LengthRule::count: return count() * parameter.length.factor;
    case LengthRule::quotient: return count() / parameter.length.factor;
    case LengthRule::pname: return pname_count(name(0));
    case LengthRule::typed: return count() * type_size(name(1));
    case LengthRule::pixel:
      return pixel_layout({}, name(0), name(1), 1, 1, 1, 1).value_or(PixelLayout{}).size;
    case LengthRule::clear: return name(0) == GL_COLOR ? 4 : 1;
    case LengthRule::map1: return std::min(map_count(call, parameter, 1), max_count);
    case LengthRule::map2: return std::min(map_count(call, parameter, 2), max_count);
    default: return std::nullopt;
  }
}

std::optional<std::uint64_t> byte_count(const Call& call, const Parameter& parameter) {
  const auto count = element_count(call, parameter);
  if (!count || parameter.kind == Kind::strings) return std::nullopt;
  return *count * (parameter.kind == Kind::addresses ? 8 : size_of(parameter.type));
}

ImageArgument image_argument(const Call& call, const Parameter& parameter) {
  const auto at = [&](int index) {
    return index < parameter.length.operand_count
               ? static_cast<int>(operand(call, parameter, index))
               : 1;
  };
  if (parameter.length.rule == LengthRule::stipple) return {GL_COLOR_INDEX, GL_BITMAP, 2, 32, 32};
  if (parameter.length.rule == LengthRule::bitmap) {
    return {GL_COLOR_INDEX, GL_BITMAP, 2, at(0), at(1)};
  }
  return {static_cast<GLenum>(at(0)),
          static_cast<GLenum>(at(1)),
          parameter.length.operand_count - 2,
          at(2),
          at(3),
          at(4)};
}

int type_size(GLenum type) {
  switch (type) {
    case GL_BYTE:
    case GL_UNSIGNED_BYTE: return 1;
    case GL_SHORT:
    case GL_UNSIGNED_SHORT:
    case GL_HALF_FLOAT:
    case GL_2_BYTES: return 2;
    case GL_3_BYTES: return 3;
    case GL_INT:
    case GL_UNSIGNED_INT:
    case GL_FLOAT:
    case GL_FIXED:
    case GL_4_BYTES: return 4;
    case GL_DOUBLE: return 8;
    default: return 0;
  }
}

std::optional<int> pname_count(GLenum pname) {
  switch (pname) {
    case GL_COMPRESSED_TEXTURE_FORMATS:
    case GL_PROGRAM_BINARY_FORMATS:
    case GL_SHADER_BINARY_FORMATS:
    case GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES:
    case GL_COMPATIBLE_SUBROUTINES:
    case GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTER_INDICES: return std::nullopt;
    case GL_ALIASED_LINE_WIDTH_RANGE:
    case GL_ALIASED_POINT_SIZE_RANGE:
    case GL_DEPTH_BOUNDS_EXT:
    case GL_DEPTH_RANGE:
    case GL_LINE_WIDTH_RANGE:
    case GL_MAP1_GRID_DOMAIN:
    case GL_MAP2_GRID_SEGMENTS:
    case GL_MAX_VIEWPORT_DIMS:
    case GL_PATCH_DEFAULT_INNER_LEVEL:
    case GL_POINT_SIZE_RANGE:
    case GL_POLYGON_MODE:
    case GL_SAMPLE_POSITION:
    case GL_VIEWPORT_BOUNDS_RANGE: return 2;
    case GL_COLOR_INDEXES:
    case GL_COMPUTE_WORK_GROUP_SIZE:
    case GL_CURRENT_NORMAL:
    case GL_POINT_DISTANCE_ATTENUATION:
    case GL_SPOT_DIRECTION: return 3;
    case GL_ACCUM_CLEAR_VALUE:
    case GL_AMBIENT:
    case GL_AMBIENT_AND_DIFFUSE:
    case GL_BLEND_COLOR:
    case GL_COLOR_CLEAR_VALUE:
    case GL_COLOR_TABLE_BIAS:
    case GL_COLOR_TABLE_SCALE:
    case GL_COLOR_WRITEMASK:
    case GL_CONVOLUTION_BORDER_COLOR:
    case GL_CONVOLUTION_FILTER_BIAS:
    case GL_CONVOLUTION_FILTER_SCALE:
    case GL_CURRENT_COLOR:
    case GL_CURRENT_RASTER_COLOR:
    case GL_CURRENT_RASTER_POSITION:
    case GL_CURRENT_RASTER_SECONDARY_COLOR:
    case GL_CURRENT_RASTER_TEXTURE_COORDS:
    case GL_CURRENT_SECONDARY_COLOR:
    case GL_CURRENT_TEXTURE_COORDS:
    case GL_CURRENT_VERTEX_ATTRIB:
    case GL_DIFFUSE:
    case GL_EMISSION:
    case GL_EYE_PLANE:
    case GL_FOG_COLOR:
    case GL_LIGHT_MODEL_AMBIENT:
    case GL_MAP2_GRID_DOMAIN:
    case GL_OBJECT_PLANE:
    case GL_PATCH_DEFAULT_OUTER_LEVEL:
    case GL_POSITION:
    case GL_SCISSOR_BOX:
    case GL_SPECULAR:
    case GL_TEXTURE_BORDER_COLOR:
    case GL_TEXTURE_ENV_COLOR:
    case GL_TEXTURE_SWIZZLE_RGBA:
    case GL_VIEWPORT: return 4;
    case GL_COLOR_MATRIX:
    case GL_MODELVIEW_MATRIX:
    case GL_PROJECTION_MATRIX:
    case GL_TEXTURE_MATRIX:
    case GL_TRANSPOSE_COLOR_MATRIX:
    case GL_TRANSPOSE_MODELVIEW_MATRIX:
    case GL_TRANSPOSE_PROJECTION_MATRIX:
    case GL_TRANSPOSE_TEXTURE_MATRIX: return 16;
    default: return 1;
  }
}

}  // namespace glreel::format
