#include "core/gl/vertex_calls.h"

namespace glreel::gl {

void issue_attribute(Context& context, int slot, Vec4 value) {
  if (!context.compiles()) return set_current(context, slot, value);
  issue(context, {StepKind::attribute, static_cast<std::uint32_t>(slot), 0, value});
}

void multi_tex_coord(Context& context, GLenum texture, const Vec4& value) {
  const GLenum unit = texture - GL_TEXTURE0;
  if (unit >= texture_units) return issue_error(context, GL_INVALID_ENUM, "no such texture unit");
  attribute(context, geometry::slot::tex_coord0 + static_cast<int>(unit), value);
}

void index(Context& context, const Vec4& value) { context.attributes().current.index = value[0]; }

void begin(Context& context, GLenum mode) {
  if (mode > GL_POLYGON) return issue_error(context, GL_INVALID_ENUM, "no such primitive");
  issue(context, {StepKind::begin, mode});
}

void end(Context& context) { issue(context, {StepKind::end}); }

bool begin_draw_call(Context& context, GLenum mode) {
  if (executes(context) && context.state().immediate.inside_begin) {
    issue_error(context, GL_INVALID_OPERATION, "not allowed between glBegin and glEnd");
    return false;
  }
  issue(context, {.kind = StepKind::begin, .subject = mode, .is_draw_call = true});
  return context.compiles() || context.state().immediate.inside_begin;
}

void rect(Context& context, double x1, double y1, double x2, double y2) {
  if (!begin_draw_call(context, GL_POLYGON)) return;
  for (const auto& [x, y] : {std::pair(x1, y1), {x2, y1}, {x2, y2}, {x1, y2}}) {
    vertex(context, {static_cast<float>(x), static_cast<float>(y), 0, 1});
  }
  end(context);
}

void rect(Context& context, const Values& corner, const Values& opposite) {
  rect(context, corner.number(0), corner.number(1), opposite.number(0), opposite.number(1));
}

}  // namespace glreel::gl
