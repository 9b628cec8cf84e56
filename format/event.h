// What a replay must know besides a call's arguments: the memory that the call read, and what
// happened in the window system. GLX and EGL calls carry the same events, and the player acts on
// the events alone.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <variant>

namespace glreel::format {

// Counted from 1 in order of appearance, and never reused. 0 is "none".
enum class ContextId : std::uint32_t { none };
enum class DrawableId : std::uint32_t { none };

// Vertex array memory at `address` in the program. It holds for this call only.
struct ClientMemory {
  std::uint64_t address = 0;
  std::span<const std::byte> bytes;
};

// What the program wrote into a mapped buffer object of the current context.
struct BufferWrite {
  std::uint32_t buffer = 0;
  std::uint64_t offset = 0;
  std::span<const std::byte> bytes;
};

struct CreateContext {
  ContextId context{};
  ContextId shares_with{};
};

struct DestroyContext {
  ContextId context{};
};

struct DrawableFormat {
  std::uint8_t red_bits = 8, green_bits = 8, blue_bits = 8, alpha_bits = 0;
  std::uint8_t depth_bits = 0, stencil_bits = 0, accum_bits = 0, samples = 0;
  bool double_buffered = true;
  bool off_screen = false;

  bool operator==(const DrawableFormat&) const = default;
};

// A drawable is first used, or has a new size.
struct DescribeDrawable {
  DrawableId drawable{};
  std::uint32_t width = 0, height = 0;
  DrawableFormat format;
};

struct DestroyDrawable {
  DrawableId drawable{};
};

// For the calling thread.
struct MakeCurrent {
  ContextId context{};
  DrawableId draw{}, read{};
};

struct Swap {
  DrawableId drawable{};
};

// What the real driver drew in the frame that this call ends: RGBA bytes, bottom row first.
struct Screenshot {
  std::uint32_t width = 0, height = 0;
  std::span<const std::byte> pixels;
};

// The window system filled a display list with one glBitmap, as glXUseXFont does. Rows go from the
// bottom up, each padded to a byte, with the most significant bit first.
struct GlyphList {
  std::uint32_t list = 0;
  std::uint32_t width = 0, height = 0;
  float x_origin = 0, y_origin = 0, x_move = 0, y_move = 0;
  std::span<const std::byte> bits;
};

// The window system gave level 0 of the texture bound to `target` an image, as glXBindTexImageEXT
// does: RGBA bytes, first row first.
struct BindImage {
  std::uint32_t target = 0, internal_format = 0;
  std::uint32_t width = 0, height = 0;
  std::span<const std::byte> pixels;
};

using Event =
    std::variant<ClientMemory, BufferWrite, CreateContext, DestroyContext, DescribeDrawable,
                 DestroyDrawable, MakeCurrent, Swap, Screenshot, GlyphList, BindImage>;

}  // namespace glreel::format
