#include <fmt/core.h>
#include <glreel/picture.h>

#include "replay/api/boundary.h"
#include "replay/hash.h"
#include "replay/png.h"

namespace glreel {
namespace {

constexpr std::size_t picture_channels = 3;

raster::Image to_image(const Picture& picture) {
  if (picture.width <= 0 || picture.height <= 0) throw Error("the picture is empty");
  const std::size_t size = picture_channels * picture.width * picture.height;
  if (picture.rgb.size() != size) {
    throw Error(fmt::format("a picture of {}x{} needs {} bytes, not {}", picture.width,
                            picture.height, size, picture.rgb.size()));
  }
  raster::Image image(picture.width, picture.height);
  const std::uint8_t* in = picture.rgb.data();
  for (int y = image.height - 1; y >= 0; --y) {
    raster::Texel* row = image.row(y);
    for (int x = 0; x < image.width; ++x, in += picture_channels) {
      row[x] = in[0] | in[1] << 8 | in[2] << 16 | 0xFF000000;
    }
  }
  return image;
}

}  // namespace

Picture api::to_picture(const raster::Image& image) {
  Picture picture{image.width, image.height};
  picture.rgb.resize(picture_channels * image.width * image.height);
  std::uint8_t* out = picture.rgb.data();
  for (int y = image.height - 1; y >= 0; --y) {
    const raster::Texel* row = image.row(y);
    for (int x = 0; x < image.width; ++x) {
      for (const int shift : {0, 8, 16}) *out++ = static_cast<std::uint8_t>(row[x] >> shift);
    }
  }
  return picture;
}

std::string hash(const Picture& picture) {
  return replay::hash_text(replay::frame_hash(to_image(picture)));
}

void write_png(const Picture& picture, const std::string& path) {
  api::guarded([&] { replay::write_png(path, to_image(picture), replay::Channels::rgb); });
}

}  // namespace glreel
