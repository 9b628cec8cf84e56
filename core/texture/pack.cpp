#include "core/texture/pack.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <span>
#include <vector>

namespace glreel::texture {
namespace {

using raster::Texel;
using Byte = std::uint8_t;

// To an integer of `bits` bits (table 4.7), from a value in [0, 1].
std::uint32_t quantize(double value, int bits, bool is_signed = false) {
  const double scaled = value * static_cast<double>((std::uint64_t{1} << bits) - 1);
  return static_cast<std::uint32_t>(is_signed ? scaled / 2 : scaled + 0.5);
}

// Writes the pixels of one row, in any type.
class RowWriter {
 public:
  RowWriter(const ClientImage& client, Byte* row)
      : client_(client), type_(*client.type), row_(row) {}

  void color(std::size_t x, const Vec4& color) {
    const PixelFormat& format = *client_.format;
    std::uint32_t packed = 0;
    for (int i = 0; i < format.components; ++i) {
      const int channel = format.channels[i];
      const float value =
          channel == luminance_channel ? clamp01(color[0] + color[1] + color[2]) : color[channel];
      if (type_.encoding == Encoding::packed) {
        packed |= quantize(value, type_.bits[i]) << type_.shifts[i];
      } else {
        normalized(x * format.components + i, value);
      }
    }
    if (type_.encoding == Encoding::packed) element(x, packed);
  }

  void normalized(std::size_t index, double value) {
    element(index,
            type_.encoding == Encoding::real
                ? std::bit_cast<std::uint32_t>(static_cast<float>(value))
                : quantize(value, 8 * type_.bytes, type_.encoding == Encoding::signed_integer));
  }

  // Masked as in table 4.6.
  void index(std::size_t x, std::int32_t value) {
    switch (type_.encoding) {
      case Encoding::real:
        return element(x, std::bit_cast<std::uint32_t>(static_cast<float>(value)));
      case Encoding::signed_integer: return element(x, value & ((1U << (8 * type_.bytes - 1)) - 1));
      case Encoding::bitmap: return bit(x, (value & 1) != 0);
      default: return element(x, value);
    }
  }

  void depth_and_stencil(std::size_t x, double depth, std::uint32_t stencil) {
    if (type_.encoding == Encoding::packed) return element(x, quantize(depth, 24) << 8 | stencil);
    normalized(2 * x, depth);
    element(2 * x + 1, stencil);
  }

 private:
  void element(std::size_t index, std::uint32_t value) {
    Byte* bytes = row_ + index * type_.bytes;
    for (int i = 0; i < type_.bytes; ++i) {
      bytes[client_.swap_bytes ? type_.bytes - 1 - i : i] = static_cast<Byte>(value >> 8 * i);
    }
  }

  void bit(std::size_t x, bool value) {
    const std::size_t at = x + client_.layout.first_bit;
    const int mask = 1 << (client_.lsb_first ? at % 8 : 7 - at % 8);
    row_[at / 8] = static_cast<Byte>(value ? row_[at / 8] | mask : row_[at / 8] & ~mask);
  }

  const ClientImage& client_;
  const PixelType& type_;
  Byte* row_;
};

void pack_any_row(std::span<const Texel> from, const PixelTransfer& transfer,
                  const ClientImage& client, Byte* to, std::size_t x) {
  const auto depth = [&](Texel texel) {
    return transfer_depth(transfer, (texel & raster::depth_max) / double{raster::depth_max});
  };
  const auto stencil = [&](Texel texel) {
    return transfer_stencil(transfer, texel >> raster::stencil_shift);
  };
  RowWriter row(client, to);
  for (const Texel texel : from) {
    switch (client.format->content) {
      case PixelContent::depth: row.normalized(x, depth(texel)); break;
      case PixelContent::stencil: row.index(x, stencil(texel)); break;
      case PixelContent::depth_stencil:
        row.depth_and_stencil(x, depth(texel), stencil(texel) & 0xFF);
        break;
      default: row.color(x, transfer_color(transfer, to_color(texel)));
    }
    ++x;
  }
}

// Whether each component is just one byte of a texel.
bool is_plain_bytes(const ClientImage& client, const PixelTransfer& transfer) {
  return client.type->name == GL_UNSIGNED_BYTE && client.format->content == PixelContent::color &&
         client.format->channels[0] != luminance_channel && !changes(transfer, PixelContent::color);
}

void pack_byte_row(std::span<const Texel> from, const PixelFormat& format, Byte* to) {
  if (format.name == GL_RGBA) {
    std::memcpy(to, from.data(), from.size_bytes());
    return;
  }
  const int components = format.components;
  for (int i = 0; i < components; ++i) {
    const int shift = 8 * format.channels[i];
    for (std::size_t x = 0; x < from.size(); ++x) {
      to[x * components + i] = static_cast<Byte>(from[x] >> shift);
    }
  }
}

void pack_row(std::span<const Texel> from, const PixelTransfer& transfer, const ClientImage& client,
              std::byte* pixels, Offset at) {
  Byte* row = reinterpret_cast<Byte*>(pixels) + client.row_offset(at.y, at.z);
  const auto x = static_cast<std::size_t>(at.x);
  if (is_plain_bytes(client, transfer)) {
    pack_byte_row(from, *client.format, row + x * client.format->components);
  } else {
    pack_any_row(from, transfer, client, row, x);
  }
}

// Undoes the spreading of luminance and intensity (table 6.1).
Texel as_queried(Texel texel, BaseFormat base, const PixelFormat& format) {
  constexpr Texel red_and_alpha = 0xFF0000FF;
  if (base == BaseFormat::intensity) return (texel & 0xFF) | 0xFF000000;
  const bool is_luminance = base == BaseFormat::luminance || base == BaseFormat::luminance_alpha ||
                            format.channels[0] == luminance_channel;
  return is_luminance ? texel & red_and_alpha : texel;
}

}  // namespace

void pack_pixels(const raster::Image& image, const PixelTransfer& transfer,
                 const ClientImage& client, std::byte* pixels, Offset offset) {
  if (image.texels.empty()) return;
  for (int y = 0; y < image.height; ++y) {
    pack_row({image.row(y), static_cast<std::size_t>(image.width)}, transfer, client, pixels,
             {offset.x, offset.y + y, offset.z});
  }
}

void pack_texture(const raster::Image& image, BaseFormat base, const ClientImage& client,
                  std::byte* pixels) {
  if (image.texels.empty()) return;
  const TransferModes initial_modes;
  const PixelMaps initial_maps;
  std::vector<Texel> row(image.width);
  for (int z = 0; z < image.depth; ++z) {
    for (int y = 0; y < image.height; ++y) {
      std::transform(image.row(y, z), image.row(y, z) + image.width, row.begin(),
                     [&](Texel texel) { return as_queried(texel, base, *client.format); });
      pack_row(row, {initial_modes, initial_maps}, client, pixels, {0, y, z});
    }
  }
}

}  // namespace glreel::texture
