#include "core/gl/rasterization_calls.h"

#include <algorithm>

namespace glreel::gl {
namespace {

constexpr int stipple_size = 32;

std::optional<format::PixelLayout> stipple_layout(Context& context,
                                                  const format::PixelStore& store) {
  const auto layout =
      pixel_layout(store, GL_COLOR_INDEX, GL_BITMAP, 2, stipple_size, stipple_size, 1);
  if (!layout)
    context.error(GL_INVALID_OPERATION, "the pixel store state makes the image too large");
  return layout;
}

// Calls `visit(x, y, the byte that holds the pixel, its bit there)`.
template <typename Byte, typename Visit>
void for_each_stipple_pixel(std::span<Byte> bytes, const format::PixelLayout& layout,
                            bool lsb_first, Visit visit) {
  for (int y = 0; y < stipple_size; ++y) {
    for (int x = 0; x < stipple_size; ++x) {
      const int at = layout.first_bit + x;
      visit(x, y, bytes[y * layout.row_stride + at / 8],
            std::byte{1} << (lsb_first ? at % 8 : 7 - at % 8));
    }
  }
}

void change_choice(Context& context, GLenum& field, GLenum value,
                   std::initializer_list<GLenum> allowed, Dirty parts) {
  if (!is_one_of(value, allowed))
    return context.error(GL_INVALID_ENUM, "the parameter has no such value");
  context.change(field, value, parts);
}

void change_amount(Context& context, float& field, float value, Dirty parts) {
  if (value < 0) return context.error(GL_INVALID_VALUE, "the value is negative");
  context.change(field, value, parts);
}

}  // namespace

void point_size(Context& context, float size) {
  if (!(size > 0)) return context.error(GL_INVALID_VALUE, "the size is not positive");
  context.change(context.attributes().point.size, size, dirty::primitive);
}

void point_parameter(Context& context, GLenum name, const Values& values) {
  PointGroup& point = context.attributes().point;
  switch (name) {
    case GL_POINT_SIZE_MIN:
      return change_amount(context, point.min_size, values.real(), dirty::primitive);
    case GL_POINT_SIZE_MAX:
      return change_amount(context, point.max_size, values.real(), dirty::primitive);
    case GL_POINT_FADE_THRESHOLD_SIZE:  // Points fade only with multisampling.
      return change_amount(context, point.fade_threshold, values.real(), 0);
    case GL_POINT_SPRITE_COORD_ORIGIN:
      return change_choice(context, point.sprite_origin, values.enumerant(),
                           {GL_LOWER_LEFT, GL_UPPER_LEFT}, dirty::primitive);
    case GL_POINT_DISTANCE_ATTENUATION:
      if (!values.is_scalar())
        return context.change(point.attenuation, values.vec3(), dirty::primitive);
      [[fallthrough]];
    default: return context.error(GL_INVALID_ENUM, "no such point parameter");
  }
}

void line_width(Context& context, float width) {
  if (!(width > 0)) return context.error(GL_INVALID_VALUE, "the width is not positive");
  context.change(context.attributes().line.width, width, dirty::primitive);
}

void line_stipple(Context& context, GLint factor, GLushort pattern) {
  LineGroup& line = context.attributes().line;
  context.change(line.stipple_repeat, std::clamp(factor, 1, 256), dirty::primitive);
  context.change(line.stipple_pattern, pattern, dirty::primitive);
}

void cull_face(Context& context, GLenum face) {
  if (!is_face(face)) return context.error(GL_INVALID_ENUM, "no such face");
  context.change(context.attributes().polygon.cull_face_mode, face, dirty::primitive);
}

void front_face(Context& context, GLenum direction) {
  change_choice(context, context.attributes().polygon.front_face, direction, {GL_CW, GL_CCW},
                dirty::primitive);
}

void polygon_mode(Context& context, GLenum face, GLenum mode) {
  if (!is_face(face)) return context.error(GL_INVALID_ENUM, "no such face");
  if (!is_one_of(mode, {GL_POINT, GL_LINE, GL_FILL}))
    return context.error(GL_INVALID_ENUM, "no such polygon mode");
  Two<GLenum>& modes = context.attributes().polygon.modes;
  if (face != GL_BACK) context.change(modes[0], mode, dirty::primitive);
  if (face != GL_FRONT) context.change(modes[1], mode, dirty::primitive);
}

void polygon_offset(Context& context, float factor, float units) {
  PolygonGroup& polygon = context.attributes().polygon;
  context.change(polygon.offset_factor, factor, dirty::fragment);
  context.change(polygon.offset_units, units, dirty::fragment);
}

void polygon_stipple(Context& context, const Pointer& pattern) {
  const PixelStoreGroup& store = context.client().pixel_store;
  const auto layout = stipple_layout(context, store.unpack);
  if (!layout) return;
  const auto bytes = context.read(pattern, layout->start, layout->size, store.unpack_buffer);
  if (!bytes) return;
  StipplePattern rows{};
  for_each_stipple_pixel(*bytes, *layout, store.unpack.lsb_first,
                         [&](int x, int y, std::byte byte, std::byte bit) {
                           if ((byte & bit) == bit) rows[y] |= 1U << x;
                         });
  context.change(context.attributes().polygon_stipple.rows, rows, dirty::fragment);
}

void get_polygon_stipple(Context& context, const Pointer& pattern) {
  const PixelStoreGroup& store = context.client().pixel_store;
  const auto layout = stipple_layout(context, store.pack);
  if (!layout) return;
  const auto bytes = context.write(pattern, layout->start, layout->size, store.pack_buffer);
  if (!bytes) return;
  const StipplePattern& rows = context.attributes().polygon_stipple.rows;
  for_each_stipple_pixel(*bytes, *layout, store.pack.lsb_first,
                         [&](int x, int y, std::byte& byte, std::byte bit) {
                           byte = (rows[y] >> x & 1) != 0 ? byte | bit : byte & ~bit;
                         });
}

void fog(Context& context, GLenum name, const Values& values) {
  FogGroup& group = context.attributes().fog;
  switch (name) {
    case GL_FOG_MODE:
      return change_choice(context, group.mode, values.enumerant(), {GL_LINEAR, GL_EXP, GL_EXP2},
                           dirty::fragment);
    case GL_FOG_COORD_SRC:
      return change_choice(context, group.coord_source, values.enumerant(),
                           {GL_FOG_COORD, GL_FRAGMENT_DEPTH}, dirty::primitive);
    case GL_FOG_DENSITY:
      return change_amount(context, group.density, values.real(), dirty::fragment);
    case GL_FOG_START: return context.change(group.start, values.real(), dirty::fragment);
    case GL_FOG_END: return context.change(group.end, values.real(), dirty::fragment);
    case GL_FOG_INDEX: return context.change(group.index, values.real(), 0);
    case GL_FOG_COLOR:
      if (!values.is_scalar())
        return context.change(group.color, clamp_color(values.color()), dirty::fragment);
      [[fallthrough]];
    default: return context.error(GL_INVALID_ENUM, "no such fog parameter");
  }
}

}  // namespace glreel::gl
