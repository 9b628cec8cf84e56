// The state that glPushAttrib and glPushClientAttrib save, one struct for each attribute group
// (OpenGL 2.1, tables 6.5 to 6.35). A group's `affects` says what a change to it makes dirty.
#pragma once

#include "core/gl/basics.h"
#include "core/gl/foreign.h"
#include "core/gl/image_state.h"
#include "core/gl/objects.h"

namespace glreel::gl {

inline constexpr Vec4 opaque_black{0, 0, 0, 1}, opaque_white{1, 1, 1, 1};

constexpr Vec4 clamp_color(Vec4 color, float least = 0) {
  for (float& channel : color) channel = clamp_to(channel, least, 1.0F);
  return color;
}

constexpr PerSlot<Vec4> initial_vertex() {
  PerSlot<Vec4> values{};
  values.fill({0, 0, 0, 1});
  values[geometry::slot::normal] = {0, 0, 1, 1};
  values[geometry::slot::color] = opaque_white;
  values[geometry::slot::edge_flag] = {1, 0, 0, 1};
  return values;
}

constexpr geometry::WindowVertex initial_raster_position() {
  geometry::WindowVertex vertex;
  vertex.tex_coords.fill({0, 0, 0, 1});
  return vertex;
}

struct CurrentGroup {
  GLREEL_STATE;
  GLREEL_FIELD(PerSlot<Vec4>, vertex) = initial_vertex();  // By geometry::slot.
  GLREEL_FIELD(float, index, GL_CURRENT_INDEX) = 1;
  GLREEL_FIELD(geometry::WindowVertex, raster) = initial_raster_position();
  GLREEL_FIELD(float, raster_index, GL_CURRENT_RASTER_INDEX) = 1;
  GLREEL_FIELD(bool, raster_valid, GL_CURRENT_RASTER_POSITION_VALID) = true;
};

template <typename T>
using PerClipPlane = std::array<T, geometry::max_clip_planes>;

struct TransformGroup {
  static constexpr Dirty affects = dirty::transform | dirty::primitive;
  GLREEL_STATE;
  GLREEL_FIELD(GLenum, matrix_mode, GL_MATRIX_MODE, As::enumerant) = GL_MODELVIEW;
  GLREEL_FIELD(bool, normalize, GL_NORMALIZE, As::enable) = false;
  GLREEL_FIELD(bool, rescale_normal, GL_RESCALE_NORMAL, As::enable) = false;
  GLREEL_FIELD(PerClipPlane<bool>, clip_plane_enabled, GL_CLIP_PLANE0, As::enable) = {};
  GLREEL_FIELD(PerClipPlane<Vec4>, clip_planes) = {};  // In eye coordinates.
};

struct ViewportGroup {
  static constexpr Dirty affects = dirty::primitive;
  GLREEL_STATE;
  GLREEL_FIELD(Four<GLint>, box, GL_VIEWPORT) = {};
  GLREEL_FIELD(Two<double>, depth_range, GL_DEPTH_RANGE, As::normalized) = {0, 1};
};

struct Light {
  GLREEL_STATE;
  GLREEL_FIELD(Vec4, ambient, GL_AMBIENT, As::normalized) = opaque_black;
  GLREEL_FIELD(Vec4, diffuse, GL_DIFFUSE, As::normalized) = opaque_black;
  GLREEL_FIELD(Vec4, specular, GL_SPECULAR, As::normalized) = opaque_black;
  GLREEL_FIELD(Vec4, position, GL_POSITION) = {0, 0, 1, 0};
  GLREEL_FIELD(Vec3, spot_direction, GL_SPOT_DIRECTION) = {0, 0, -1};
  GLREEL_FIELD(float, spot_exponent, GL_SPOT_EXPONENT) = 0;
  GLREEL_FIELD(float, spot_cutoff, GL_SPOT_CUTOFF) = 180;
  GLREEL_FIELD(float, constant_attenuation, GL_CONSTANT_ATTENUATION) = 1;
  GLREEL_FIELD(float, linear_attenuation, GL_LINEAR_ATTENUATION) = 0;
  GLREEL_FIELD(float, quadratic_attenuation, GL_QUADRATIC_ATTENUATION) = 0;
};

template <typename T>
using PerLight = std::array<T, geometry::max_lights>;

inline constexpr Light first_light{.diffuse = opaque_white, .specular = opaque_white};
inline constexpr geometry::Material initial_material{
    {0.2F, 0.2F, 0.2F, 1}, {0.8F, 0.8F, 0.8F, 1}, opaque_black, opaque_black};

struct LightingGroup {
  static constexpr Dirty affects = dirty::lighting | dirty::primitive | dirty::fragment;
  GLREEL_STATE;
  GLREEL_FIELD(bool, enabled, GL_LIGHTING, As::enable) = false;
  GLREEL_FIELD(GLenum, shade_model, GL_SHADE_MODEL, As::enumerant) = GL_SMOOTH;
  GLREEL_FIELD(bool, color_material, GL_COLOR_MATERIAL, As::enable) = false;
  GLREEL_FIELD(GLenum, color_material_face, GL_COLOR_MATERIAL_FACE,
               As::enumerant) = GL_FRONT_AND_BACK;
  GLREEL_FIELD(GLenum, color_material_parameter, GL_COLOR_MATERIAL_PARAMETER,
               As::enumerant) = GL_AMBIENT_AND_DIFFUSE;
  // The parts that follow the current colour catch up in `apply_color_material`.
  GLREEL_FIELD(geometry::Materials, materials) = {initial_material, initial_material};
  GLREEL_FIELD(Two<Vec3>, color_indexes) = {{{0, 1, 1}, {0, 1, 1}}};
  GLREEL_FIELD(Vec4, model_ambient, GL_LIGHT_MODEL_AMBIENT, As::normalized) = {0.2F, 0.2F, 0.2F, 1};
  GLREEL_FIELD(bool, local_viewer, GL_LIGHT_MODEL_LOCAL_VIEWER) = false;
  GLREEL_FIELD(bool, two_side, GL_LIGHT_MODEL_TWO_SIDE) = false;
  GLREEL_FIELD(GLenum, color_control, GL_LIGHT_MODEL_COLOR_CONTROL,
               As::enumerant) = GL_SINGLE_COLOR;
  GLREEL_FIELD(PerLight<bool>, light_enabled, GL_LIGHT0, As::enable) = {};
  GLREEL_FIELD(PerLight<Light>, lights) = {first_light};
};

// Each array is for s, t, r and q.
struct TexGenUnit {
  GLREEL_STATE;
  GLREEL_FIELD(Four<bool>, enabled, GL_TEXTURE_GEN_S, As::enable) = {};
  GLREEL_FIELD(Four<GLenum>, modes, 0, As::enumerant) = {GL_EYE_LINEAR, GL_EYE_LINEAR,
                                                         GL_EYE_LINEAR, GL_EYE_LINEAR};
  GLREEL_FIELD(Four<Vec4>, object_planes) = {{{1, 0, 0, 0}, {0, 1, 0, 0}}};
  GLREEL_FIELD(Four<Vec4>, eye_planes) = {{{1, 0, 0, 0}, {0, 1, 0, 0}}};
};

struct TexGenGroup {
  static constexpr Dirty affects = dirty::tex_coords;
  GLREEL_STATE;
  GLREEL_FIELD(PerUnit<TexGenUnit>, units, 0, As::per_unit) = {};
};

struct FogGroup {
  static constexpr Dirty affects = dirty::fragment | dirty::primitive;
  GLREEL_STATE;
  GLREEL_FIELD(bool, enabled, GL_FOG, As::enable) = false;
  GLREEL_FIELD(GLenum, mode, GL_FOG_MODE, As::enumerant) = GL_EXP;
  GLREEL_FIELD(Vec4, color, GL_FOG_COLOR, As::normalized) = {};
  GLREEL_FIELD(float, index, GL_FOG_INDEX) = 0;
  GLREEL_FIELD(float, density, GL_FOG_DENSITY) = 1;
  GLREEL_FIELD(float, start, GL_FOG_START) = 0;
  GLREEL_FIELD(float, end, GL_FOG_END) = 1;
  GLREEL_FIELD(GLenum, coord_source, GL_FOG_COORD_SRC, As::enumerant) = GL_FRAGMENT_DEPTH;
  GLREEL_FIELD(bool, color_sum, GL_COLOR_SUM, As::enable) = false;
};

struct PointGroup {
  static constexpr Dirty affects = dirty::primitive | dirty::tex_coords;
  GLREEL_STATE;
  GLREEL_FIELD(float, size, GL_POINT_SIZE) = 1;
  GLREEL_FIELD(bool, smooth, GL_POINT_SMOOTH, As::enable) = false;
  GLREEL_FIELD(float, min_size, GL_POINT_SIZE_MIN) = 0;
  GLREEL_FIELD(float, max_size, GL_POINT_SIZE_MAX) = geometry::max_point_size;
  GLREEL_FIELD(float, fade_threshold, GL_POINT_FADE_THRESHOLD_SIZE) = 1;
  GLREEL_FIELD(Vec3, attenuation, GL_POINT_DISTANCE_ATTENUATION) = {1, 0, 0};
  GLREEL_FIELD(bool, sprite, GL_POINT_SPRITE, As::enable) = false;
  GLREEL_FIELD(GLenum, sprite_origin, GL_POINT_SPRITE_COORD_ORIGIN, As::enumerant) = GL_UPPER_LEFT;
  GLREEL_FIELD(PerUnit<bool>, coord_replace) = {};
};

struct LineGroup {
  static constexpr Dirty affects = dirty::primitive;
  GLREEL_STATE;
  GLREEL_FIELD(float, width, GL_LINE_WIDTH) = 1;
  GLREEL_FIELD(bool, smooth, GL_LINE_SMOOTH, As::enable) = false;
  GLREEL_FIELD(bool, stipple, GL_LINE_STIPPLE, As::enable) = false;
  GLREEL_FIELD(GLushort, stipple_pattern, GL_LINE_STIPPLE_PATTERN, As::mask) = 0xFFFF;
  GLREEL_FIELD(GLint, stipple_repeat, GL_LINE_STIPPLE_REPEAT) = 1;
};

struct PolygonGroup {
  static constexpr Dirty affects = dirty::primitive | dirty::fragment;
  GLREEL_STATE;
  GLREEL_FIELD(bool, cull_face, GL_CULL_FACE, As::enable) = false;
  GLREEL_FIELD(GLenum, cull_face_mode, GL_CULL_FACE_MODE, As::enumerant) = GL_BACK;
  GLREEL_FIELD(GLenum, front_face, GL_FRONT_FACE, As::enumerant) = GL_CCW;
  GLREEL_FIELD(bool, smooth, GL_POLYGON_SMOOTH, As::enable) = false;
  GLREEL_FIELD(Two<GLenum>, modes, GL_POLYGON_MODE, As::enumerant) = {GL_FILL, GL_FILL};
  GLREEL_FIELD(float, offset_factor, GL_POLYGON_OFFSET_FACTOR) = 0;
  GLREEL_FIELD(float, offset_units, GL_POLYGON_OFFSET_UNITS) = 0;
  GLREEL_FIELD(bool, offset_point, GL_POLYGON_OFFSET_POINT, As::enable) = false;
  GLREEL_FIELD(bool, offset_line, GL_POLYGON_OFFSET_LINE, As::enable) = false;
  GLREEL_FIELD(bool, offset_fill, GL_POLYGON_OFFSET_FILL, As::enable) = false;
  GLREEL_FIELD(bool, stipple, GL_POLYGON_STIPPLE, As::enable) = false;
};

using StipplePattern = std::array<std::uint32_t, 32>;  // Bit x of row y.

constexpr StipplePattern solid_stipple() {
  StipplePattern rows{};
  rows.fill(0xFFFFFFFF);
  return rows;
}

struct PolygonStippleGroup {
  static constexpr Dirty affects = dirty::fragment;
  GLREEL_STATE;
  GLREEL_FIELD(StipplePattern, rows, 0, As::mask) = solid_stipple();
};

// Every drawable has one sample, so this changes no pixel.
struct MultisampleGroup {
  GLREEL_STATE;
  GLREEL_FIELD(bool, enabled, GL_MULTISAMPLE, As::enable) = true;
  GLREEL_FIELD(bool, alpha_to_coverage, GL_SAMPLE_ALPHA_TO_COVERAGE, As::enable) = false;
  GLREEL_FIELD(bool, alpha_to_one, GL_SAMPLE_ALPHA_TO_ONE, As::enable) = false;
  GLREEL_FIELD(bool, coverage, GL_SAMPLE_COVERAGE, As::enable) = false;
  GLREEL_FIELD(float, coverage_value, GL_SAMPLE_COVERAGE_VALUE) = 1;
  GLREEL_FIELD(bool, coverage_invert, GL_SAMPLE_COVERAGE_INVERT) = false;
};

struct ScissorGroup {
  static constexpr Dirty affects = dirty::fragment;
  GLREEL_STATE;
  GLREEL_FIELD(bool, enabled, GL_SCISSOR_TEST, As::enable) = false;
  GLREEL_FIELD(Four<GLint>, box, GL_SCISSOR_BOX) = {};
};

struct StencilGroup {
  static constexpr Dirty affects = dirty::fragment;
  GLREEL_STATE;
  GLREEL_FIELD(bool, enabled, GL_STENCIL_TEST, As::enable) = false;
  GLREEL_FIELD(GLenum, function, GL_STENCIL_FUNC, As::enumerant) = GL_ALWAYS;
  GLREEL_FIELD(GLint, reference, GL_STENCIL_REF) = 0;
  GLREEL_FIELD(GLuint, value_mask, GL_STENCIL_VALUE_MASK, As::mask) = 0xFFFFFFFF;
  GLREEL_FIELD(GLenum, fail, GL_STENCIL_FAIL, As::enumerant) = GL_KEEP;
  GLREEL_FIELD(GLenum, depth_fail, GL_STENCIL_PASS_DEPTH_FAIL, As::enumerant) = GL_KEEP;
  GLREEL_FIELD(GLenum, depth_pass, GL_STENCIL_PASS_DEPTH_PASS, As::enumerant) = GL_KEEP;
  GLREEL_FIELD(GLuint, write_mask, GL_STENCIL_WRITEMASK, As::mask) = 0xFFFFFFFF;
  GLREEL_FIELD(GLint, clear_value, GL_STENCIL_CLEAR_VALUE) = 0;
};

struct DepthGroup {
  static constexpr Dirty affects = dirty::fragment;
  GLREEL_STATE;
  GLREEL_FIELD(bool, enabled, GL_DEPTH_TEST, As::enable) = false;
  GLREEL_FIELD(GLenum, function, GL_DEPTH_FUNC, As::enumerant) = GL_LESS;
  GLREEL_FIELD(bool, write_mask, GL_DEPTH_WRITEMASK) = true;
  GLREEL_FIELD(double, clear_value, GL_DEPTH_CLEAR_VALUE, As::normalized) = 1;
};

struct ColorGroup {
  static constexpr Dirty affects = dirty::fragment;
  GLREEL_STATE;
  GLREEL_FIELD(bool, alpha_test, GL_ALPHA_TEST, As::enable) = false;
  GLREEL_FIELD(GLenum, alpha_function, GL_ALPHA_TEST_FUNC, As::enumerant) = GL_ALWAYS;
  GLREEL_FIELD(float, alpha_reference, GL_ALPHA_TEST_REF, As::normalized) = 0;
  GLREEL_FIELD(bool, blend, GL_BLEND, As::enable) = false;
  GLREEL_FIELD(GLenum, blend_src_rgb, GL_BLEND_SRC_RGB, As::enumerant) = GL_ONE;
  GLREEL_FIELD(GLenum, blend_dst_rgb, GL_BLEND_DST_RGB, As::enumerant) = GL_ZERO;
  GLREEL_FIELD(GLenum, blend_src_alpha, GL_BLEND_SRC_ALPHA, As::enumerant) = GL_ONE;
  GLREEL_FIELD(GLenum, blend_dst_alpha, GL_BLEND_DST_ALPHA, As::enumerant) = GL_ZERO;
  GLREEL_FIELD(GLenum, blend_equation_rgb, GL_BLEND_EQUATION_RGB, As::enumerant) = GL_FUNC_ADD;
  GLREEL_FIELD(GLenum, blend_equation_alpha, GL_BLEND_EQUATION_ALPHA, As::enumerant) = GL_FUNC_ADD;
  GLREEL_FIELD(Vec4, blend_color, GL_BLEND_COLOR, As::normalized) = {};
  GLREEL_FIELD(bool, dither, GL_DITHER, As::enable) = true;
  GLREEL_FIELD(bool, index_logic_op, GL_INDEX_LOGIC_OP, As::enable) = false;
  GLREEL_FIELD(bool, color_logic_op, GL_COLOR_LOGIC_OP, As::enable) = false;
  GLREEL_FIELD(GLenum, logic_op, GL_LOGIC_OP_MODE, As::enumerant) = GL_COPY;
  GLREEL_FIELD(Four<bool>, write_mask, GL_COLOR_WRITEMASK) = {true, true, true, true};
  GLREEL_FIELD(GLuint, index_write_mask, GL_INDEX_WRITEMASK, As::mask) = 0xFFFFFFFF;
  GLREEL_FIELD(Vec4, clear_value, GL_COLOR_CLEAR_VALUE, As::normalized) = {};
  GLREEL_FIELD(float, index_clear_value, GL_INDEX_CLEAR_VALUE) = 0;
};

struct AccumGroup {
  GLREEL_STATE;
  GLREEL_FIELD(Vec4, clear_value, GL_ACCUM_CLEAR_VALUE, As::normalized) = {};
};

struct HintGroup {
  GLREEL_STATE;
  GLREEL_FIELD(GLenum, perspective_correction, GL_PERSPECTIVE_CORRECTION_HINT,
               As::enumerant) = GL_DONT_CARE;
  GLREEL_FIELD(GLenum, point_smooth, GL_POINT_SMOOTH_HINT, As::enumerant) = GL_DONT_CARE;
  GLREEL_FIELD(GLenum, line_smooth, GL_LINE_SMOOTH_HINT, As::enumerant) = GL_DONT_CARE;
  GLREEL_FIELD(GLenum, polygon_smooth, GL_POLYGON_SMOOTH_HINT, As::enumerant) = GL_DONT_CARE;
  GLREEL_FIELD(GLenum, fog, GL_FOG_HINT, As::enumerant) = GL_DONT_CARE;
  GLREEL_FIELD(GLenum, generate_mipmap, GL_GENERATE_MIPMAP_HINT, As::enumerant) = GL_DONT_CARE;
  GLREEL_FIELD(GLenum, texture_compression, GL_TEXTURE_COMPRESSION_HINT,
               As::enumerant) = GL_DONT_CARE;
};

// In the order of GL_MAP1_COLOR_4 to GL_MAP1_VERTEX_4.
template <typename T>
using PerMap = std::array<T, 9>;

struct EvalGroup {
  GLREEL_STATE;
  GLREEL_FIELD(PerMap<bool>, map1_enabled, GL_MAP1_COLOR_4, As::enable) = {};
  GLREEL_FIELD(PerMap<bool>, map2_enabled, GL_MAP2_COLOR_4, As::enable) = {};
  GLREEL_FIELD(bool, auto_normal, GL_AUTO_NORMAL, As::enable) = false;
  GLREEL_FIELD(Two<float>, grid1_domain, GL_MAP1_GRID_DOMAIN) = {0, 1};
  GLREEL_FIELD(GLint, grid1_segments, GL_MAP1_GRID_SEGMENTS) = 1;
  GLREEL_FIELD(Four<float>, grid2_domain, GL_MAP2_GRID_DOMAIN) = {0, 1, 0, 1};
  GLREEL_FIELD(Two<GLint>, grid2_segments, GL_MAP2_GRID_SEGMENTS) = {1, 1};
};

struct ListGroup {
  GLREEL_STATE;
  GLREEL_FIELD(GLuint, base, GL_LIST_BASE, As::mask) = 0;
};

struct Attributes {
  GLREEL_STATE;
  GLREEL_FIELD(CurrentGroup, current, GL_CURRENT_BIT, As::group);
  GLREEL_FIELD(TransformGroup, transform, GL_TRANSFORM_BIT, As::group);
  GLREEL_FIELD(ViewportGroup, viewport, GL_VIEWPORT_BIT, As::group);
  GLREEL_FIELD(LightingGroup, lighting, GL_LIGHTING_BIT, As::group);
  GLREEL_FIELD(TexGenGroup, tex_gen, GL_TEXTURE_BIT, As::group);
  GLREEL_FIELD(TextureGroup, texture, GL_TEXTURE_BIT, As::group);
  GLREEL_FIELD(FogGroup, fog, GL_FOG_BIT, As::group);
  GLREEL_FIELD(PointGroup, point, GL_POINT_BIT, As::group);
  GLREEL_FIELD(LineGroup, line, GL_LINE_BIT, As::group);
  GLREEL_FIELD(PolygonGroup, polygon, GL_POLYGON_BIT, As::group);
  GLREEL_FIELD(PolygonStippleGroup, polygon_stipple, GL_POLYGON_STIPPLE_BIT, As::group);
  GLREEL_FIELD(MultisampleGroup, multisample, GL_MULTISAMPLE_BIT, As::group);
  GLREEL_FIELD(ScissorGroup, scissor, GL_SCISSOR_BIT, As::group);
  GLREEL_FIELD(StencilGroup, stencil, GL_STENCIL_BUFFER_BIT, As::group);
  GLREEL_FIELD(DepthGroup, depth, GL_DEPTH_BUFFER_BIT, As::group);
  GLREEL_FIELD(ColorGroup, color, GL_COLOR_BUFFER_BIT, As::group);
  GLREEL_FIELD(AccumGroup, accum, GL_ACCUM_BUFFER_BIT, As::group);
  GLREEL_FIELD(PixelModeGroup, pixel_mode, GL_PIXEL_MODE_BIT, As::group);
  GLREEL_FIELD(HintGroup, hint, GL_HINT_BIT, As::group);
  GLREEL_FIELD(EvalGroup, eval, GL_EVAL_BIT, As::group);
  GLREEL_FIELD(ListGroup, list, GL_LIST_BIT, As::group);
};

struct VertexArray {
  GLREEL_STATE;
  GLREEL_FIELD(bool, enabled) = false;
  GLREEL_FIELD(GLint, size) = 4;
  GLREEL_FIELD(GLenum, type, 0, As::enumerant) = GL_FLOAT;
  GLREEL_FIELD(GLsizei, stride) = 0;
  GLREEL_FIELD(std::uint64_t,
               pointer) = 0;  // An offset into the buffer, or an address in the program.
  GLREEL_FIELD(ObjectRef, buffer) = {};
};

constexpr PerSlot<VertexArray> initial_arrays() {
  PerSlot<VertexArray> arrays{};
  arrays[geometry::slot::normal].size = 3;
  arrays[geometry::slot::secondary_color].size = 3;
  arrays[geometry::slot::fog_coord].size = 1;
  arrays[geometry::slot::edge_flag] = {.size = 1, .type = GL_UNSIGNED_BYTE};
  return arrays;
}

struct VertexArrayGroup {
  GLREEL_STATE;
  GLREEL_FIELD(PerSlot<VertexArray>, arrays) = initial_arrays();  // By geometry::slot.
  GLREEL_FIELD(VertexArray, index_array) = {.size = 1};
  GLREEL_FIELD(GLenum, client_active_texture, GL_CLIENT_ACTIVE_TEXTURE,
               As::enumerant) = GL_TEXTURE0;
  GLREEL_FIELD(ObjectRef, array_buffer, GL_ARRAY_BUFFER_BINDING);
  GLREEL_FIELD(ObjectRef, element_buffer, GL_ELEMENT_ARRAY_BUFFER_BINDING);
  GLREEL_FIELD(GLint, lock_first, GL_ARRAY_ELEMENT_LOCK_FIRST_EXT) = 0;
  GLREEL_FIELD(GLsizei, lock_count, GL_ARRAY_ELEMENT_LOCK_COUNT_EXT) = 0;
};

struct ClientAttributes {
  GLREEL_STATE;
  GLREEL_FIELD(VertexArrayGroup, vertex_array, GL_CLIENT_VERTEX_ARRAY_BIT, As::group);
  GLREEL_FIELD(PixelStoreGroup, pixel_store, GL_CLIENT_PIXEL_STORE_BIT, As::group);
};

inline Four<ObjectRef*> buffer_bindings(ClientAttributes& client) {
  return {&client.vertex_array.array_buffer, &client.vertex_array.element_buffer,
          &client.pixel_store.pack_buffer, &client.pixel_store.unpack_buffer};
}

}  // namespace glreel::gl
