#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <numbers>
#include <valarray>

#include "tests/core/raster/canvas.h"

namespace glreel::testing {
namespace {

using namespace geometry;
using Exact = std::valarray<double>;

template <std::size_t size>
Exact exact(const std::array<float, size>& v) {
  return {v[0], v[1], v[2]};
}
double inner(const Exact& a, const Exact& b) { return (a * b).sum(); }
Exact unit(const Exact& v) { return v / std::sqrt(inner(v, v)); }

WindowVertex shaded(Canvas& canvas, const TestVertex& vertex) {
  canvas.transform.projection = identity_matrix;
  const std::optional<WindowVertex> result =
      canvas.pipeline.raster_position(canvas.batch(Mode::points, {vertex}));
  REQUIRE(result);
  return *result;
}

// Section 2.14.1.
Exact lit(const Lighting& model, const Exact& vertex, const Exact& normal) {
  const Material& material = model.materials[0];
  Exact color = exact(material.emission) + exact(material.ambient) * exact(model.model_ambient);
  for (int i = 0; i < model.light_count; ++i) {
    const Light& light = model.lights[i];
    Exact to_light = exact(light.position);
    double strength = 1;
    if (light.position[3] != 0) {
      to_light = to_light / double{light.position[3]} - vertex;
      const double distance = std::sqrt(inner(to_light, to_light));
      strength = 1 / inner(exact(light.attenuation), {1, distance, distance * distance});
    }
    to_light = unit(to_light);
    if (light.spot_cutoff != 180) {
      const double cosine = -inner(to_light, unit(exact(light.spot_direction)));
      const bool within = cosine >= std::cos(light.spot_cutoff * std::numbers::pi / 180);
      strength *= within ? std::pow(cosine, light.spot_exponent) : 0;
    }
    const Exact halfway = unit(to_light + (model.local_viewer ? unit(-vertex) : Exact{0, 0, 1}));
    const double facing = std::max(inner(normal, to_light), 0.0);
    const double shine =
        facing > 0 ? std::pow(std::max(inner(normal, halfway), 0.0), material.shininess) : 0;
    color += strength * (exact(material.ambient) * exact(light.ambient) +
                         facing * exact(material.diffuse) * exact(light.diffuse) +
                         shine * exact(material.specular) * exact(light.specular));
  }
  return color;
}

TEST_CASE("lit colours follow the lighting equation") {
  Dice dice(6);
  Canvas canvas;
  canvas.transform.normal_scaling = NormalScaling::normalize;
  const auto anywhere = [&](float w) {
    return Vec4{dice.between(-1, 1), dice.between(-1, 1), dice.between(-1, 1), w};
  };
  for (int round = 0; round < 2000; ++round) {
    Lighting& model = canvas.lighting;
    model = {.enabled = true,
             .light_count = 2,
             .model_ambient = {0.1F, 0.2F, 0, 1},
             .local_viewer = dice.one_in(2)};
    model.materials[0] = {{0.1F, 0.1F, 0.2F, 1},
                          dice.color(),
                          dice.color(),
                          {0, 0.1F, 0, 1},
                          dice.one_in(5) ? 0 : dice.between(0, 128)};
    for (Light& light : model.lights) {
      light = {dice.color(),
               dice.color(),
               dice.color(),
               anywhere(static_cast<float>(dice.below(3))),
               {1, 2, dice.between(-3, 3)},
               dice.between(0, 8),
               dice.one_in(2) ? 180 : dice.between(30, 90),
               {1, dice.between(0, 1), dice.between(0, 1)}};
    }
    const TestVertex vertex{.position = anywhere(1), .normal = anywhere(0)};
    const Exact expected = lit(model, exact(vertex.position), unit(exact(vertex.normal)));
    const Vec4 color = shaded(canvas, vertex).color;
    for (int i = 0; i < 3; ++i)
      REQUIRE(color[i] == Approx(std::min(expected[i], 1.0)).margin(5e-4));
    REQUIRE(color[3] == Approx(model.materials[0].diffuse[3]).margin(1e-4));
  }
}

TEST_CASE("a material change applies from its vertex on, and back faces get the back material") {
  Canvas canvas;
  canvas.lighting = {.enabled = true, .two_sided = true};
  canvas.lighting.materials[0].emission = {1, 0, 0, 1};
  MaterialChange change{3, {}};
  change.materials[1].emission = {0, 0, 1, 1};
  const std::vector<TestVertex> vertices{{{0, 0, 0, 1}},   {{9, 0, 0, 1}},   {{0, 9, 0, 1}},
                                         {{20, 20, 0, 1}}, {{20, 29, 0, 1}}, {{29, 20, 0, 1}}};
  Batch batch = canvas.batch(Mode::triangles, vertices);
  batch.material_changes = {&change, 1};
  canvas.pipeline.draw(batch);
  CHECK(canvas.at(1, 1) == 0x0000FF);
  CHECK(canvas.at(21, 21) == 0xFF0000);
}

TEST_CASE("texture coordinates are generated as section 2.11.4 says, then transformed") {
  Canvas canvas;
  canvas.transform.modelview[0] = canvas.transform.modelview[5] = canvas.transform.modelview[10] =
      0.5F;
  canvas.transform.normal_scaling = NormalScaling::rescale;
  const TestVertex vertex{.position = {0.4F, 0.8F, -1.6F, 1}, .normal = {0.6F, 0, 0.8F, 0}};
  const Exact n = exact(vertex.normal), u = unit(exact(vertex.position));
  const Exact r = u - 2 * inner(n, u) * n;
  const double m = 2 * std::sqrt(r[0] * r[0] + r[1] * r[1] + (r[2] + 1) * (r[2] + 1));
  const std::pair<TexGen, double> cases[] = {{TexGen::object_linear, 0.4 + 1.6 - 4.8 + 4},
                                             {TexGen::eye_linear, 0.2 + 0.8 - 2.4 + 4},
                                             {TexGen::sphere_map, r[0] / m + 0.5},
                                             {TexGen::reflection_map, r[0]},
                                             {TexGen::normal_map, 0.6}};
  canvas.tex_coord_unit.planes[0] = {1, 2, 3, 4};
  canvas.tex_coord_unit.matrix[12] = 10;
  for (const auto& [mode, expected] : cases) {
    canvas.tex_coord_unit.modes[0] = mode;
    CHECK(shaded(canvas, vertex).tex_coords[0][0] == Approx(expected + 10).margin(1e-5));
  }
}

TEST_CASE("integer colours are normalized by table 2.9, at any alignment") {
  Canvas canvas;
  const std::vector<TestVertex> vertices(1);
  Batch batch = canvas.batch(Mode::points, vertices);
  const std::uint8_t bytes[] = {0, 0x33, 0x00, 0xFF, 0x7F, 0xFF, 0x3F};
  const auto color_from = [&](ComponentType type) {
    batch.attributes[slot::color] = {reinterpret_cast<const std::byte*>(bytes) + 1, 0, type, 3};
    return canvas.pipeline.raster_position(batch).value().color;
  };
  CHECK(color_from(ComponentType::u8)[0] == Approx(0.2).margin(1e-4));
  CHECK(color_from(ComponentType::i8)[0] == Approx((2 * 0x33 + 1) / 255.0).margin(1e-4));
  CHECK(color_from(ComponentType::i16)[1] == 1);
  CHECK(color_from(ComponentType::u16)[2] == Approx(0.25).margin(1e-4));
  CHECK(color_from(ComponentType::u16)[3] == 1);
}

TEST_CASE("a matrix times its inverse is the identity") {
  const Matrix matrix{2, 1, 0, 0.5F, -1, 3, 1, 0, 0, 2, -4, 1, 5, 6, 7, 1};
  const Matrix product = multiply(matrix, inverse(matrix));
  for (int i = 0; i < 16; ++i) CHECK(product[i] == Approx(identity_matrix[i]).margin(1e-5));
  CHECK(inverse(Matrix{}) == identity_matrix);
}

}  // namespace
}  // namespace glreel::testing
