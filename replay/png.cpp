#include "replay/png.h"

#include <fmt/core.h>
#include <png.h>

#include <algorithm>
#include <filesystem>
#include <memory>
#include <stdexcept>

#include "format/output_file.h"

namespace glreel::replay {
namespace {

constexpr std::size_t most_queued_png_bytes = std::size_t{128} << 20;

using PngCleanup = std::unique_ptr<png_image, decltype(&png_image_free)>;

png_uint_32 png_format(Channels channels) {
  if (channels == Channels::rgb) return PNG_FORMAT_RGB;
  if (channels == Channels::rgba) return PNG_FORMAT_RGBA;
  return channels == Channels::depth ? PNG_FORMAT_LINEAR_Y : PNG_FORMAT_GRAY;
}

// Each format's samples are consecutive bytes of a texel.
std::vector<png_byte> samples_of(const png_image& png, const raster::Texel* texels,
                                 Channels channels) {
  const std::size_t size = PNG_IMAGE_PIXEL_SIZE(png.format);
  const std::size_t first = channels == Channels::depth ? 1 : channels == Channels::stencil ? 3 : 0;
  const std::size_t count = std::size_t{png.width} * png.height;
  std::vector<png_byte> samples(count * size + sizeof(raster::Texel));
  for (std::size_t i = 0; i < count; ++i) {
    const raster::Texel shifted = texels[i] >> (8 * first);
    std::memcpy(&samples[i * size], &shifted, sizeof shifted);
  }
  return samples;
}

png_int_32 bottom_up_stride(const png_image& png) {
  return -static_cast<png_int_32>(PNG_IMAGE_ROW_STRIDE(png));
}

}  // namespace

std::string encode_png(const raster::Image& image, Channels channels, int slice) {
  png_image png{.version = PNG_IMAGE_VERSION,
                .width = static_cast<png_uint_32>(image.width),
                .height = static_cast<png_uint_32>(image.height),
                .format = png_format(channels),
                .flags = PNG_IMAGE_FLAG_FAST};
  const PngCleanup cleanup(&png, png_image_free);
  const std::vector<png_byte> samples = samples_of(png, image.row(0, slice), channels);
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
  std::string file(size, '\0');
  if (!png_image_write_to_memory(&png, file.data(), &size, 0, samples.data(), bottom_up_stride(png),
                                 nullptr)) {
    throw std::runtime_error(fmt::format("cannot make a PNG: {}", png.message));
  }
  file.resize(size);
  return file;
}

void write_png(const std::string& path, const raster::Image& image, Channels channels, int slice) {
  format::OutputFile file(path);
  file.write(encode_png(image, channels, slice));
  file.commit();
}

raster::Image read_png(const std::string& path) {
  png_image png{.version = PNG_IMAGE_VERSION};
  const PngCleanup cleanup(&png, png_image_free);
  const auto fail = [&](std::string_view cause) {
    throw std::runtime_error(fmt::format("cannot read {} as a PNG: {}", path, cause));
  };
  if (!png_image_begin_read_from_file(&png, path.c_str())) fail(png.message);
  if (std::max(png.width, png.height) > raster::max_image_size) {
    fail(fmt::format("it is {}x{}, and the limit is {} each way", png.width, png.height,
                     raster::max_image_size));
  }
  png.format = PNG_FORMAT_RGBA;
  png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
  raster::Image image(static_cast<int>(png.width), static_cast<int>(png.height));
  if (!png_image_finish_read(&png, nullptr, image.texels.data(), bottom_up_stride(png), nullptr)) {
    fail(png.message);
  }
  return image;
}

PngFolder::PngFolder(std::string folder)
    : folder_(std::move(folder)),
      jobs_(std::thread::hardware_concurrency(), most_queued_png_bytes) {
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) throw std::system_error(error, "cannot make the folder " + folder_);
}

void PngFolder::write(const std::string& name, const raster::Image& image, Channels channels,
                      int slice) {
  raster::Image copy(image.width, image.height);
  std::copy_n(image.row(0, slice), copy.texels.size(), copy.texels.data());
  const std::size_t bytes = copy.texels.size() * sizeof(raster::Texel);
  jobs_.add(bytes, [path = folder_ + "/" + name, copy = std::move(copy), channels] {
    write_png(path, copy, channels);
  });
}

}  // namespace glreel::replay
