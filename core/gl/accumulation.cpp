// The accumulation buffer (OpenGL 2.1, section 4.2.4). Only drawables have one.
#include "core/gl/framebuffers.h"
#include "core/gl/image_hooks.h"
#include "core/gl/pixel_calls.h"

namespace glreel::gl {
namespace {

// Calls `visit(x, y, value)` for each value in the scissor box.
template <typename Visitor>
void for_each_accumulated(Context& context, Visitor visit) {
  Drawable& drawable = *context.draw_drawable();
  const raster::Rect area = context.scissor().intersect({0, 0, drawable.width, drawable.height});
  std::vector<Vec4>& values = drawable.accum.edit();
  values.resize(static_cast<std::size_t>(drawable.width) * drawable.height);
  for (int y = area.y0; y < area.y1; ++y) {
    Vec4* row = values.data() + static_cast<std::size_t>(y) * drawable.width;
    for (int x = area.x0; x < area.x1; ++x) visit(x, y, row[x]);
  }
}

float clamp_accumulated(float value) { return clamp_to(value, -1.0F, 1.0F); }

void accumulate_colors(Context& context, float kept, float weight) {
  const Plane plane = planes_of(context, Access::read).colors[0];
  if (!plane) return context.error(GL_INVALID_OPERATION, "the read buffer is GL_NONE");
  const auto rows = rows_to_read(context, plane);
  for_each_accumulated(context, [&](int x, int y, Vec4& value) {
    const Vec4 color = to_color(rows[y][x]);
    for (int c = 0; c < 4; ++c) value[c] = clamp_accumulated(value[c] * kept + color[c] * weight);
  });
}

void adjust_accumulated(Context& context, float scale, float bias) {
  for_each_accumulated(context, [&](int, int, Vec4& value) {
    for (float& component : value) component = clamp_accumulated(component * scale + bias);
  });
}

void return_accumulated(Context& context, float scale) {
  for (const Plane& plane : planes_of(context, Access::draw).colors) {
    if (!plane) continue;
    const raster::Texel mask = context.color_mask() & (plane.has_alpha ? 0xFFFFFFFF : 0x00FFFFFF);
    const auto rows = rows_to_write(context, plane);
    for_each_accumulated(context, [&](int x, int y, Vec4 value) {
      for (float& component : value) component *= scale;
      rows[y][x] = (rows[y][x] & ~mask) | (to_texel(value) & mask);
    });
  }
}

}  // namespace

int accum_bits(const Context& context) {
  const Drawable* drawable = context.draw_drawable();
  return drawable && !bound_framebuffer(context, Access::draw) ? drawable->format.accum_bits : 0;
}

void accum(Context& context, GLenum operation, GLfloat value) {
  if (!is_one_of(operation, {GL_ACCUM, GL_LOAD, GL_RETURN, GL_MULT, GL_ADD})) {
    return context.error(GL_INVALID_ENUM, "there is no such accumulation operation");
  }
  if (accum_bits(context) == 0)
    return context.error(GL_INVALID_OPERATION, "there is no accumulation buffer");
  if (bound_framebuffer(context, Access::read) ||
      context.read_drawable() != context.draw_drawable()) {
    return context.error(GL_INVALID_OPERATION, "the read and the draw framebuffer differ");
  }
  if (!context.rasterizes() || context.state().render_mode != GL_RENDER) return;
  switch (operation) {
    case GL_ACCUM: return accumulate_colors(context, 1, value);
    case GL_LOAD: return accumulate_colors(context, 0, value);
    case GL_MULT: return adjust_accumulated(context, value, 0);
    case GL_ADD: return adjust_accumulated(context, 1, value);
    default: return return_accumulated(context, value);
  }
}

void clear_accum_buffer(Context& context) {
  if (accum_bits(context) == 0 || !context.rasterizes()) return;
  const Vec4 clear_value = context.attributes().accum.clear_value;
  // Many programs clear an accumulation buffer that they never use.
  if (!context.draw_drawable()->accum && clear_value == Vec4{}) return;
  for_each_accumulated(context, [&](int, int, Vec4& value) { value = clear_value; });
}

}  // namespace glreel::gl
