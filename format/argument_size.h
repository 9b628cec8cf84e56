// How much memory a pointer argument reaches, worked out from the call's other arguments.
#pragma once

#include <cstdint>
#include <optional>

#include "format/api.h"
#include "format/pixel_layout.h"

namespace glreel::format {

// The elements that GL reads or writes through `parameter`, which is one of the call's function.
// Untyped data counts in bytes. It is 0 where the other arguments are invalid, and none where they
// do not tell: for images, bare addresses, and data that ends at a terminator.
std::optional<std::uint64_t> element_count(const Call& call, const Parameter& parameter);

// The same in bytes.
std::optional<std::uint64_t> byte_count(const Call& call, const Parameter& parameter);

// The values that go with `pname` in any glGet* or gl*v call: 1 unless it is known to differ.
// None for lists whose length depends on the driver.
std::optional<int> pname_count(GLenum pname);

// Bytes in an index, a list name or a vertex component of `type`. 0 if it is no such type.
int type_size(GLenum type);

struct ImageArgument {
  GLenum format = 0, type = 0;
  int dimensions = 2;
  int width = 1, height = 1, depth = 1;
};

// For a parameter of Kind::image.
ImageArgument image_argument(const Call& call, const Parameter& parameter);

inline std::optional<PixelLayout> pixel_layout(const PixelStore& store,
                                               const ImageArgument& image) {
  return pixel_layout(store, image.format, image.type, image.dimensions, image.width, image.height,
                      image.depth);
}

}  // namespace glreel::format
