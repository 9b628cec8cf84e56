// Finds the pixels that a call reads or writes, in the program's memory or in a buffer object.
#pragma once

#include <optional>

#include "core/gl/context.h"
#include "core/texture/pixel_format.h"

namespace glreel::gl {

// The arguments that describe an image in the program's memory.
struct PixelArguments {
  GLenum format, type;
  const Pointer& pointer;
};

template <typename Byte>
struct ClientPixels {
  texture::ClientImage client;
  // The first byte that GL touches. Null if there is nothing to do: the image is empty, the pointer
  // is null, or it is an output of a replayed program.
  Byte* bytes = nullptr;
};

// False, with the error, unless the format and the type are known and go together.
bool check_pixel_format(Context& context, const PixelArguments& pixels);

// For checked arguments and sizes that are not negative. None after an error.
std::optional<ClientPixels<const std::byte>> pixels_to_unpack(Context& context,
                                                              const PixelArguments& pixels,
                                                              int dimensions,
                                                              texture::Extent extent);
std::optional<ClientPixels<std::byte>> pixels_to_pack(Context& context,
                                                      const PixelArguments& pixels, int dimensions,
                                                      texture::Extent extent);

// Likewise for plain bytes, of elements that a buffer offset must be a multiple of.
struct ByteRange {
  std::uint64_t start = 0, size = 0;
  std::size_t element_size = 1;
};
std::optional<const std::byte*> bytes_to_unpack(Context& context, const Pointer& pointer,
                                                ByteRange range);
std::optional<std::byte*> bytes_to_pack(Context& context, const Pointer& pointer, ByteRange range);

texture::PixelTransfer current_transfer(const Context& context);

}  // namespace glreel::gl
