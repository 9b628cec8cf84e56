// What a trace lets one conclude about a drawable's buffers. apitrace does not record them, but a
// program asks for some, and is often told what it got.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "format/apitrace/raw_call.h"
#include "format/event.h"

namespace glreel::format::apitrace {

enum class Api : std::uint8_t { gl, glx, egl, wgl };

// The numbers by which each API names one property of a pixel format. 0 if it has none.
struct FormatAttribute {
  std::array<std::int64_t, 4> names;   // By Api.
  std::uint8_t DrawableFormat::*bits;  // Null for double buffering.
  std::string_view descriptor_member;  // In Windows's PIXELFORMATDESCRIPTOR.

  [[nodiscard]] std::int64_t name(Api api) const { return names[static_cast<std::size_t>(api)]; }
  [[nodiscard]] int value_in(const DrawableFormat& format) const {
    return bits != nullptr ? format.*bits : static_cast<int>(format.double_buffered);
  }
};
std::span<const FormatAttribute> format_attributes();

// Until it learns better, it holds what glretrace would give: 24 bits of depth and 8 of stencil.
class BufferDepths {
 public:
  // The program wanted at least this. `list` has pairs of names and values.
  void note_request(Api api, std::span<const std::int64_t> list);
  void note_visual_request(std::span<const std::int64_t> list);  // As glXChooseVisual takes it.
  // The driver said that it is exactly this.
  void note_answer(Api api, std::int64_t name, std::int64_t value);
  void note_descriptor(Item descriptor, bool is_answer);

  [[nodiscard]] const DrawableFormat& format() const { return format_; }

 private:
  void note(const FormatAttribute& attribute, std::int64_t value, bool is_answer);

  DrawableFormat format_ = {.depth_bits = 24, .stencil_bits = 8};
  std::uint32_t answered_ = 0;  // A bit for each attribute.
};

// The value after `name` in a list of pairs.
std::int64_t attribute_value(std::span<const std::int64_t> list, std::int64_t name,
                             std::int64_t otherwise = 0);

// The few other names of the window systems that conversions use.
inline constexpr std::int64_t glx_width = 0x801D, glx_height = 0x801E;
inline constexpr std::int64_t glx_pbuffer_height = 0x8040, glx_pbuffer_width = 0x8041;
inline constexpr std::int64_t egl_height = 0x3056, egl_width = 0x3057;

}  // namespace glreel::format::apitrace
