#include "core/gl/immediate.h"

#include <algorithm>

#include "core/gl/material.h"

namespace glreel::gl {
namespace {

// Enough to spread the cost of a draw, and few enough to be in the cache still.
constexpr std::uint32_t waiting_vertices = 2048;

void drop_material_changes(std::vector<geometry::MaterialChange>& changes, std::uint32_t vertices) {
  const auto later =
      std::ranges::upper_bound(changes, vertices, {}, &geometry::MaterialChange::first_vertex);
  if (later == changes.end()) return changes.clear();
  changes.erase(changes.begin(), later - 1);
  for (auto& change : changes) change.first_vertex -= std::min(change.first_vertex, vertices);
}

}  // namespace

void begin_primitive(Context& context, geometry::Mode mode) {
  if (!check_outside_begin(context) || !context.check_draw_framebuffer()) return;
  Immediate& immediate = context.state().immediate;
  immediate.inside_begin = true;
  immediate.open_run = {mode, immediate.batch.size()};
}

void end_primitive(Context& context) {
  Immediate& immediate = context.state().immediate;
  if (!immediate.inside_begin) return context.error(GL_INVALID_OPERATION, "there was no glBegin");
  immediate.inside_begin = false;
  immediate.batch.close(std::exchange(immediate.open_run, {}));
  // A primitive may sample what the one before drew into a framebuffer object.
  const bool may_wait = context.observer() == nullptr && !context.state().images.draw_framebuffer;
  if (!may_wait || immediate.batch.size() >= waiting_vertices) draw_waiting(context);
}

void change_material(Context& context, const Step& step) {
  Immediate& immediate = context.state().immediate;
  set_material(context, step, immediate.batch.size(), immediate.material_changes);
}

void draw_closed_primitives(Context& context) {
  Immediate& immediate = context.state().immediate;
  const PerSlot<Vec4>& current = context.attributes().current.vertex;
  geometry::Batch batch = immediate.batch.view(current);
  batch.material_changes = changes_before(immediate.material_changes, batch.vertex_count);
  context.draw(batch);
  drop_material_changes(immediate.material_changes, batch.vertex_count);
  immediate.batch.drop(current, batch.vertex_count);
  immediate.open_run.first = 0;
}

void abandon_primitives(Context& context) { context.state().immediate = {}; }

}  // namespace glreel::gl
