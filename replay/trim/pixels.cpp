// Rebuilds the contents of drawables and renderbuffers, bit for bit: by a clear where all pixels
// are alike, and otherwise by glDrawPixels.
#include <bitset>
#include <cmath>

#include "replay/trim/parts.h"

namespace glreel::replay::trimming {
namespace {

using raster::Image;
using raster::Texel;
using texture::BaseFormat;

constexpr Texel all_bits = 0xFFFFFFFF, stencil_bits = ~raster::depth_max;

bool is_uniform(const Image& image, Texel bits) {
  return std::ranges::all_of(image.texels,
                             [&](Texel texel) { return ((texel ^ image.texels[0]) & bits) == 0; });
}

void draw_image(Script& out, const Image& image, BaseFormat base) {
  const ClientImage pixels(image, base);
  out(glWindowPos2i, 0, 0);
  out(glDrawPixels, image.width, image.height, pixels.format, pixels.type, pixels.bytes());
}

// An image of one pixel stands for any size.
Image contents_or(const Shared<Image>& image, Texel blank) {
  return image && !image->texels.empty() ? *image : Image(1, 1, 1, blank);
}

void write_color(Script& out, const Image& image) {
  if (!is_uniform(image, all_bits)) return draw_image(out, image, BaseFormat::rgba);
  const auto [red, green, blue, alpha] = to_color(image.texels[0]);
  out(glClearColor, red, green, blue, alpha);
  out(glClear, GL_COLOR_BUFFER_BIT);
}

// Depths make fragments, whose colour must go nowhere.
void write_depth(Script& out, const Image& image) {
  if (is_uniform(image, raster::depth_max)) {
    out(glClearDepth, static_cast<double>(image.texels[0] & raster::depth_max) / raster::depth_max);
    return out(glClear, GL_DEPTH_BUFFER_BIT);
  }
  out(glColorMask, GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
  out(glEnable, GL_DEPTH_TEST);
  out(glDepthFunc, GL_ALWAYS);
  draw_image(out, image, BaseFormat::depth);
}

void write_stencil(Script& out, const Image& image) {
  if (!is_uniform(image, stencil_bits)) return draw_image(out, image, BaseFormat::stencil);
  out(glClearStencil, image.texels[0] >> raster::stencil_shift);
  out(glClear, GL_STENCIL_BUFFER_BIT);
}

// A float's magnitude is `digits` times two to the `lowest`.
struct BinaryDigits {
  static constexpr int count = std::numeric_limits<float>::digits;
  std::uint32_t digits = 0;
  int lowest = 0;

  explicit BinaryDigits(float value) {
    const double fraction = std::frexp(std::abs(double{value}), &lowest);
    digits = static_cast<std::uint32_t>(fraction * (1 << count));
    lowest -= count;
  }
  [[nodiscard]] bool has(int power) const {
    return power >= lowest && power < lowest + count && (digits >> (power - lowest) & 1) != 0;
  }
};

// Those below it weigh less than the smallest normal float.
constexpr int lowest_power = std::numeric_limits<float>::min_exponent - 1;

// The accumulation buffer can only be filled from a colour buffer. So each binary digit is drawn
// as a picture of noughts and ones and added with its weight. From the highest down, no sum rounds.
void accumulate_digits(Script& out, const gl::Drawable& drawable, float sign) {
  std::vector<BinaryDigits> channels;
  std::bitset<1 - lowest_power> used;
  for (const Vec4& value : *drawable.accum) {
    for (const float channel : value) {
      const BinaryDigits& added = channels.emplace_back(channel * sign > 0 ? channel : 0);
      for (std::uint32_t rest = added.digits; rest != 0; rest &= rest - 1) {
        const int power = added.lowest + std::countr_zero(rest);
        if (power >= lowest_power) used.set(-power);
      }
    }
  }
  for (int power = 0; power >= lowest_power; --power) {
    if (!used[-power]) continue;
    Image layer(drawable.width, drawable.height);
    for (std::size_t at = 0; at < channels.size(); ++at) {
      if (channels[at].has(power)) layer.texels[at / 4] |= Texel{0xFF} << at % 4 * 8;
    }
    draw_image(out, layer, BaseFormat::rgba);
    out(glAccum, GL_ACCUM, std::ldexp(sign, power));
  }
}

void write_accumulation(Script& out, const gl::Drawable& drawable) {
  const bool has_values = drawable.accum && !drawable.accum->empty();
  const Vec4 first = has_values ? drawable.accum->front() : Vec4{};
  const bool varies =
      has_values && std::ranges::count(*drawable.accum, first) != std::ssize(*drawable.accum);
  if (!varies) out(glClearAccum, first[0], first[1], first[2], first[3]);
  out(glClear, GL_ACCUM_BUFFER_BIT);
  if (!varies) return;
  accumulate_digits(out, drawable, 1);
  accumulate_digits(out, drawable, -1);
}

void begin_painting(Script& out) {
  out(glPushAttrib, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT |
                        GL_ACCUM_BUFFER_BIT | GL_CURRENT_BIT);
  out(glDisable, GL_DITHER);
}

}  // namespace

ClientImage::ClientImage(const Image& image, BaseFormat base) : image_(image) {
  if (base == BaseFormat::stencil) {
    format = GL_STENCIL_INDEX;
    for (int y = 0; y < image.height; ++y) {
      stencils_.resize((stencils_.size() + 3) / 4 * 4);  // Rows start aligned.
      for (const Texel texel : std::span(image.row(y), image.width))
        stencils_.push_back(texel >> raster::stencil_shift);
    }
  } else if (has_depth(base)) {
    const bool is_packed = has_stencil(base);
    format = is_packed ? GL_DEPTH_STENCIL : GL_DEPTH_COMPONENT;
    type = is_packed ? GL_UNSIGNED_INT_24_8 : GL_UNSIGNED_INT;
    // Without a stencil value, the depth's digits repeat, which scales it to 32 bits.
    const int low_byte = is_packed ? raster::stencil_shift : 16;
    for (const Texel texel : image.texels)
      words_.push_back(texel << 8 | (texel >> low_byte & 0xFF));
  }
}

format::Bytes ClientImage::bytes() const {
  if (format == GL_STENCIL_INDEX) return std::as_bytes(std::span(stencils_));
  return std::as_bytes(std::span(format == GL_RGBA ? image_.texels : words_));
}

void write_drawable(Script& out, const gl::Drawable& drawable) {
  const format::DrawableFormat& buffers = drawable.format;
  const Texel black = blank_color(buffers);
  begin_painting(out);
  const GLenum first = buffers.double_buffered ? GL_BACK : GL_FRONT;
  out(glDrawBuffer, first);
  if (buffers.accum_bits != 0) {
    out(glReadBuffer, first);
    write_accumulation(out, drawable);
  }
  if (buffers.double_buffered) {
    write_color(out, contents_or(drawable.back, black));
    out(glDrawBuffer, GL_FRONT);
  }
  write_color(out, contents_or(drawable.front, black));
  const Image depth_stencil = contents_or(drawable.depth_stencil, raster::depth_max);
  if (buffers.stencil_bits != 0) write_stencil(out, depth_stencil);
  if (buffers.depth_bits != 0) write_depth(out, depth_stencil);
  out(glPopAttrib);
}

void write_renderbuffer_contents(Script& out, GLuint name, const texture::Level& storage) {
  const BaseFormat base = storage.format().base;
  const auto attach = [&](GLuint renderbuffer) {
    const auto attach_at = [&](GLenum point) {
      out(glFramebufferRenderbufferEXT, GL_FRAMEBUFFER, point, GL_RENDERBUFFER, renderbuffer);
    };
    if (is_color(base)) attach_at(GL_COLOR_ATTACHMENT0);
    if (has_depth(base)) attach_at(GL_DEPTH_ATTACHMENT);
    if (has_stencil(base)) attach_at(GL_STENCIL_ATTACHMENT);
  };
  const Image image = contents_or(storage.image, texture::blank_texel(storage.format()));
  attach(name);
  const GLenum color_buffer = is_color(base) ? GL_COLOR_ATTACHMENT0 : GL_NONE;
  out(glDrawBuffer, color_buffer);
  out(glReadBuffer, color_buffer);
  begin_painting(out);
  if (is_color(base)) write_color(out, image);
  if (has_stencil(base)) write_stencil(out, image);
  if (has_depth(base)) write_depth(out, image);
  out(glPopAttrib);
  attach(0);
}

}  // namespace glreel::replay::trimming
