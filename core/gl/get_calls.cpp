// glGetString, and what glGet answers besides the fields of the state.
#include <algorithm>
#include <string>

#include "core/gl/array_calls.h"
#include "core/gl/image_hooks.h"
#include "core/gl/query.h"
#include "core/gl/state_calls.h"
#include "core/raster/primitive.h"
#include "format/api.h"

namespace glreel::gl {
namespace {

struct Limit {
  GLenum name;
  double value;
  double second = 0;  // Of a range or a size.
};

constexpr double size_granularity = 0.125;

constexpr auto fixed_limits = std::to_array<Limit>({
    {GL_MAX_LIGHTS, geometry::max_lights},
    {GL_MAX_CLIP_PLANES, geometry::max_clip_planes},
    {GL_MAX_MODELVIEW_STACK_DEPTH, max_matrix_stack_depth},
    {GL_MAX_PROJECTION_STACK_DEPTH, max_matrix_stack_depth},
    {GL_MAX_TEXTURE_STACK_DEPTH, max_matrix_stack_depth},
    {GL_MAX_ATTRIB_STACK_DEPTH, max_attribute_stack_depth},
    {GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, max_attribute_stack_depth},
    {GL_MAX_NAME_STACK_DEPTH, max_name_stack_depth},
    {GL_MAX_LIST_NESTING, max_list_nesting},
    {GL_MAX_EVAL_ORDER, max_eval_order},
    {GL_MAX_TEXTURE_UNITS, texture_units},
    {GL_MAX_TEXTURE_COORDS, texture_units},
    {GL_MAX_ELEMENTS_VERTICES, 1 << 16},
    {GL_MAX_ELEMENTS_INDICES, 1 << 16},
    {GL_MAX_VIEWPORT_DIMS, raster::max_image_size, raster::max_image_size},
    {GL_SUBPIXEL_BITS, raster::subpixel_bits},
    {GL_ALIASED_POINT_SIZE_RANGE, 1, geometry::max_point_size},
    {GL_SMOOTH_POINT_SIZE_RANGE, 1, geometry::max_point_size},
    {GL_SMOOTH_POINT_SIZE_GRANULARITY, size_granularity},
    {GL_ALIASED_LINE_WIDTH_RANGE, 1, geometry::max_line_width},
    {GL_SMOOTH_LINE_WIDTH_RANGE, 1, geometry::max_line_width},
    {GL_SMOOTH_LINE_WIDTH_GRANULARITY, size_granularity},
    {GL_RGBA_MODE, GL_TRUE},
    {GL_INDEX_MODE, GL_FALSE},
    {GL_INDEX_BITS, 0},
    {GL_STEREO, GL_FALSE},
    {GL_SAMPLE_BUFFERS, 0},
    {GL_SAMPLES, 0},
    {GL_CURRENT_PROGRAM, 0},
});

bool get_limit(GLenum name, const Outputs& out) {
  const auto* limit = std::ranges::find(fixed_limits, name, &Limit::name);
  if (limit == fixed_limits.end()) return false;
  out.set(limit->value);
  if (limit->second != 0) out.set(1, limit->second);
  return true;
}

bool get_current_value(const Context& context, GLenum name, const Outputs& out) {
  const auto give = [&](int slot, std::size_t count, As meaning) {
    out.set_all(std::span(context.attributes().current.vertex[slot]).first(count), meaning);
    return true;
  };
  switch (name) {
    case GL_CURRENT_COLOR: return give(geometry::slot::color, 4, As::normalized);
    case GL_CURRENT_SECONDARY_COLOR:
      return give(geometry::slot::secondary_color, 4, As::normalized);
    case GL_CURRENT_NORMAL: return give(geometry::slot::normal, 3, As::normalized);
    case GL_CURRENT_FOG_COORD: return give(geometry::slot::fog_coord, 1, As::value);
    case GL_EDGE_FLAG: return give(geometry::slot::edge_flag, 1, As::value);
    case GL_CURRENT_TEXTURE_COORDS:
      return give(geometry::slot::tex_coord0 + context.active_unit(), 4, As::value);
    default: return false;
  }
}

bool get_matrix_state(const Context& context, GLenum name, const Outputs& out) {
  const auto give = [&](const MatrixStack& stack, GLenum matrix, GLenum transposed, GLenum depth) {
    if (name == matrix) out.set_all(stack.back());
    if (name == transposed) out.set_all(transpose(stack.back()));
    if (name == depth) out.set(static_cast<double>(stack.size()));
    return is_one_of(name, {matrix, transposed, depth});
  };
  const Matrices& matrices = context.state().matrices;
  return give(matrices.modelview, GL_MODELVIEW_MATRIX, GL_TRANSPOSE_MODELVIEW_MATRIX,
              GL_MODELVIEW_STACK_DEPTH) ||
         give(matrices.projection, GL_PROJECTION_MATRIX, GL_TRANSPOSE_PROJECTION_MATRIX,
              GL_PROJECTION_STACK_DEPTH) ||
         give(matrices.texture[context.active_unit()].stack, GL_TEXTURE_MATRIX,
              GL_TRANSPOSE_TEXTURE_MATRIX, GL_TEXTURE_STACK_DEPTH);
}

std::optional<std::size_t> derived_value(const Context& context, GLenum name) {
  const ContextState& state = context.state();
  switch (name) {
    case GL_ATTRIB_STACK_DEPTH: return state.attribute_stack.size();
    case GL_CLIENT_ATTRIB_STACK_DEPTH: return state.client_attribute_stack.size();
    case GL_NAME_STACK_DEPTH: return state.selection.names.size();
    case GL_NUM_EXTENSIONS: return format::supported_extensions().size();
    case GL_BLEND_SRC: return state.attributes.color.blend_src_rgb;
    case GL_BLEND_DST: return state.attributes.color.blend_dst_rgb;
    case GL_DOUBLEBUFFER:
      return !state.images.draw_framebuffer && context.draw_drawable() != nullptr &&
             context.draw_drawable()->format.double_buffered;
    default: return std::nullopt;
  }
}

const char* version_string() {
  static const auto* const text = new std::string(
      std::to_string(format::supported_version().major) + "." +
      std::to_string(format::supported_version().minor) + " glreel " GLREEL_VERSION);
  return text->c_str();
}

}  // namespace

const char* get_string(Context& context, GLenum name) {
  switch (name) {
    case GL_VENDOR:
    case GL_RENDERER: return "glreel";
    case GL_VERSION: return version_string();
    case GL_EXTENSIONS: return format::supported_extension_string();
    default: return context.error<const char*>(GL_INVALID_ENUM, "no such string");
  }
}

const char* get_string(Context& context, GLenum name, GLuint index) {
  const std::span extensions = format::supported_extensions();
  if (name != GL_EXTENSIONS) return context.error<const char*>(GL_INVALID_ENUM, "no such list");
  if (index >= extensions.size())
    return context.error<const char*>(GL_INVALID_VALUE, "no such extension");
  return extensions[index].data();
}

void get_state(Context& context, GLenum name, const Outputs& out) {
  if (const Location* location = locate(name)) {
    return answer(*location->type, location->in(context.state()), location->meaning, out);
  }
  if (const auto value = derived_value(context, name)) return out.set(static_cast<double>(*value));
  const bool is_known = get_matrix_state(context, name, out) ||
                        get_current_value(context, name, out) || get_limit(name, out) ||
                        get_image_state(context, name, out) ||
                        get_array_state(context.client().vertex_array, name, out);
  if (!is_known) context.error(GL_INVALID_ENUM, "no such state");
}

}  // namespace glreel::gl
