// What the window system's events do to the state. The renderer must be idle.
#pragma once

#include "core/gl/state.h"

namespace glreel::gl {

// Past these, an event throws std::length_error.
inline constexpr std::size_t max_contexts = 4096;
inline constexpr std::int64_t max_drawable_pixels = std::int64_t{1} << 28;  // Of all together.

void create_context(State& state, const format::CreateContext& event);
void destroy_context(State& state, const format::DestroyContext& event);
// A new size keeps the pixels at the lower left. New ones are black, at the far plane.
void describe_drawable(State& state, const format::DescribeDrawable& event);
void destroy_drawable(State& state, const format::DestroyDrawable& event);
void make_current(State& state, std::uint32_t thread, const format::MakeCurrent& event);

}  // namespace glreel::gl
