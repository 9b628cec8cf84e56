#include "core/texture/unpack.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <span>

namespace glreel::texture {
namespace {

using raster::Texel;
using Byte = std::uint8_t;

static_assert(std::endian::native == std::endian::little);

// Reads the components of one row, in any type.
class RowReader {
 public:
  RowReader(const ClientImage& client, const Byte* row)
      : client_(client), type_(*client.type), row_(row) {}

  // As an index: not scaled.
  [[nodiscard]] double integer(std::size_t x, int component = 0) const {
    const std::size_t index = x * client_.format->components + component;
    switch (type_.encoding) {
      case Encoding::unsigned_integer: return element(index);
      case Encoding::signed_integer: {
        const int unused_bits = 32 - 8 * type_.bytes;
        return static_cast<std::int32_t>(element(index) << unused_bits) >> unused_bits;
      }
      case Encoding::real: return std::bit_cast<float>(element(index));
      case Encoding::packed:
        return element(x) >> type_.shifts[component] & ((1U << type_.bits[component]) - 1);
      default: return bit(x);
    }
  }

  // As a colour component or a depth (table 2.9).
  [[nodiscard]] double normalized(std::size_t x, int component = 0) const {
    const double value = integer(x, component);
    if (type_.encoding == Encoding::real) return value;
    const int bits = type_.encoding == Encoding::packed ? type_.bits[component] : 8 * type_.bytes;
    const auto largest = static_cast<double>((std::uint64_t{1} << bits) - 1);
    return (type_.encoding == Encoding::signed_integer ? 2 * value + 1 : value) / largest;
  }

  [[nodiscard]] Vec4 color(std::size_t x) const {
    Vec4 result{0, 0, 0, 1};
    for (int i = 0; i < client_.format->components; ++i) {
      const auto value = static_cast<float>(normalized(x, i));
      const int channel = client_.format->channels[i];
      if (channel == luminance_channel) {
        result[0] = result[1] = result[2] = value;
      } else {
        result[channel] = value;
      }
    }
    return result;
  }

  // Of a depth-stencil pixel.
  [[nodiscard]] double paired_stencil(std::size_t x) const {
    return element(type_.encoding == Encoding::packed ? x : 2 * x + 1) & 0xFF;
  }

  [[nodiscard]] Texel bit(std::size_t x) const {
    const std::size_t at = x + client_.layout.first_bit;
    return row_[at / 8] >> (client_.lsb_first ? at % 8 : 7 - at % 8) & 1;
  }

 private:
  [[nodiscard]] std::uint32_t element(std::size_t index) const {
    const Byte* bytes = row_ + index * type_.bytes;
    std::uint32_t value = 0;
    for (int i = 0; i < type_.bytes; ++i) {
      value = value << 8 | bytes[client_.swap_bytes ? i : type_.bytes - 1 - i];
    }
    return value;
  }

  const ClientImage& client_;
  const PixelType& type_;
  const Byte* row_;
};

Texel unpack_depth(const ClientImage& client, const RowReader& row, const PixelTransfer& transfer,
                   std::size_t x) {
  const double depth = transfer_depth(transfer, row.normalized(x));
  // A float must give the same value here as it does in a fragment.
  if (client.type->encoding == Encoding::real) return to_depth24(static_cast<float>(depth));
  return round_to_int(depth * raster::depth_max);
}

Texel unpack_stencil(const PixelTransfer& transfer, double index) {
  return static_cast<Texel>(transfer_stencil(transfer, index)) << raster::stencil_shift;
}

void unpack_any_row(const ClientImage& client, const Byte* from, const PixelTransfer& transfer,
                    std::span<Texel> to) {
  const RowReader row(client, from);
  for (std::size_t x = 0; x < to.size(); ++x) {
    switch (client.format->content) {
      case PixelContent::color: to[x] = to_texel(transfer_color(transfer, row.color(x))); break;
      case PixelContent::color_index:
        to[x] = to_texel(transfer_color_index(transfer, row.integer(x)));
        break;
      case PixelContent::depth:
        to[x] = (to[x] & ~raster::depth_max) | unpack_depth(client, row, transfer, x);
        break;
      case PixelContent::stencil:
        to[x] = (to[x] & raster::depth_max) | unpack_stencil(transfer, row.integer(x));
        break;
      case PixelContent::depth_stencil:
        to[x] = unpack_depth(client, row, transfer, x) |
                unpack_stencil(transfer, row.paired_stencil(x));
        break;
    }
  }
}

using RowFunction = void (*)(const Byte* from, std::span<Texel> to);

constexpr int absent = -1;

// For pixels of `size` bytes, with each channel at the given byte.
template <int size, int red, int green, int blue, int alpha>
void unpack_byte_row(const Byte* __restrict from, std::span<Texel> to) {
  for (Texel& texel : to) {
    const auto channel = [from](int at, Texel otherwise) -> Texel {
      return at == absent ? otherwise : from[at];
    };
    texel = channel(red, 0) | channel(green, 0) << 8 | channel(blue, 0) << 16 |
            channel(alpha, 0xFF) << 24;
    from += size;
  }
}

void unpack_rgba_row(const Byte* from, std::span<Texel> to) {
  std::memcpy(to.data(), from, to.size_bytes());
}

void unpack_rgb_row(const Byte* from, std::span<Texel> to) {
  // Every pixel but the last has a fourth byte after it that may be read.
  for (Texel& texel : to.first(to.size() - 1)) {
    Texel word;
    std::memcpy(&word, from, sizeof word);
    texel = word | 0xFF000000;
    from += 3;
  }
  unpack_byte_row<3, 0, 1, 2, absent>(from, to.last(1));
}

// Null if the pixels need the general path.
RowFunction find_fast_path(const ClientImage& client, const PixelTransfer& transfer) {
  const GLenum type = client.type->name;
  const bool is_bytes =
      type == GL_UNSIGNED_BYTE || (type == GL_UNSIGNED_INT_8_8_8_8_REV && !client.swap_bytes);
  if (!is_bytes || changes(transfer, PixelContent::color)) return nullptr;
  switch (client.format->name) {
    case GL_RGBA: return unpack_rgba_row;
    case GL_RGB: return unpack_rgb_row;
    case GL_BGRA: return unpack_byte_row<4, 2, 1, 0, 3>;
    case GL_BGR: return unpack_byte_row<3, 2, 1, 0, absent>;
    case GL_ALPHA: return unpack_byte_row<1, absent, absent, absent, 0>;
    case GL_LUMINANCE: return unpack_byte_row<1, 0, 0, 0, absent>;
    case GL_LUMINANCE_ALPHA: return unpack_byte_row<2, 0, 0, 0, 1>;
    default: return nullptr;
  }
}

const Byte* client_row(const ClientImage& client, const std::byte* pixels, int y, int z) {
  return reinterpret_cast<const Byte*>(pixels) + client.row_offset(y, z);
}

}  // namespace

void unpack(const ClientImage& client, const std::byte* pixels, const PixelTransfer& transfer,
            BaseFormat base, raster::Image& image, Offset offset) {
  if (client.extent.empty()) return;
  const RowFunction fast_path = find_fast_path(client, transfer);
  for (int z = 0; z < client.extent.depth; ++z) {
    for (int y = 0; y < client.extent.height; ++y) {
      const Byte* from = client_row(client, pixels, y, z);
      const std::span<Texel> to(image.row(offset.y + y, offset.z + z) + offset.x,
                                client.extent.width);
      if (fast_path) {
        fast_path(from, to);
      } else {
        unpack_any_row(client, from, transfer, to);
      }
      reduce_to_base(base, to);
    }
  }
}

raster::Image unpack_bitmap(const ClientImage& client, const std::byte* pixels) {
  raster::Image image(client.extent.width, client.extent.height);
  for (int y = 0; y < image.height; ++y) {
    const RowReader row(client, client_row(client, pixels, y, 0));
    Texel* to = image.row(y);
    for (int x = 0; x < image.width; ++x) to[x] = row.bit(x);
  }
  return image;
}

}  // namespace glreel::texture
