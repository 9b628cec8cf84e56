// Finds the data behind each pointer argument: exactly what GL read or wrote through it.
#include <algorithm>
#include <cstring>

#include "capture/recording.h"
#include "format/argument_size.h"

namespace glreel::capture {
namespace {

using format::BufferBinding;
using format::Kind;
using format::LengthRule;
using format::Parameter;
using format::Value;

// Longer data is rare enough to check afresh, and more likely to have been unmapped since.
constexpr std::uint64_t max_size_for_known_pages = 64 << 10;

Value value_of(std::span<const std::byte> bytes) { return {0, bytes.data(), bytes.size()}; }

// The pointer with its data, or as it is if that cannot be read.
Value with_data(Recording& recording, const Value& pointer, std::uint64_t size) {
  const bool can_read = size <= max_size_for_known_pages
                            ? recording.thread.readable.contain(pointer.bits, size)
                            : is_readable(pointer.bits, size);
  return can_read
             ? Value{0, from_bits<const std::byte*>(pointer.bits), static_cast<std::size_t>(size)}
             : pointer;
}

// The characters before a zero byte, the limit or unreadable memory.
std::size_t string_length(Recording& recording, std::uint64_t address, std::uint64_t limit) {
  std::size_t length = 0;
  while (length < limit && recording.thread.readable.contain(address + length, 1)) {
    const std::size_t span =
        std::min<std::uint64_t>(page_size - (address + length) % page_size, limit - length);
    const std::size_t found = strnlen(from_bits<const char*>(address + length), span);
    length += found;
    if (found < span) break;
  }
  return length;
}

Value string_data(Recording& recording, const Parameter& parameter, const Value& pointer) {
  std::uint64_t limit = format::max_blob_size;
  if (parameter.length.rule == LengthRule::count) {
    const auto count = recording.argument<GLsizei>(parameter.length.operands[0]);
    if (parameter.is_output) {
      limit = std::max(count, 0);
    } else if (count >= 0) {
      return with_data(recording, pointer, count);
    }
  }
  return with_data(recording, pointer, string_length(recording, pointer.bits, limit));
}

Value strings_data(Recording& recording, const Parameter& parameter, const Value& pointer) {
  const std::uint64_t count = format::element_count(recording.call, parameter).value_or(0);
  const auto* strings = from_bits<const char* const*>(pointer.bits);
  const auto* lengths = recording.argument<const GLint*>("length");
  if (!is_readable(pointer.bits, count * sizeof(char*)) ||
      (lengths != nullptr && !is_readable(to_bits(lengths), count * sizeof(GLint)))) {
    return pointer;
  }
  std::string joined;
  for (std::uint64_t i = 0; i < count; ++i) {
    const std::uint64_t limit =
        lengths != nullptr && lengths[i] >= 0 ? lengths[i] : format::max_blob_size;
    joined.append(
        std::string_view(strings[i], string_length(recording, to_bits(strings[i]), limit)));
    joined.push_back('\0');
    if (joined.size() > format::max_blob_size) return pointer;
  }
  return value_of(recording.copy(reinterpret_cast<const std::byte*>(joined.data()), joined.size()));
}

// A trace holds 64 bits for each element that is as wide as a pointer of the program.
template <typename Element>
Value widened_data(Recording& recording, const Value& pointer, std::uint64_t count) {
  if (!recording.thread.readable.contain(pointer.bits, count * sizeof(Element))) return pointer;
  const std::span<std::byte> widened = recording.allocate(count * sizeof(std::uint64_t));
  format::ByteWriter out{widened.data()};
  for (const Element element : std::span(from_bits<const Element*>(pointer.bits), count))
    out.fixed(to_bits(element));
  return value_of(widened);
}

Value addresses_data(Recording& recording, const Parameter& parameter, const Value& pointer) {
  const std::uint64_t count = format::element_count(recording.call, parameter).value_or(0);
  return widened_data<std::uintptr_t>(recording, pointer, count);
}

// With its terminator.
template <typename Attribute>
std::uint64_t attribute_list_length(Recording& recording, LengthRule rule, std::uint64_t address) {
  constexpr Attribute egl_none = 0x3038;
  constexpr std::array<Attribute, 4> visual_flags = {1, 4, 5, 6};  // GLX_RGBA and such: no value.
  const auto* list = from_bits<const Attribute*>(address);
  for (std::size_t i = 0; recording.thread.readable.contain(to_bits(list + i), sizeof *list);) {
    if (list[i] == 0 || list[i] == egl_none) return i + 1;
    i += rule == LengthRule::visual_attributes && std::ranges::count(visual_flags, list[i]) != 0
             ? 1
             : 2;
  }
  return 0;
}

Value array_data(Recording& recording, const Parameter& parameter, const Value& pointer) {
  const LengthRule rule = parameter.length.rule;
  const bool is_list = rule == LengthRule::attributes || rule == LengthRule::visual_attributes;
  if (parameter.type == format::Type::intptr) {
    const auto count = is_list ? attribute_list_length<std::intptr_t>(recording, rule, pointer.bits)
                               : format::element_count(recording.call, parameter);
    return count && *count != 0 ? widened_data<std::intptr_t>(recording, pointer, *count) : pointer;
  }
  if (is_list) {
    const std::uint64_t count = attribute_list_length<std::int32_t>(recording, rule, pointer.bits);
    return with_data(recording, pointer, count * sizeof(std::int32_t));
  }
  const auto size = format::byte_count(recording.call, parameter);
  return size ? with_data(recording, pointer, *size) : pointer;
}

format::PixelStore unpack_state(const Features& features, int dimensions) {
  format::PixelStore store = {.alignment = std::max(get_integer(GL_UNPACK_ALIGNMENT), 1)};
  if (!features.pixel_skips) return store;
  store.row_length = get_integer(GL_UNPACK_ROW_LENGTH);
  store.skip_pixels = get_integer(GL_UNPACK_SKIP_PIXELS);
  store.skip_rows = get_integer(GL_UNPACK_SKIP_ROWS);
  if (dimensions < 3) return store;
  store.image_height = get_integer(GL_UNPACK_IMAGE_HEIGHT);
  store.skip_images = get_integer(GL_UNPACK_SKIP_IMAGES);
  return store;
}

// What lies between the rows is not GL's to read, and becomes zeros.
Value image_data(Recording& recording, const Parameter& parameter, const Value& pointer) {
  if (recording.context() == nullptr) return pointer;
  const format::ImageArgument image = format::image_argument(recording.call, parameter);
  const auto layout =
      pixel_layout(unpack_state(recording.context()->features, image.dimensions), image);
  if (!layout || layout->size > format::max_blob_size) return pointer;
  const std::uint64_t start = pointer.bits + layout->start;
  const auto* source = from_bits<const std::byte*>(start);
  const auto size = static_cast<std::size_t>(layout->size);
  const bool is_all_readable = is_readable(start, size);
  if (layout->row_size * image.height * image.depth >= size) {
    return is_all_readable ? Value{layout->start, source, size} : pointer;
  }
  const std::span<std::byte> copy = recording.allocate(size);
  for (int slice = 0; slice < image.depth; ++slice) {
    for (int row = 0; row < image.height; ++row) {
      const std::uint64_t offset = slice * layout->image_stride + row * layout->row_stride;
      if (!is_all_readable && !is_readable(start + offset, layout->row_size)) return pointer;
      std::memcpy(&copy[offset], source + offset, layout->row_size);
    }
  }
  return {layout->start, copy.data(), size};
}

void attach(Recording& recording, const Parameter& parameter, Value& value) {
  if (parameter.kind == Kind::scalar || parameter.kind == Kind::address || value.bits == 0) return;
  if (parameter.kind == Kind::addresses) {
    value = addresses_data(recording, parameter, value);
  } else if (is_buffer_bound(recording, parameter.buffer)) {
    return;
  } else if (parameter.kind == Kind::image) {
    value = image_data(recording, parameter, value);
  } else if (parameter.kind == Kind::string) {
    value = string_data(recording, parameter, value);
  } else if (parameter.kind == Kind::strings) {
    value = strings_data(recording, parameter, value);
  } else {
    value = array_data(recording, parameter, value);
  }
}

}  // namespace

bool is_buffer_bound(const Recording& recording, BufferBinding binding) {
  const Context* context = recording.context();
  if (binding == BufferBinding::none || context == nullptr) return false;
  if (binding == BufferBinding::element_array) {
    return context->features.buffers && get_integer(GL_ELEMENT_ARRAY_BUFFER_BINDING) != 0;
  }
  return binding == BufferBinding::pixel_unpack && context->features.pixel_buffers &&
         get_integer(GL_PIXEL_UNPACK_BUFFER_BINDING) != 0;
}

void attach_pointer_data(Recording& recording) {
  Value* argument = recording.call.arguments.data();
  for (const Parameter& parameter : recording.info.parameters())
    attach(recording, parameter, *argument++);
  attach(recording, recording.info.result(), recording.call.result);
}

}  // namespace glreel::capture
