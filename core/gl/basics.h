// What all state groups have in common: the limits, and which derived state a change affects.
#pragma once

#include <array>
#include <cstdint>

#include "core/description.h"
#include "core/geometry/batch.h"
#include "format/gl_types.h"

namespace glreel::gl {

using raster::texture_units;

inline constexpr std::size_t max_matrix_stack_depth = 32;
inline constexpr std::size_t max_attribute_stack_depth = 16;
inline constexpr std::size_t max_name_stack_depth = 64;
inline constexpr int max_list_nesting = 64;
inline constexpr int max_eval_order = 30;
inline constexpr std::int64_t max_buffer_size = std::int64_t{1} << 30;

template <typename T>
using PerUnit = std::array<T, texture_units>;
template <typename T>
using PerSlot = std::array<T, geometry::slot::count>;
template <typename T>
using Two = std::array<T, 2>;
template <typename T>
using Four = std::array<T, 4>;

// The parts of the pipeline's and the renderer's state that are rebuilt before the next draw.
using Dirty = std::uint32_t;
namespace dirty {
inline constexpr Dirty transform = 1, lighting = 2, tex_coords = 4, primitive = 8, fragment = 16,
                       textures = 32, target = 64, all = 127;
}  // namespace dirty

}  // namespace glreel::gl
