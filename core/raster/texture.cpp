#include "core/raster/texture.h"

#include "core/raster/primitive.h"

namespace glreel::raster {

const std::array<std::uint32_t, 256>& srgb_decoding() {
  static const auto table = [] {
    std::array<std::uint32_t, 256> linear{};
    for (int i = 0; i < 256; ++i) linear[i] = round_to_int(srgb_to_linear(i / 255.0) * color_one);
    return linear;
  }();
  return table;
}

}  // namespace glreel::raster
