#include "replay/png.h"

#include <fmt/core.h>
#include <png.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <memory>
#include <stdexcept>

#include "format/output_file.h"

namespace glreel::replay {
namespace {

constexpr std::size_t most_queued_png_bytes = std::size_t{128} << 20;

using PngCleanup = std::unique_ptr<png_image, decltype(&png_image_free)>;

// A file's samples are consecutive bytes of a texel.
struct PngLayout {
  int color_type, bit_depth;
  std::size_t first_byte, size;
};

// In the order of Channels.
constexpr std::array<PngLayout, 4> png_layouts{{{PNG_COLOR_TYPE_RGB, 8, 0, 3},
                                                {PNG_COLOR_TYPE_RGBA, 8, 0, 4},
                                                {PNG_COLOR_TYPE_GRAY, 16, 1, 2},
                                                {PNG_COLOR_TYPE_GRAY, 8, 3, 1}}};

class PngEncoder {
 public:
  PngEncoder() = default;
  PngEncoder(const PngEncoder&) = delete;
  PngEncoder& operator=(const PngEncoder&) = delete;
  ~PngEncoder() { png_destroy_write_struct(&png_, &info_); }

  std::string encode(const raster::Image& image, const PngLayout& layout, int slice) {
    row_.resize(image.width * layout.size + sizeof(raster::Texel));
    if (!info_ || !write(image, layout, slice)) throw std::runtime_error("cannot make a PNG");
    return std::move(file_);
  }

 private:
  // libpng fails by a long jump to here, so no local may have a destructor.
  bool write(const raster::Image& image, const PngLayout& layout, int slice) {
    if (setjmp(png_jmpbuf(png_)) != 0) return false;
    png_set_write_fn(png_, &file_, append, [](png_structp) {});
    png_set_IHDR(png_, info_, image.width, image.height, layout.bit_depth, layout.color_type,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    // On rendered frames this is several times as quick as searching for matches, and as small.
    png_set_filter(png_, 0, PNG_FILTER_SUB);
    png_set_compression_strategy(png_, Z_RLE);
    png_write_info(png_, info_);
    png_set_swap(png_);
    for (int y = image.height - 1; y >= 0; --y) {
      const raster::Texel* texels = image.row(y, slice);
      for (int x = 0; x < image.width; ++x) {
        const raster::Texel shifted = texels[x] >> (8 * layout.first_byte);
        std::memcpy(&row_[x * layout.size], &shifted, sizeof shifted);
      }
      png_write_row(png_, row_.data());
    }
    png_write_end(png_, nullptr);
    return true;
  }

  static void append(png_structp png, png_bytep bytes, std::size_t size) {
    static_cast<std::string*>(png_get_io_ptr(png))->append(reinterpret_cast<char*>(bytes), size);
  }

  png_structp png_ = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info_ = png_create_info_struct(png_);
  std::vector<png_byte> row_;
  std::string file_;
};

png_int_32 bottom_up_stride(const png_image& png) {
  return -static_cast<png_int_32>(PNG_IMAGE_ROW_STRIDE(png));
}

}  // namespace

std::string encode_png(const raster::Image& image, Channels channels, int slice) {
  return PngEncoder().encode(image, png_layouts[static_cast<std::size_t>(channels)], slice);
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
