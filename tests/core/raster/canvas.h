// A renderer with buffers of its own, drawn to in window coordinates.
#pragma once

#include <cstddef>
#include <vector>

#include "core/geometry/pipeline.h"

namespace glreel::testing {

struct TestVertex {
  Vec4 position{0, 0, 0, 1};
  Vec4 color{1, 1, 1, 1};
  Vec4 tex_coord{0, 0, 0, 1};
  Vec4 normal{0, 0, 1, 0};
  Vec4 edge_flag{1, 0, 0, 0};
};

struct Canvas {
  explicit Canvas(int width = 32, int height = 32, unsigned threads = 1)
      : color(width, height),
        depth_stencil(width, height, 1, raster::depth_max),
        renderer(threads) {
    const raster::Surface both{depth_stencil.row(0), width};
    renderer.set_target({width, height, {raster::Surface{color.row(0), width}}, both, both});
    primitives.viewport = {0, 0, width, height};
    Matrix& projection = transform.projection;
    projection[0] = 2.0F / static_cast<float>(width);
    projection[5] = 2.0F / static_cast<float>(height);
    projection[12] = projection[13] = -1;
  }

  // Valid while `vertices` is, and until the next batch.
  geometry::Batch batch(geometry::Mode mode, const std::vector<TestVertex>& vertices) {
    pipeline.set_transform(transform);
    pipeline.set_lighting(lighting);
    pipeline.set_primitive_state(primitives);
    pipeline.set_tex_coord_unit(0, tex_coord_unit);
    renderer.set_state(state);
    const auto attribute = [&](std::size_t offset) {
      return geometry::Attribute{reinterpret_cast<const std::byte*>(vertices.data()) + offset,
                                 sizeof(TestVertex)};
    };
    run = {mode, 0, static_cast<std::uint32_t>(vertices.size())};
    geometry::Batch result{.vertex_count = run.count, .runs = {&run, 1}};
    result.attributes.fill(attribute(offsetof(TestVertex, tex_coord)));
    result.attributes[geometry::slot::position] = attribute(offsetof(TestVertex, position));
    result.attributes[geometry::slot::color] = attribute(offsetof(TestVertex, color));
    result.attributes[geometry::slot::normal] = attribute(offsetof(TestVertex, normal));
    result.attributes[geometry::slot::edge_flag] = attribute(offsetof(TestVertex, edge_flag));
    return result;
  }

  void draw(geometry::Mode mode, const std::vector<TestVertex>& vertices) {
    pipeline.draw(batch(mode, vertices));
  }

  // Covers the canvas, with texture coordinates that run from `low` to `high`.
  void cover(const Vec4& rgba, float z = 0, const Vec4& low = {0, 0, 0, 1},
             const Vec4& high = {1, 1, 0, 1}) {
    const auto w = static_cast<float>(color.width), h = static_cast<float>(color.height);
    draw(geometry::Mode::quads, {{{0, 0, z, 1}, rgba, low},
                                 {{w, 0, z, 1}, rgba, {high[0], low[1], low[2], 1}},
                                 {{w, h, z, 1}, rgba, high},
                                 {{0, h, z, 1}, rgba, {low[0], high[1], high[2], 1}}});
  }

  raster::Texel at(int x, int y) {
    renderer.finish();
    return color.row(y)[x];
  }

  // From 0 to 255.
  double channel(int x, int y, int index) { return at(x, y) >> 8 * index & 0xFF; }

  raster::Image color, depth_stencil;
  raster::Renderer renderer;
  geometry::Pipeline pipeline{renderer};
  raster::FragmentState state;
  geometry::Transform transform;
  geometry::Lighting lighting;
  geometry::PrimitiveState primitives;
  geometry::TexCoordUnit tex_coord_unit;
  geometry::Run run;
};

// The standard distributions differ between libraries; this is the same everywhere.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : state_(seed) {}

  int below(int limit) {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;
    return static_cast<int>((state_ >> 33) % static_cast<std::uint64_t>(limit));
  }
  bool one_in(int count) { return below(count) == 0; }
  float between(float low, float high) {
    return low + (high - low) * static_cast<float>(below(1 << 20)) / (1 << 20);
  }
  Vec4 color() { return {between(0, 1), between(0, 1), between(0, 1), between(0, 1)}; }
  template <typename Enum>
  Enum up_to(Enum last) {
    return static_cast<Enum>(below(static_cast<int>(last) + 1));
  }
  raster::Image image(int width, int height, int depth = 1) {
    raster::Image result(width, height, depth);
    for (raster::Texel& texel : result.texels) texel = to_texel(color());
    return result;
  }

 private:
  std::uint64_t state_;
};

}  // namespace glreel::testing
