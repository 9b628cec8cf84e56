// Vertices given one at a time, gathered into arrays that the pipeline can draw.
#pragma once

#include <bit>
#include <vector>

#include "core/gl/basics.h"
#include "core/gl/foreign.h"

namespace glreel::gl {

using SlotMask = std::uint32_t;  // Bit n stands for geometry::slot n.

template <typename Action>
void for_each_slot(SlotMask slots, Action action) {
  for (; slots != 0; slots &= slots - 1) action(std::countr_zero(slots));
}

geometry::Attribute attribute_of(int slot, const Vec4* values, bool varies);
// Without vertices yet, and with every attribute at its current value.
geometry::Batch constant_batch(const PerSlot<Vec4>& current);

// An attribute gets an array only once it differs between vertices. Until then all of them have
// the current value, which the owner keeps.
struct VertexBatch {
  GLREEL_STATE;
  GLREEL_FIELD(PerSlot<std::vector<Vec4>>, arrays);
  GLREEL_FIELD(SlotMask, varying) = 0;  // Those that have arrays, besides the position.
  GLREEL_FIELD(std::vector<geometry::Run>, runs);

  [[nodiscard]] std::uint32_t size() const { return arrays[geometry::slot::position].size(); }

  // If the attribute got another value now.
  [[nodiscard]] bool would_need_array(int slot) const {
    return (varying >> slot & 1) == 0 && !arrays[geometry::slot::position].empty();
  }

  void set(PerSlot<Vec4>& current, int slot, const Vec4& value) {
    if (would_need_array(slot)) vary_if_different(slot, current[slot], value);
    current[slot] = value;
  }

  // The position goes from registers straight to its place: a copy by way of the stack stalls.
  [[gnu::always_inline]] void add(const PerSlot<Vec4>& current, const Vec4& position) {
    add_attributes(current) = position;
  }

  // Of a new vertex, whose position is returned.
  Vec4& add_attributes(const PerSlot<Vec4>& current);
  void vary(int slot, const Vec4& so_far);
  void vary_if_different(int slot, const Vec4& so_far, const Vec4& next);
  // Ends a run at the latest vertex. It joins the one before where that draws the same.
  void close(geometry::Run run);
  // Drops the runs and the first `count` vertices, and any array that is then no longer needed.
  void drop(const PerSlot<Vec4>& current, std::uint32_t count);
  // Of the vertices up to the end of the last run.
  [[nodiscard]] geometry::Batch view(const PerSlot<Vec4>& current) const;
};

}  // namespace glreel::gl
