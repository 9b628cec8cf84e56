// Executes the vertex commands, whether they come from the program, a display list, an array or an
// evaluator. Consecutive primitives gather in one batch, which is drawn when some state changes.
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

// False, with the error, between glBegin and glEnd.
inline bool check_outside_begin(Context& context) {
  return !context.state().immediate.inside_begin ||
         context.error<bool>(GL_INVALID_OPERATION, "not allowed between glBegin and glEnd");
}

inline void set_current(Context& context, int slot, const Vec4& value) {
  context.state().immediate.batch.set(context.attributes().current.vertex, slot, value);
}

void begin_primitive(Context& context, geometry::Mode mode);

// Outside glBegin it does nothing.
[[gnu::always_inline]] inline void add_vertex(Context& context, const Vec4& position) {
  Immediate& immediate = context.state().immediate;
  if (!immediate.inside_begin) return;
  if (immediate.batch.size() == geometry::max_batch_vertices) [[unlikely]] {
    return context.error(GL_OUT_OF_MEMORY, "the primitive has too many vertices");
  }
  immediate.batch.add(context.attributes().current.vertex, position);
}

void end_primitive(Context& context);
void change_material(Context& context, const Step& step);

void draw_closed_primitives(Context& context);
inline void draw_waiting(Context& context) {
  if (!context.state().immediate.batch.runs.empty()) draw_closed_primitives(context);
}

// Forgets all vertices, for when gathering them ran out of memory.
void abandon_primitives(Context& context);

// Puts the current values of these slots back when it ends. GL leaves them undefined after a draw
// from arrays, and programs count on their staying as they were, in display lists too.
class CurrentValuesKept {
 public:
  CurrentValuesKept(Context& context, SlotMask slots) : context_(context), slots_(slots) {
    for_each_slot(slots,
                  [&](int slot) { values_[slot] = context.attributes().current.vertex[slot]; });
  }
  ~CurrentValuesKept() {
    for_each_slot(slots_, [&](int slot) { set_current(context_, slot, values_[slot]); });
  }
  CurrentValuesKept(const CurrentValuesKept&) = delete;
  CurrentValuesKept& operator=(const CurrentValuesKept&) = delete;

 private:
  Context& context_;
  SlotMask slots_;
  PerSlot<Vec4> values_;
};

}  // namespace glreel::gl
