#include "core/geometry/clip.h"

#include <bit>

namespace glreel::geometry {
namespace {

struct Side {
  std::uint32_t vertex;
  float distance;

  [[nodiscard]] bool inside() const { return !(distance < 0); }
};

std::uint32_t crossing(VertexStore& store, Side a, Side b) {
  if (!a.inside()) std::swap(a, b);
  return store.between(a.vertex, b.vertex, clamp01(a.distance / (a.distance - b.distance)));
}

// Near and far come first: they remove what is behind the eye, where the other planes mean little.
int take_plane(std::uint32_t& planes) {
  const std::uint32_t depth_planes = planes & 3U << outside::depth_shift;
  const int plane = std::countr_zero(depth_planes != 0 ? depth_planes : planes);
  planes &= ~(1U << plane);
  return plane;
}

}  // namespace

bool clip_line(VertexStore& store, std::uint32_t& from, std::uint32_t& to, std::uint32_t planes) {
  while (planes != 0) {
    const int plane = take_plane(planes);
    const Side a{from, store.distance(from, plane)}, b{to, store.distance(to, plane)};
    if (!a.inside() && !b.inside()) return false;
    if (a.inside() != b.inside()) (a.inside() ? to : from) = crossing(store, a, b);
  }
  return true;
}

bool clip_polygon(VertexStore& store, Polygon& polygon, Polygon& scratch, std::uint32_t planes) {
  while (planes != 0 && polygon.size() >= 3) {
    const int plane = take_plane(planes);
    const auto side = [&](const Corner& corner) {
      return Side{corner.vertex, store.distance(corner.vertex, plane)};
    };
    scratch.clear();
    Side next = side(polygon.front());
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const Side current = next;
      next = side(polygon[i + 1 == polygon.size() ? 0 : i + 1]);
      if (current.inside()) scratch.push_back(polygon[i]);
      if (current.inside() == next.inside()) continue;
      // As drivers do, outline the cut of a user's plane but not that of the view volume.
      const bool boundary =
          current.inside() ? plane >= outside::user_shift : polygon[i].starts_boundary;
      scratch.push_back({crossing(store, current, next), boundary});
    }
    polygon.swap(scratch);
  }
  return polygon.size() >= 3;
}

}  // namespace glreel::geometry
