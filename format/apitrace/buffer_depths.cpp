#include "format/apitrace/buffer_depths.h"

#include <algorithm>

#include "format/gl_types.h"

namespace glreel::format::apitrace {
namespace {

constexpr std::int64_t glx_double_buffer = 5;

constexpr FormatAttribute attribute_table[] = {
    {{GL_RED_BITS, 8, 0x3024, 0x2015}, &DrawableFormat::red_bits, "cRedBits"},
    {{GL_GREEN_BITS, 9, 0x3023, 0x2017}, &DrawableFormat::green_bits, "cGreenBits"},
    {{GL_BLUE_BITS, 10, 0x3022, 0x2019}, &DrawableFormat::blue_bits, "cBlueBits"},
    {{GL_ALPHA_BITS, 11, 0x3021, 0x201B}, &DrawableFormat::alpha_bits, "cAlphaBits"},
    {{GL_DEPTH_BITS, 12, 0x3025, 0x2022}, &DrawableFormat::depth_bits, "cDepthBits"},
    {{GL_STENCIL_BITS, 13, 0x3026, 0x2023}, &DrawableFormat::stencil_bits, "cStencilBits"},
    {{GL_ACCUM_RED_BITS, 14, 0, 0x201E}, &DrawableFormat::accum_bits, "cAccumRedBits"},
    {{GL_SAMPLES, 100001, 0x3031, 0x2042}, &DrawableFormat::samples, ""},
    {{GL_DOUBLEBUFFER, glx_double_buffer, 0, 0x2011}, nullptr, ""},
};

const FormatAttribute* find_attribute(Api api, std::int64_t name) {
  const auto* found = std::ranges::find_if(
      attribute_table, [&](const FormatAttribute& row) { return row.name(api) == name; });
  return name != 0 && found != std::end(attribute_table) ? found : nullptr;
}

}  // namespace

std::span<const FormatAttribute> format_attributes() { return attribute_table; }

void BufferDepths::note(const FormatAttribute& attribute, std::int64_t value, bool is_answer) {
  const std::uint32_t bit = 1U << (&attribute - attribute_table);
  if (value < 0 || value > UINT8_MAX || (!is_answer && (answered_ & bit) != 0)) return;
  if (is_answer) answered_ |= bit;
  if (attribute.bits == nullptr) return void(format_.double_buffered = value != 0);
  std::uint8_t& bits = format_.*attribute.bits;
  const std::int64_t usual = attribute.bits == &DrawableFormat::alpha_bits   ? 8
                             : attribute.bits == &DrawableFormat::accum_bits ? 16
                                                                             : bits;
  if (is_answer || value > 0) bits = is_answer ? value : std::max(value, usual);
}

void BufferDepths::note_request(Api api, std::span<const std::int64_t> list) {
  for (; list.size() >= 2; list = list.subspan(2)) {
    if (const auto* attribute = find_attribute(api, list[0])) note(*attribute, list[1], false);
  }
}

void BufferDepths::note_visual_request(std::span<const std::int64_t> list) {
  constexpr std::int64_t flags[] = {1, 4, glx_double_buffer, 6};  // They take no value.
  std::vector<std::int64_t> pairs = {glx_double_buffer, 0};
  for (std::size_t i = 0; i < list.size();) {
    const std::int64_t name = list[i++];
    const bool has_value = std::ranges::count(flags, name) == 0 && i < list.size();
    pairs.push_back(name);
    pairs.push_back(has_value ? list[i++] : 1);
  }
  note_request(Api::glx, pairs);
}

void BufferDepths::note_answer(Api api, std::int64_t name, std::int64_t value) {
  if (const auto* attribute = find_attribute(api, name)) note(*attribute, value, true);
}

void BufferDepths::note_descriptor(Item descriptor, bool is_answer) {
  constexpr std::uint64_t double_buffer_flag = 1, any_buffering_flag = 0x40000000;
  const Item flags = descriptor.member("dwFlags");
  if (flags.tag() == Tag::null) return;
  const auto number = [&](std::string_view member) {
    return static_cast<std::int64_t>(descriptor.member(member).integer());
  };
  for (const FormatAttribute& attribute : attribute_table) {
    if (!attribute.descriptor_member.empty())
      note(attribute, number(attribute.descriptor_member), is_answer);
    if (attribute.bits == &DrawableFormat::accum_bits)
      note(attribute, number("cAccumBits") / 4, false);
    if (attribute.bits == nullptr && (flags.integer() & any_buffering_flag) == 0)
      note(attribute, (flags.integer() & double_buffer_flag) != 0 ? 1 : 0, is_answer);
  }
}

std::int64_t attribute_value(std::span<const std::int64_t> list, std::int64_t name,
                             std::int64_t otherwise) {
  for (; list.size() >= 2; list = list.subspan(2)) {
    if (list[0] == name) return list[1];
  }
  return otherwise;
}

}  // namespace glreel::format::apitrace
