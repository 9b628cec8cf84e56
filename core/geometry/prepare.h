// Works out, when state changes, what vertex shading would otherwise repeat for each vertex.
#pragma once

#include "core/geometry/vertex_job.h"

namespace glreel::geometry {

PreparedLight prepare_light(const Light& light);
ViewportMap prepare_viewport(const Viewport& viewport);
std::array<float, 9> prepare_normal_matrix(const Transform& transform);

}  // namespace glreel::geometry
