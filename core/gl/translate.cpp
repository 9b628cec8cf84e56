#include "core/gl/translate.h"

#include <algorithm>

namespace glreel::gl {
namespace {

// The enumerants are listed in the order of T's values.
template <typename T>
std::optional<T> position_of(GLenum value, std::initializer_list<GLenum> enumerants) {
  const auto* found = std::ranges::find(enumerants, value);
  if (found == enumerants.end()) return std::nullopt;
  return static_cast<T>(found - enumerants.begin());
}

raster::Compare compare_from(GLenum function) {
  return static_cast<raster::Compare>(function - GL_NEVER);
}

geometry::Light light_of(const Light& light) {
  return {light.ambient,
          light.diffuse,
          light.specular,
          light.position,
          light.spot_direction,
          light.spot_exponent,
          light.spot_cutoff,
          {light.constant_attenuation, light.linear_attenuation, light.quadratic_attenuation}};
}

geometry::PointState point_state_of(const PointGroup& point) {
  return {point.size,
          point.min_size,
          point.max_size,
          point.attenuation,
          point.smooth,
          point.sprite,
          point.sprite_origin == GL_LOWER_LEFT};
}

geometry::PolygonState polygon_state_of(const PolygonGroup& polygon) {
  return {.front_is_ccw = polygon.front_face == GL_CCW,
          .cull_front = polygon.cull_face && polygon.cull_face_mode != GL_BACK,
          .cull_back = polygon.cull_face && polygon.cull_face_mode != GL_FRONT,
          .smooth = polygon.smooth,
          .front_mode = static_cast<geometry::PolygonMode>(polygon.modes[0] - GL_POINT),
          .back_mode = static_cast<geometry::PolygonMode>(polygon.modes[1] - GL_POINT),
          .offset = {polygon.offset_point, polygon.offset_line, polygon.offset_fill}};
}

raster::Fog fog_of(const FogGroup& fog) {
  if (!fog.enabled) return {};
  return {*position_of<raster::FogMode>(fog.mode, {GL_NONE, GL_LINEAR, GL_EXP, GL_EXP2}),
          fog.density, fog.start, fog.end, fog.color};
}

raster::Stencil stencil_of(const StencilGroup& stencil, int bits) {
  if (!stencil.enabled) return {};
  const int largest = (1 << std::min(bits, 8)) - 1;
  return {.enabled = true,
          .function = compare_from(stencil.function),
          .reference = static_cast<std::uint8_t>(std::clamp(stencil.reference, 0, largest)),
          .value_mask = static_cast<std::uint8_t>(stencil.value_mask & largest),
          .write_mask = static_cast<std::uint8_t>(stencil.write_mask & largest),
          .fail = *stencil_op_of(stencil.fail),
          .depth_fail = *stencil_op_of(stencil.depth_fail),
          .depth_pass = *stencil_op_of(stencil.depth_pass)};
}

void set_color_operations(const ColorGroup& color, raster::FragmentState& fragment) {
  const auto blend = [&](GLenum equation, GLenum source, GLenum destination) {
    if (!color.blend) return raster::BlendFunction{};
    return raster::BlendFunction{*blend_equation_of(equation), *blend_factor_of(source),
                                 *blend_factor_of(destination)};
  };
  fragment.alpha_function = compare_from(color.alpha_test ? color.alpha_function : GL_ALWAYS);
  fragment.alpha_reference = color.alpha_reference;
  fragment.blend_rgb = blend(color.blend_equation_rgb, color.blend_src_rgb, color.blend_dst_rgb);
  fragment.blend_alpha =
      blend(color.blend_equation_alpha, color.blend_src_alpha, color.blend_dst_alpha);
  fragment.blend_color = color.blend_color;
  fragment.logic_op.reset();
  if (color.color_logic_op) fragment.logic_op = color.logic_op - GL_CLEAR;
  fragment.color_mask = color_mask_of(color);
}

}  // namespace

geometry::Transform transform_of(const ContextState& state) {
  using geometry::NormalScaling;
  const TransformGroup& group = state.attributes.transform;
  return {state.matrices.modelview.back(), state.matrices.projection.back(),
          group.normalize        ? NormalScaling::normalize
          : group.rescale_normal ? NormalScaling::rescale
                                 : NormalScaling::none};
}

Two<geometry::ColorMaterial> color_material_of(const LightingGroup& group) {
  if (!group.color_material) return {};
  const GLenum part = group.color_material_parameter;
  const bool both = part == GL_AMBIENT_AND_DIFFUSE;
  const geometry::ColorMaterial parts{both || part == GL_AMBIENT, both || part == GL_DIFFUSE,
                                      part == GL_SPECULAR, part == GL_EMISSION};
  return {group.color_material_face != GL_BACK ? parts : geometry::ColorMaterial{},
          group.color_material_face != GL_FRONT ? parts : geometry::ColorMaterial{}};
}

geometry::Lighting lighting_of(const LightingGroup& group) {
  geometry::Lighting lighting;
  if (!group.enabled) return lighting;
  lighting.enabled = true;
  for (int index = 0; index < geometry::max_lights; ++index) {
    if (!group.light_enabled[index]) continue;
    lighting.lights[lighting.light_count++] = light_of(group.lights[index]);
  }
  lighting.materials = group.materials;
  lighting.color_material = color_material_of(group);
  lighting.model_ambient = group.model_ambient;
  lighting.local_viewer = group.local_viewer;
  lighting.two_sided = group.two_side;
  lighting.separate_specular = group.color_control == GL_SEPARATE_SPECULAR_COLOR;
  return lighting;
}

geometry::TexCoordUnit tex_coord_unit_of(const ContextState& state, int unit) {
  const TexGenUnit& tex_gen = state.attributes.tex_gen.units[unit];
  geometry::TexCoordUnit result{.matrix = state.matrices.texture[unit].stack.back(),
                                .coord_replace = state.attributes.point.coord_replace[unit]};
  for (int coord = 0; coord < 4; ++coord) {
    if (!tex_gen.enabled[coord]) continue;
    const GLenum mode = tex_gen.modes[coord];
    result.modes[coord] =
        *position_of<geometry::TexGen>(mode, {GL_NONE, GL_OBJECT_LINEAR, GL_EYE_LINEAR,
                                              GL_SPHERE_MAP, GL_REFLECTION_MAP, GL_NORMAL_MAP});
    result.planes[coord] =
        (mode == GL_OBJECT_LINEAR ? tex_gen.object_planes : tex_gen.eye_planes)[coord];
  }
  return result;
}

geometry::PrimitiveState primitive_state_of(const Attributes& attributes) {
  const auto& [box, depth_range] = attributes.viewport;
  const LineGroup& line = attributes.line;
  geometry::PrimitiveState state{
      .viewport = {box[0], box[1], box[2], box[3], static_cast<float>(depth_range[0]),
                   static_cast<float>(depth_range[1])},
      .flat_shading = attributes.lighting.shade_model == GL_FLAT,
      .fog_from_coordinate = attributes.fog.coord_source == GL_FOG_COORD,
      .point = point_state_of(attributes.point),
      .line = {line.width, line.smooth, line.stipple ? line.stipple_pattern : GLushort{0xFFFF},
               line.stipple_repeat},
      .polygon = polygon_state_of(attributes.polygon)};
  for (int index = 0; index < geometry::max_clip_planes; ++index) {
    if (!attributes.transform.clip_plane_enabled[index]) continue;
    state.clip_planes[state.clip_plane_count++] = attributes.transform.clip_planes[index];
  }
  return state;
}

raster::Rect scissor_of(const ScissorGroup& group) {
  if (!group.enabled) return raster::everywhere;
  const auto edge = [](std::int64_t start, std::int64_t length) {
    return static_cast<int>(std::clamp<std::int64_t>(start + length, 0, raster::max_image_size));
  };
  const auto [x, y, width, height] = group.box;
  return {edge(x, 0), edge(y, 0), edge(x, width), edge(y, height)};
}

raster::Texel color_mask_of(const ColorGroup& group) {
  raster::Texel mask = 0;
  for (int channel = 0; channel < 4; ++channel) {
    if (group.write_mask[channel]) mask |= 0xFFU << 8 * channel;
  }
  return mask;
}

void set_fragment_operations(const Attributes& attributes, int stencil_bits,
                             raster::FragmentState& fragment) {
  const LightingGroup& lighting = attributes.lighting;
  const DepthGroup& depth = attributes.depth;
  // Lighting with a single colour leaves a secondary colour of zero, which there is no use adding.
  fragment.color_sum = lighting.enabled ? lighting.color_control == GL_SEPARATE_SPECULAR_COLOR
                                        : attributes.fog.color_sum;
  fragment.fog = fog_of(attributes.fog);
  fragment.scissor = scissor_of(attributes.scissor);
  fragment.stencil = stencil_of(attributes.stencil, stencil_bits);
  fragment.depth_function = compare_from(depth.enabled ? depth.function : GL_ALWAYS);
  fragment.depth_write = depth.enabled && depth.write_mask;
  set_color_operations(attributes.color, fragment);
  fragment.polygon_stipple.reset();
  if (attributes.polygon.stipple) fragment.polygon_stipple = attributes.polygon_stipple.rows;
  fragment.offset_factor = attributes.polygon.offset_factor;
  fragment.offset_units = attributes.polygon.offset_units;
}

std::optional<raster::BlendFactor> blend_factor_of(GLenum factor) {
  return position_of<raster::BlendFactor>(
      factor, {GL_ZERO, GL_ONE, GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_SRC_ALPHA,
               GL_ONE_MINUS_SRC_ALPHA, GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR, GL_DST_ALPHA,
               GL_ONE_MINUS_DST_ALPHA, GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_COLOR,
               GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA, GL_SRC_ALPHA_SATURATE});
}

std::optional<raster::BlendEquation> blend_equation_of(GLenum equation) {
  return position_of<raster::BlendEquation>(
      equation, {GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX});
}

std::optional<raster::StencilOp> stencil_op_of(GLenum operation) {
  return position_of<raster::StencilOp>(operation, {GL_KEEP, GL_ZERO, GL_REPLACE, GL_INCR, GL_DECR,
                                                    GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP});
}

}  // namespace glreel::gl
