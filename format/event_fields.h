// The name and the fields of each event, described once for the codec and for the text form.
#pragma once

#include <string_view>
#include <type_traits>

#include "format/event.h"

namespace glreel::format {

// In the order of Event's alternatives, which is also the order of their tags in a trace.
inline constexpr std::string_view event_names[] = {
    "ClientMemory",     "BufferWrite",     "CreateContext", "DestroyContext",
    "DescribeDrawable", "DestroyDrawable", "MakeCurrent",   "Swap",
    "Screenshot",       "GlyphList",       "BindImage"};
static_assert(std::size(event_names) == std::variant_size_v<Event>);

// Calls `visit(name, field)` for each field of `event`, in the order that a trace stores them.
template <typename E, typename Visit>
void for_each_field(E& event, Visit&& visit) {
  using T = std::remove_const_t<E>;
  if constexpr (std::is_same_v<T, ClientMemory>) {
    visit("address", event.address);
    visit("bytes", event.bytes);
  } else if constexpr (std::is_same_v<T, BufferWrite>) {
    visit("buffer", event.buffer);
    visit("offset", event.offset);
    visit("bytes", event.bytes);
  } else if constexpr (std::is_same_v<T, CreateContext>) {
    visit("context", event.context);
    visit("shares_with", event.shares_with);
  } else if constexpr (std::is_same_v<T, DestroyContext>) {
    visit("context", event.context);
  } else if constexpr (std::is_same_v<T, DescribeDrawable>) {
    visit("drawable", event.drawable);
    visit("width", event.width);
    visit("height", event.height);
    visit("red_bits", event.format.red_bits);
    visit("green_bits", event.format.green_bits);
    visit("blue_bits", event.format.blue_bits);
    visit("alpha_bits", event.format.alpha_bits);
    visit("depth_bits", event.format.depth_bits);
    visit("stencil_bits", event.format.stencil_bits);
    visit("accum_bits", event.format.accum_bits);
    visit("samples", event.format.samples);
    visit("double_buffered", event.format.double_buffered);
    visit("off_screen", event.format.off_screen);
  } else if constexpr (std::is_same_v<T, DestroyDrawable> || std::is_same_v<T, Swap>) {
    visit("drawable", event.drawable);
  } else if constexpr (std::is_same_v<T, MakeCurrent>) {
    visit("context", event.context);
    visit("draw", event.draw);
    visit("read", event.read);
  } else if constexpr (std::is_same_v<T, Screenshot>) {
    visit("width", event.width);
    visit("height", event.height);
    visit("pixels", event.pixels);
  } else if constexpr (std::is_same_v<T, GlyphList>) {
    visit("list", event.list);
    visit("width", event.width);
    visit("height", event.height);
    visit("x_origin", event.x_origin);
    visit("y_origin", event.y_origin);
    visit("x_move", event.x_move);
    visit("y_move", event.y_move);
    visit("bits", event.bits);
  } else {
    static_assert(std::is_same_v<T, BindImage>);
    visit("target", event.target);
    visit("internal_format", event.internal_format);
    visit("width", event.width);
    visit("height", event.height);
    visit("pixels", event.pixels);
  }
}

}  // namespace glreel::format
