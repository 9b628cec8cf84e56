// Vertices and their attributes (OpenGL 2.1, sections 2.6, 2.7 and 2.10). Programs make these calls
// by the million, so the common ones are inlined into the dispatch.
#pragma once

#include "core/gl/immediate.h"
#include "core/gl/list_compiler.h"

namespace glreel::gl {

void issue_attribute(Context& context, int slot, Vec4 value);

inline void attribute(Context& context, int slot, const Vec4& value) {
  const VertexBatch& batch = context.state().immediate.batch;
  if (context.compiles() || batch.would_need_array(slot))
    return issue_attribute(context, slot, value);
  context.attributes().current.vertex[slot] = value;
}

inline void color(Context& context, const Normalized& value) {
  attribute(context, geometry::slot::color, value);
}
inline void secondary_color(Context& context, const Normalized& value) {
  attribute(context, geometry::slot::secondary_color, value);
}
inline void normal(Context& context, const Normalized& value) {
  attribute(context, geometry::slot::normal, value);
}
inline void tex_coord(Context& context, const Vec4& value) {
  attribute(context, geometry::slot::tex_coord0, value);
}
inline void fog_coord(Context& context, const Vec4& value) {
  attribute(context, geometry::slot::fog_coord, value);
}
inline void edge_flag(Context& context, const Vec4& value) {
  attribute(context, geometry::slot::edge_flag, {value[0] != 0 ? 1.0F : 0.0F, 0, 0, 1});
}
void multi_tex_coord(Context& context, GLenum texture, const Vec4& value);
void index(Context& context, const Vec4& value);

void begin(Context& context, GLenum mode);
[[gnu::always_inline]] inline void vertex(Context& context, const Vec4& position) {
  if (context.compiles()) return issue(context, {StepKind::vertex, 0, 0, position});
  add_vertex(context, position);
}
void end(Context& context);

// For a call that stands for a glBegin, vertices and a glEnd. If false, give none of them.
bool begin_draw_call(Context& context, GLenum mode);

void rect(Context& context, double x1, double y1, double x2, double y2);
void rect(Context& context, const Values& corner, const Values& opposite);

}  // namespace glreel::gl
