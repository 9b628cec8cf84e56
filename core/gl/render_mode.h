// What selection and feedback do with primitives in place of drawing them.
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

void divert_primitives(Context& context, const geometry::Batch& batch);
void note_hit(Selection& selection, const geometry::WindowVertex& vertex);
// The token, and the raster position.
void feed_back_pixels(ContextState& state, GLenum token);

// For a Selection or a Feedback.
template <typename Records, typename T>
void add_record(Records& to, T value) {
  to.overflowed |= std::ssize(to.records) >= to.capacity;
  if (!to.overflowed) to.records.push_back(value);
}

}  // namespace glreel::gl
