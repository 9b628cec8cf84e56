// Changes to the materials, which may come between any two vertices.
#pragma once

#include "core/gl/context.h"

namespace glreel::gl {

// Executes a material step that comes before that vertex of a batch, and notes it in the batch's
// changes. Those begin at vertex 0 if there are any, since the state moves on ahead of the batch.
void set_material(Context& context, const Step& step, std::uint32_t vertex,
                  std::vector<geometry::MaterialChange>& changes);

std::span<const geometry::MaterialChange> changes_before(
    std::span<const geometry::MaterialChange> changes, std::uint32_t vertex);

// Gives the current colour to the parts of the materials that follow it. The pipeline does not need
// this, so it is put off until the materials are read, or the parts or the colour are replaced.
void apply_color_material(Attributes& attributes);

}  // namespace glreel::gl
