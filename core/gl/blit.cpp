// glBlitFramebuffer (EXT_framebuffer_blit).
#include <algorithm>
#include <cmath>

#include "core/gl/framebuffer_calls.h"
#include "core/gl/framebuffers.h"

namespace glreel::gl {
namespace {

using raster::Texel;
using texture::PixelContent;

// The ends of the two rectangles along one axis. Either pair may run backwards.
struct BlitAxis {
  double source_from, source_to, from, to;
};

// A destination pixel takes from two source pixels, the second with a weight out of 256.
struct BlitTap {
  int destination, first, second;
  unsigned weight;
};

// For the destination pixels in [low, high) whose centres come from inside the source buffer.
std::vector<BlitTap> blit_taps(const BlitAxis& axis, int low, int high, int source_size,
                               bool linear) {
  std::vector<BlitTap> taps;
  if (axis.source_from == axis.source_to) return taps;
  const auto [least, most] = std::minmax(axis.from, axis.to);
  for (int at = std::max<int>(low, least); at < std::min<int>(high, most); ++at) {
    const double source = axis.source_from + (at + 0.5 - axis.from) *
                                                 (axis.source_to - axis.source_from) /
                                                 (axis.to - axis.from);
    if (source < 0 || source >= source_size) continue;
    const double left = std::floor(linear ? source - 0.5 : source);
    const int first = static_cast<int>(left);
    const unsigned weight = linear ? round_to_int((source - 0.5 - left) * 256) : 0;
    taps.push_back(
        {at, std::max(first, 0), std::min(first + (linear ? 1 : 0), source_size - 1), weight});
  }
  return taps;
}

// Makes the taps count from the first source pixel that they read, and returns that range.
std::pair<int, int> rebase_blit_taps(std::vector<BlitTap>& taps) {
  const int low = std::min(taps.front().first, taps.back().first);
  const int high = std::max(taps.front().second, taps.back().second);
  for (BlitTap& tap : taps) {
    tap.first -= low;
    tap.second -= low;
  }
  return {low, high - low + 1};
}

Texel blit_sample(const raster::Image& source, const BlitTap& x, const BlitTap& y) {
  const Texel *lower = source.row(y.first), *upper = source.row(y.second);
  if (x.weight == 0 && y.weight == 0) return lower[x.first];
  Texel result = 0;
  for (int at = 0; at < 32; at += 8) {
    const auto along_row = [&](const Texel* row) {
      return (row[x.first] >> at & 0xFF) * (256 - x.weight) +
             (row[x.second] >> at & 0xFF) * x.weight;
    };
    result |=
        (along_row(lower) * (256 - y.weight) + along_row(upper) * y.weight + 0x8000) >> 16 << at;
  }
  return result;
}

class Blit {
 public:
  Blit(Context& context, const BlitAxis& x, const BlitAxis& y, bool linear) : context_(context) {
    const Planes read = planes_of(context, Access::read);
    const raster::Rect area = planes_of(context, Access::draw).area().intersect(context.scissor());
    columns_ = blit_taps(x, area.x0, area.x1, read.width, linear);
    rows_ = blit_taps(y, area.y0, area.y1, read.height, linear);
    if (columns_.empty() || rows_.empty()) return;
    std::tie(source_.x, source_.width) = rebase_blit_taps(columns_);
    std::tie(source_.y, source_.height) = rebase_blit_taps(rows_);
  }

  // Copies those bits of the pixels. The source is read whole first, since the two may overlap.
  void copy(PixelContent content, Texel bits, std::span<const Plane> destinations) const {
    if (source_.width == 0 || !planes_of(context_, Access::read).holds(content)) return;
    const raster::Image source = copy_from_framebuffer(context_, content, source_).image;
    for (const Plane& plane : destinations) {
      if (!plane) continue;
      const Texel opaque = content == PixelContent::color && !plane.has_alpha ? 0xFF000000 : 0;
      const auto destination = rows_to_write(context_, plane);
      for (const BlitTap& y : rows_) {
        for (const BlitTap& x : columns_) {
          Texel& pixel = destination[y.destination][x.destination];
          pixel = (pixel & ~bits) | blit_sample(source, x, y) | opaque;
        }
      }
    }
  }

 private:
  Context& context_;
  std::vector<BlitTap> columns_, rows_;
  PixelBox source_;
};

}  // namespace

void blit_framebuffer(Context& context, GLint source_x0, GLint source_y0, GLint source_x1,
                      GLint source_y1, GLint x0, GLint y0, GLint x1, GLint y1, GLbitfield mask,
                      GLenum filter) {
  constexpr GLbitfield depth_and_stencil = GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
  if (framebuffer_status(context, Access::draw) != GL_FRAMEBUFFER_COMPLETE ||
      framebuffer_status(context, Access::read) != GL_FRAMEBUFFER_COMPLETE) {
    return context.error(GL_INVALID_FRAMEBUFFER_OPERATION, "one of the framebuffers is incomplete");
  }
  if (!is_one_of(filter, {GL_NEAREST, GL_LINEAR}))
    return context.error(GL_INVALID_ENUM, "there is no such filter");
  if ((mask & ~(GL_COLOR_BUFFER_BIT | depth_and_stencil)) != 0) {
    return context.error(GL_INVALID_VALUE, "the mask has bits besides colour, depth and stencil");
  }
  if ((mask & depth_and_stencil) != 0 && filter == GL_LINEAR) {
    return context.error(GL_INVALID_OPERATION, "depth and stencil values cannot be filtered");
  }
  if (!context.rasterizes()) return;

  const auto axis = [](double a, double b, double c, double d) { return BlitAxis{a, b, c, d}; };
  const Blit blit(context, axis(source_x0, source_x1, x0, x1), axis(source_y0, source_y1, y0, y1),
                  filter == GL_LINEAR);
  const Planes planes = planes_of(context, Access::draw);
  if (mask & GL_COLOR_BUFFER_BIT) blit.copy(PixelContent::color, ~Texel{0}, planes.colors);
  if (mask & GL_DEPTH_BUFFER_BIT)
    blit.copy(PixelContent::depth, raster::depth_max, {&planes.depth, 1});
  if (mask & GL_STENCIL_BUFFER_BIT)
    blit.copy(PixelContent::stencil, ~raster::depth_max, {&planes.stencil, 1});
}

}  // namespace glreel::gl
