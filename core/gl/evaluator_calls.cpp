#include "core/gl/evaluator_calls.h"

#include <cmath>

#include "core/gl/immediate.h"

namespace glreel::gl {
namespace {

// Table 5.1, in the order of PerMap. Of two maps for one attribute, the later one counts.
struct MapKind {
  int components;
  int slot;  // Negative for the colour index, which an RGBA context does not use.
};
constexpr PerMap<MapKind> map_kinds{{{4, geometry::slot::color},
                                     {1, -1},
                                     {3, geometry::slot::normal},
                                     {1, geometry::slot::tex_coord0},
                                     {2, geometry::slot::tex_coord0},
                                     {3, geometry::slot::tex_coord0},
                                     {4, geometry::slot::tex_coord0},
                                     {3, geometry::slot::position},
                                     {4, geometry::slot::position}}};

std::span<const Vec4> control_points(const EvaluatorMap& map, std::size_t kind) {
  static constexpr PerMap<Vec4> initial = [] {
    PerMap<Vec4> points{};
    for (std::size_t at = 0; at < points.size(); ++at) {
      const int slot = map_kinds[at].slot;
      points[at] = slot < 0 ? Vec4{1, 0, 0, 1} : initial_vertex()[slot];
    }
    return points;
  }();
  return map.points.empty() ? std::span(&initial[kind], 1) : std::span(map.points);
}

struct MapAxis {
  float from = 0, to = 1;
  GLint stride = 4, order = 1;
};

void define_map(Context& context, PerMap<EvaluatorMap>& maps, GLenum kind, const MapAxis& u,
                const MapAxis& v, const Values& points) {
  if (kind >= maps.size()) return context.error(GL_INVALID_ENUM, "no such map");
  const int components = map_kinds[kind].components;
  for (const MapAxis& axis : {u, v}) {
    if (axis.from == axis.to) return context.error(GL_INVALID_VALUE, "the domain is empty");
    if (axis.stride < components)
      return context.error(GL_INVALID_VALUE, "the stride is less than a point");
    if (axis.order < 1 || axis.order > max_eval_order) {
      return context.error(GL_INVALID_VALUE, "the order is not between 1 and GL_MAX_EVAL_ORDER");
    }
  }
  if (context.active_unit() != 0)
    return context.error(GL_INVALID_OPERATION, "the active texture unit is not 0");
  EvaluatorMap map{{u.order, v.order}, {u.from, u.to, v.from, v.to}};
  for (std::int64_t i = 0; i < u.order; ++i) {
    for (std::int64_t j = 0; j < v.order; ++j) {
      Vec4& point = map.points.emplace_back(Vec4{0, 0, 0, 1});
      for (int at = 0; at < components; ++at)
        point[at] = points.real(i * u.stride + j * v.stride + at);
    }
  }
  maps[kind] = std::move(map);
}

using Point = Four<double>;

// The Bernstein polynomials at one place in a domain, and their derivatives.
struct Basis {
  std::array<double, max_eval_order> weights{1}, slopes{};

  Basis(int order, double from, double to, double place) {
    const double t = (place - from) / (to - from);
    for (int degree = 1; degree < order; ++degree) {
      for (int at = degree; at >= 0; --at) {
        const double left = at > 0 ? weights[at - 1] : 0;
        slopes[at] = degree * (left - weights[at]) / (to - from);
        weights[at] = (1 - t) * weights[at] + t * left;
      }
    }
  }
};

struct Evaluated {
  Point value{}, along_u{}, along_v{};
};

Evaluated evaluate_map(const EvaluatorMap& map, std::size_t kind, float u, float v) {
  const Basis in_u(map.order[0], map.domain[0], map.domain[1], u);
  const Basis in_v(map.order[1], map.domain[2], map.domain[3], v);
  const std::span<const Vec4> points = control_points(map, kind);
  Evaluated result;
  for (int i = 0; i < map.order[0]; ++i) {
    for (int j = 0; j < map.order[1]; ++j) {
      for (int at = 0; at < 4; ++at) {
        const double component = points[i * map.order[1] + j][at];
        result.value[at] += in_u.weights[i] * in_v.weights[j] * component;
        result.along_u[at] += in_u.slopes[i] * in_v.weights[j] * component;
        result.along_v[at] += in_u.weights[i] * in_v.slopes[j] * component;
      }
    }
  }
  return result;
}

Vec4 analytic_normal(const Evaluated& surface) {
  // The derivatives of x/w, y/w and z/w, but for a factor that normalizing removes.
  const auto projected = [&](const Point& slope) {
    Point result{};
    for (int at = 0; at < 3; ++at)
      result[at] = slope[at] * surface.value[3] - slope[3] * surface.value[at];
    return result;
  };
  const Point a = projected(surface.along_u), b = projected(surface.along_v);
  const Point m{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
  const double length = std::sqrt(m[0] * m[0] + m[1] * m[1] + m[2] * m[2]);
  const auto unit = [&](int at) { return length > 0 ? static_cast<float>(m[at] / length) : 0; };
  return {unit(0), unit(1), unit(2), 1};
}

// The evaluated values go with the vertex, and leave the current ones as they were.
void evaluate_vertex(Context& context, const PerMap<EvaluatorMap>& maps,
                     const PerMap<bool>& enabled, bool auto_normal, float u, float v) {
  constexpr SlotMask position = 1U << geometry::slot::position;
  PerSlot<Vec4> values;
  SlotMask slots = 0;
  for (std::size_t kind = maps.size(); kind-- > 0;) {
    const int slot = map_kinds[kind].slot;
    if (!enabled[kind] || slot < 0 || (slots >> slot & 1) != 0) continue;
    const Evaluated result = evaluate_map(maps[kind], kind, u, v);
    slots |= 1U << slot;
    values[slot] = {0, 0, 0, 1};
    for (int at = 0; at < map_kinds[kind].components; ++at)
      values[slot][at] = static_cast<float>(result.value[at]);
    if (slot == geometry::slot::position && auto_normal) {
      slots |= 1U << geometry::slot::normal;
      values[geometry::slot::normal] = analytic_normal(result);
    }
  }
  if ((slots & position) == 0) return;
  const PerSlot<Vec4> current = context.attributes().current.vertex;
  for_each_slot(slots & ~position, [&](int slot) { set_current(context, slot, values[slot]); });
  add_vertex(context, values[geometry::slot::position]);
  for_each_slot(slots & ~position, [&](int slot) { set_current(context, slot, current[slot]); });
}

float grid_place(GLint step, GLint segments, float from, float to) {
  return step == segments ? to : static_cast<float>(from + step * ((double{to} - from) / segments));
}

// Calls `give` for each step from `first` to `last`, within one primitive.
template <typename Give>
void grid_primitive(Context& context, geometry::Mode mode, GLint first, GLint last, Give give) {
  begin_primitive(context, mode);
  for (std::int64_t step = first; step <= last; ++step) give(static_cast<GLint>(step));
  end_primitive(context);
}

bool check_mesh(Context& context, GLint i1, GLint i2, GLint j1 = 0, GLint j2 = 0) {
  if (!context.check_draw_framebuffer() || i2 < i1 || j2 < j1) return false;
  return (1.0 + i2 - i1) * (1.0 + j2 - j1) <= geometry::max_batch_vertices ||
         context.error<bool>(GL_OUT_OF_MEMORY, "the mesh has too many points");
}

}  // namespace

void map1(Context& context, GLenum target, float u1, float u2, GLint stride, GLint order,
          const Values& points) {
  define_map(context, context.state().maps1, target - GL_MAP1_COLOR_4, {u1, u2, stride, order}, {},
             points);
}

void map2(Context& context, GLenum target, float u1, float u2, GLint u_stride, GLint u_order,
          float v1, float v2, GLint v_stride, GLint v_order, const Values& points) {
  define_map(context, context.state().maps2, target - GL_MAP2_COLOR_4, {u1, u2, u_stride, u_order},
             {v1, v2, v_stride, v_order}, points);
}

void get_map(Context& context, GLenum target, GLenum name, const Outputs& out) {
  const std::size_t axes = target >= GL_MAP2_COLOR_4 ? 2 : 1;
  const GLenum kind = target - (axes == 2 ? GL_MAP2_COLOR_4 : GL_MAP1_COLOR_4);
  if (kind >= map_kinds.size()) return context.error(GL_INVALID_ENUM, "no such map");
  const EvaluatorMap& map = (axes == 2 ? context.state().maps2 : context.state().maps1)[kind];
  if (name == GL_ORDER) return out.set_all(std::span(map.order).first(axes));
  if (name == GL_DOMAIN) return out.set_all(std::span(map.domain).first(2 * axes));
  if (name != GL_COEFF) return context.error(GL_INVALID_ENUM, "no such map parameter");
  std::size_t written = 0;
  for (const Vec4& point : control_points(map, kind)) {
    for (int at = 0; at < map_kinds[kind].components; ++at) out.set(written++, point[at]);
  }
}

void map_grid1(Context& context, GLint segments, float u1, float u2) {
  if (segments <= 0) return context.error(GL_INVALID_VALUE, "the grid has no segments");
  context.attributes().eval.grid1_segments = segments;
  context.attributes().eval.grid1_domain = {u1, u2};
}

void map_grid2(Context& context, GLint u_segments, float u1, float u2, GLint v_segments, float v1,
               float v2) {
  if (u_segments <= 0 || v_segments <= 0)
    return context.error(GL_INVALID_VALUE, "the grid has no segments");
  context.attributes().eval.grid2_segments = {u_segments, v_segments};
  context.attributes().eval.grid2_domain = {u1, u2, v1, v2};
}

void eval_coord1(Context& context, const Vec4& coords) {
  evaluate_vertex(context, context.state().maps1, context.attributes().eval.map1_enabled, false,
                  coords[0], 0);
}

void eval_coord2(Context& context, const Vec4& coords) {
  const EvalGroup& eval = context.attributes().eval;
  evaluate_vertex(context, context.state().maps2, eval.map2_enabled, eval.auto_normal, coords[0],
                  coords[1]);
}

void eval_point1(Context& context, GLint i) {
  const EvalGroup& eval = context.attributes().eval;
  eval_coord1(context,
              {grid_place(i, eval.grid1_segments, eval.grid1_domain[0], eval.grid1_domain[1])});
}

void eval_point2(Context& context, GLint i, GLint j) {
  const EvalGroup& eval = context.attributes().eval;
  const auto [u1, u2, v1, v2] = eval.grid2_domain;
  eval_coord2(context, {grid_place(i, eval.grid2_segments[0], u1, u2),
                        grid_place(j, eval.grid2_segments[1], v1, v2)});
}

void eval_mesh1(Context& context, GLenum mode, GLint i1, GLint i2) {
  if (mode != GL_POINT && mode != GL_LINE)
    return context.error(GL_INVALID_ENUM, "no such mesh mode");
  if (!check_mesh(context, i1, i2)) return;
  grid_primitive(context, mode == GL_POINT ? geometry::Mode::points : geometry::Mode::line_strip,
                 i1, i2, [&](GLint i) { eval_point1(context, i); });
}

void eval_mesh2(Context& context, GLenum mode, GLint i1, GLint i2, GLint j1, GLint j2) {
  using geometry::Mode;
  if (!is_one_of(mode, {GL_POINT, GL_LINE, GL_FILL}))
    return context.error(GL_INVALID_ENUM, "no such mesh mode");
  if (!check_mesh(context, i1, i2, j1, j2)) return;
  const Mode row_mode = mode == GL_FILL   ? Mode::quad_strip
                        : mode == GL_LINE ? Mode::line_strip
                                          : Mode::points;
  for (std::int64_t j = j1; j < j2 || (j == j2 && mode != GL_FILL); ++j) {
    grid_primitive(context, row_mode, i1, i2, [&](GLint i) {
      eval_point2(context, i, static_cast<GLint>(j));
      if (mode == GL_FILL) eval_point2(context, i, static_cast<GLint>(j + 1));
    });
  }
  for (std::int64_t i = i1; i <= i2 && mode == GL_LINE; ++i) {
    grid_primitive(context, Mode::line_strip, j1, j2,
                   [&](GLint j) { eval_point2(context, static_cast<GLint>(i), j); });
  }
}

}  // namespace glreel::gl
