#include "core/gl/transform_calls.h"

#include <algorithm>

#include "core/gl/render_mode.h"

namespace glreel::gl {
namespace {

Vec4 plane_in_eye_coordinates(const Context& context, const Vec4& plane) {
  return transform(transpose(inverse(context.state().matrices.modelview.back())), plane);
}

bool can_generate(GLenum coord, GLenum mode) {
  if (mode == GL_SPHERE_MAP) return coord == GL_S || coord == GL_T;
  if (mode == GL_REFLECTION_MAP || mode == GL_NORMAL_MAP) return coord != GL_Q;
  return mode == GL_OBJECT_LINEAR || mode == GL_EYE_LINEAR;
}

void set_raster_position(Context& context, const geometry::WindowVertex& vertex) {
  CurrentGroup& current = context.attributes().current;
  current.raster = vertex;
  current.raster_valid = true;
  if (context.state().render_mode == GL_SELECT) note_hit(context.state().selection, vertex);
}

}  // namespace

void viewport(Context& context, GLint x, GLint y, GLsizei width, GLsizei height) {
  if (width < 0 || height < 0) return context.error(GL_INVALID_VALUE, "the size is negative");
  context.change(
      context.attributes().viewport.box,
      {x, y, std::min(width, raster::max_image_size), std::min(height, raster::max_image_size)},
      dirty::primitive);
}

void depth_range(Context& context, double near, double far) {
  context.change(context.attributes().viewport.depth_range,
                 {clamp_to(near, 0.0, 1.0), clamp_to(far, 0.0, 1.0)}, dirty::primitive);
}

void clip_plane(Context& context, GLenum plane, const Values& equation) {
  const GLenum index = plane - GL_CLIP_PLANE0;
  if (index >= geometry::max_clip_planes)
    return context.error(GL_INVALID_ENUM, "no such clip plane");
  context.change(context.attributes().transform.clip_planes[index],
                 plane_in_eye_coordinates(context, equation.vec4()), dirty::primitive);
}

void get_clip_plane(Context& context, GLenum plane, const Outputs& out) {
  const GLenum index = plane - GL_CLIP_PLANE0;
  if (index >= geometry::max_clip_planes)
    return context.error(GL_INVALID_ENUM, "no such clip plane");
  out.set_all(context.attributes().transform.clip_planes[index]);
}

void tex_gen(Context& context, GLenum coord, GLenum name, const Values& values) {
  const GLenum index = coord - GL_S;
  if (index >= 4) return context.error(GL_INVALID_ENUM, "no such texture coordinate");
  TexGenUnit& unit = context.attributes().tex_gen.units[context.active_unit()];
  if (name == GL_TEXTURE_GEN_MODE) {
    if (!can_generate(coord, values.enumerant())) {
      return context.error(GL_INVALID_ENUM, "this coordinate has no such generation mode");
    }
    context.change(unit.modes[index], values.enumerant(), dirty::tex_coords);
  } else if (name == GL_OBJECT_PLANE) {
    context.change(unit.object_planes[index], values.vec4(), dirty::tex_coords);
  } else if (name == GL_EYE_PLANE) {
    context.change(unit.eye_planes[index], plane_in_eye_coordinates(context, values.vec4()),
                   dirty::tex_coords);
  } else {
    context.error(GL_INVALID_ENUM, "no such generation parameter");
  }
}

void get_tex_gen(Context& context, GLenum coord, GLenum name, const Outputs& out) {
  const GLenum index = coord - GL_S;
  if (index >= 4) return context.error(GL_INVALID_ENUM, "no such texture coordinate");
  const TexGenUnit& unit = context.attributes().tex_gen.units[context.active_unit()];
  switch (name) {
    case GL_TEXTURE_GEN_MODE: return out.set(unit.modes[index]);
    case GL_OBJECT_PLANE: return out.set_all(unit.object_planes[index]);
    case GL_EYE_PLANE: return out.set_all(unit.eye_planes[index]);
    default: return context.error(GL_INVALID_ENUM, "no such generation parameter");
  }
}

// A clipped position leaves the other raster values as they were.
void raster_pos(Context& context, const Vec4& position) {
  CurrentGroup& current = context.attributes().current;
  geometry::Batch batch = constant_batch(current.vertex);
  batch.attributes[geometry::slot::position] =
      attribute_of(geometry::slot::position, &position, false);
  batch.vertex_count = 1;
  current.raster_valid = false;
  if (const auto vertex = context.pipeline().raster_position(batch))
    set_raster_position(context, *vertex);
}

void window_pos(Context& context, const Vec4& position) {
  const Attributes& attributes = context.attributes();
  const PerSlot<Vec4>& current = attributes.current.vertex;
  const auto [near, far] = attributes.viewport.depth_range;
  const auto depth = static_cast<float>(near + clamp01(position[2]) * (far - near));
  const bool uses_fog_coord = attributes.fog.coord_source == GL_FOG_COORD;
  geometry::WindowVertex vertex{{position[0], position[1], depth, 1},
                                clamp_color(current[geometry::slot::color]),
                                clamp_color(current[geometry::slot::secondary_color]),
                                uses_fog_coord ? current[geometry::slot::fog_coord][0] : 0};
  std::copy_n(&current[geometry::slot::tex_coord0], texture_units, vertex.tex_coords.begin());
  set_raster_position(context, vertex);
}

}  // namespace glreel::gl
