// Rebuilds the attribute groups. Most of it follows from the state's description: every switch,
// and every field of a group whose call takes the field's enumerant. A table has the calls whose
// arguments are whole fields, and the rest is spelled out.
#include "core/gl/query.h"
#include "replay/trim/parts.h"

namespace glreel::replay::trimming {
namespace {

using gl::Attributes;
using Numbers = std::vector<double>;

const void* element_of(const Type& array, const void* value, std::size_t index) {
  return static_cast<const std::byte*>(value) + index * array.element->size;
}

bool field_differs(const Field& field, const void* have, const void* want) {
  return std::memcmp(field.in(have), field.in(want), field.type->size) != 0;
}

// Of a scalar, or an array of them.
Numbers numbers_in(const Type& type, const void* value) {
  if (type.is_scalar()) return {gl::number_in(type, value)};
  Numbers numbers;
  for (std::size_t at = 0; at < type.count(value); ++at) {
    numbers.push_back(gl::number_in(*type.element, element_of(type, value, at)));
  }
  return numbers;
}

// Fields that a texture unit has for itself are left out.
void change_switches(Script& out, const Type& record, const void* have, const void* want) {
  for (const Field& field : record.fields) {
    if (field.meaning != As::enable) {
      change_switches(out, *field.type, field.in(have), field.in(want));
      continue;
    }
    const Numbers was = numbers_in(*field.type, field.in(have));
    const Numbers is = numbers_in(*field.type, field.in(want));
    for (std::size_t at = 0; at < is.size(); ++at) {
      if (was[at] != is[at]) out(is[at] != 0 ? glEnable : glDisable, field.enumerant + at);
    }
  }
}

template <typename Record>
void change_switches(Script& out, const Record& have, const Record& want) {
  change_switches(out, type_of<Record>(), &have, &want);
}

// Its arguments are the numbers of the fields that these enumerants query.
struct FieldSetter {
  format::Function function;
  std::array<GLenum, 4> fields;
};

constexpr FieldSetter field_setters[] = {
    {glIndexf, {GL_CURRENT_INDEX}},
    {glMatrixMode, {GL_MATRIX_MODE}},
    {glViewport, {GL_VIEWPORT}},
    {glDepthRange, {GL_DEPTH_RANGE}},
    {glShadeModel, {GL_SHADE_MODEL}},
    {glColorMaterial, {GL_COLOR_MATERIAL_FACE, GL_COLOR_MATERIAL_PARAMETER}},
    {glPointSize, {GL_POINT_SIZE}},
    {glLineWidth, {GL_LINE_WIDTH}},
    {glLineStipple, {GL_LINE_STIPPLE_REPEAT, GL_LINE_STIPPLE_PATTERN}},
    {glCullFace, {GL_CULL_FACE_MODE}},
    {glFrontFace, {GL_FRONT_FACE}},
    {glPolygonOffset, {GL_POLYGON_OFFSET_FACTOR, GL_POLYGON_OFFSET_UNITS}},
    {glSampleCoverage, {GL_SAMPLE_COVERAGE_VALUE, GL_SAMPLE_COVERAGE_INVERT}},
    {glScissor, {GL_SCISSOR_BOX}},
    {glStencilFunc, {GL_STENCIL_FUNC, GL_STENCIL_REF, GL_STENCIL_VALUE_MASK}},
    {glStencilOp, {GL_STENCIL_FAIL, GL_STENCIL_PASS_DEPTH_FAIL, GL_STENCIL_PASS_DEPTH_PASS}},
    {glStencilMask, {GL_STENCIL_WRITEMASK}},
    {glClearStencil, {GL_STENCIL_CLEAR_VALUE}},
    {glDepthFunc, {GL_DEPTH_FUNC}},
    {glDepthMask, {GL_DEPTH_WRITEMASK}},
    {glClearDepth, {GL_DEPTH_CLEAR_VALUE}},
    {glAlphaFunc, {GL_ALPHA_TEST_FUNC, GL_ALPHA_TEST_REF}},
    {glBlendFuncSeparate,
     {GL_BLEND_SRC_RGB, GL_BLEND_DST_RGB, GL_BLEND_SRC_ALPHA, GL_BLEND_DST_ALPHA}},
    {glBlendEquationSeparate, {GL_BLEND_EQUATION_RGB, GL_BLEND_EQUATION_ALPHA}},
    {glBlendColor, {GL_BLEND_COLOR}},
    {glLogicOp, {GL_LOGIC_OP_MODE}},
    {glColorMask, {GL_COLOR_WRITEMASK}},
    {glIndexMask, {GL_INDEX_WRITEMASK}},
    {glClearColor, {GL_COLOR_CLEAR_VALUE}},
    {glClearIndex, {GL_INDEX_CLEAR_VALUE}},
    {glClearAccum, {GL_ACCUM_CLEAR_VALUE}},
    {glPixelZoom, {GL_ZOOM_X, GL_ZOOM_Y}},
    {glMapGrid1f, {GL_MAP1_GRID_SEGMENTS, GL_MAP1_GRID_DOMAIN}},
    {glListBase, {GL_LIST_BASE}},
};

bool has_own_setter(GLenum name) {
  return std::ranges::any_of(field_setters, [name](const FieldSetter& setter) {
    return std::ranges::count(setter.fields, name) != 0;
  });
}

void change_by_setter(Script& out, const FieldSetter& setter, const Attributes& have,
                      const Attributes& want) {
  std::vector<Argument> arguments;
  bool differs = false;
  for (const GLenum name : setter.fields) {
    for (const Field& group : type_of<Attributes>().fields) {
      const Field* field = gl::find_field(*group.type, name);
      if (field == nullptr) continue;
      differs |= field_differs(*field, group.in(&have), group.in(&want));
      const Numbers numbers = numbers_in(*field->type, field->in(group.in(&want)));
      arguments.insert(arguments.end(), numbers.begin(), numbers.end());
    }
  }
  if (differs) out.call(setter.function, arguments);
}

// Calls that take a field's enumerant and then its value, as glFogi, glFogf and glFogfv do.
struct NamedSetters {
  format::Function integer = unknown, real = unknown, vector = unknown;
  GLenum subject = 0;  // What comes before the enumerant, if anything.
};

void write_named(Script& out, const NamedSetters& setters, const Field& field, const void* record) {
  const Numbers numbers = numbers_in(*field.type, field.in(record));
  std::vector<Argument> arguments;
  if (setters.subject != 0) arguments.emplace_back(setters.subject);
  arguments.emplace_back(field.enumerant);
  if (field.type->is_scalar()) {
    arguments.emplace_back(numbers[0]);
    return out.call(field.type->shape == Shape::real ? setters.real : setters.integer, arguments);
  }
  const std::vector<float> reals(numbers.begin(), numbers.end());
  arguments.emplace_back(reals);
  out.call(setters.vector, arguments);
}

template <typename Record>
void change_named(Script& out, const NamedSetters& setters, const Record& have,
                  const Record& want) {
  for (const Field& field : type_of<Record>().fields) {
    const bool is_named =
        field.enumerant != 0 && field.meaning != As::enable && !has_own_setter(field.enumerant);
    if (is_named && field_differs(field, &have, &want)) write_named(out, setters, field, &want);
  }
}

constexpr std::array<GLenum, 2> both_faces{GL_FRONT, GL_BACK};

void change_lighting(Script& out, const gl::LightingGroup& have, const gl::LightingGroup& want) {
  change_named(out, {glLightModeli, glLightModelf, glLightModelfv}, have, want);
  for (GLenum at = 0; at < want.lights.size(); ++at) {
    change_named(out, {glLighti, glLightf, glLightfv, GL_LIGHT0 + at}, have.lights[at],
                 want.lights[at]);
  }
  change_materials(out, have.materials, want.materials);
  for (std::size_t side = 0; side < both_faces.size(); ++side) {
    if (same_bits(have.color_indexes[side], want.color_indexes[side])) continue;
    out(glMaterialfv, both_faces[side], GL_COLOR_INDEXES, want.color_indexes[side]);
  }
}

void change_clip_planes(Script& out, const gl::TransformGroup& have,
                        const gl::TransformGroup& want) {
  for (std::size_t at = 0; at < want.clip_planes.size(); ++at) {
    const Vec4& plane = want.clip_planes[at];
    if (same_bits(have.clip_planes[at], plane)) continue;
    out(glClipPlane, GL_CLIP_PLANE0 + at, Numbers(plane.begin(), plane.end()));
  }
}

void change_polygons(Script& out, const Attributes& have, const Attributes& want) {
  for (std::size_t side = 0; side < both_faces.size(); ++side) {
    const GLenum mode = want.polygon.modes[side];
    if (have.polygon.modes[side] != mode) out(glPolygonMode, both_faces[side], mode);
  }
  const gl::StipplePattern& rows = want.polygon_stipple.rows;
  if (have.polygon_stipple.rows == rows) return;
  std::array<std::uint8_t, sizeof rows> bytes{};
  for (std::size_t bit = 0; bit < 8 * bytes.size(); ++bit) {
    bytes[bit / 8] |= (rows[bit / 32] >> bit % 32 & 1) << (7 - bit % 8);
  }
  out(glPolygonStipple, bytes);
}

void change_second_grid(Script& out, const gl::EvalGroup& have, const gl::EvalGroup& want) {
  if (have.grid2_segments == want.grid2_segments && same_bits(have.grid2_domain, want.grid2_domain))
    return;
  const auto [u1, u2, v1, v2] = want.grid2_domain;
  out(glMapGrid2f, want.grid2_segments[0], u1, u2, want.grid2_segments[1], v1, v2);
}

// The enumerants of one half of GL_COMBINE.
struct CombineNames {
  GLenum function, first_source, first_operand, scale;
};

void change_combine(Script& out, const CombineNames& names, const texture::Combine& have,
                    const texture::Combine& want) {
  const auto change = [&](GLenum name, GLenum was, GLenum is) {
    if (was != is) out(glTexEnvi, GL_TEXTURE_ENV, name, is);
  };
  change(names.function, have.function, want.function);
  for (GLenum at = 0; at < want.sources.size(); ++at) {
    change(names.first_source + at, have.sources[at], want.sources[at]);
    change(names.first_operand + at, have.operands[at], want.operands[at]);
  }
  if (have.scale != want.scale) out(glTexEnvf, GL_TEXTURE_ENV, names.scale, want.scale);
}

void change_environment(Script& out, const texture::Environment& have,
                        const texture::Environment& want) {
  if (have.mode != want.mode) out(glTexEnvi, GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, want.mode);
  if (!same_bits(have.color, want.color))
    out(glTexEnvfv, GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, want.color);
  if (!same_bits(have.lod_bias, want.lod_bias))
    out(glTexEnvf, GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, want.lod_bias);
  change_combine(out, {GL_COMBINE_RGB, GL_SRC0_RGB, GL_OPERAND0_RGB, GL_RGB_SCALE}, have.rgb,
                 want.rgb);
  change_combine(out, {GL_COMBINE_ALPHA, GL_SRC0_ALPHA, GL_OPERAND0_ALPHA, GL_ALPHA_SCALE},
                 have.alpha, want.alpha);
}

void change_tex_gen(Script& out, const gl::TexGenUnit& have, const gl::TexGenUnit& want) {
  change_switches(out, have, want);
  for (GLenum at = 0; at < want.modes.size(); ++at) {
    if (have.modes[at] != want.modes[at])
      out(glTexGeni, GL_S + at, GL_TEXTURE_GEN_MODE, want.modes[at]);
    if (!same_bits(have.object_planes[at], want.object_planes[at]))
      out(glTexGenfv, GL_S + at, GL_OBJECT_PLANE, want.object_planes[at]);
    if (!same_bits(have.eye_planes[at], want.eye_planes[at]))
      out(glTexGenfv, GL_S + at, GL_EYE_PLANE, want.eye_planes[at]);
  }
}

void change_unit(Script& out, int unit, const Attributes& have, const Attributes& want) {
  const gl::TextureUnit &was = have.texture.units[unit], &is = want.texture.units[unit];
  out.select_unit(GL_TEXTURE0 + unit);
  change_switches(out, was, is);
  for (const gl::TextureKind kind : gl::kinds_by_precedence) {
    if (was.bound(kind) != is.bound(kind))
      out(glBindTexture, texture::facts(kind).target, out.name_of(is.bound(kind)));
  }
  change_environment(out, was.environment, is.environment);
  change_tex_gen(out, have.tex_gen.units[unit], want.tex_gen.units[unit]);
  const bool replaces = want.point.coord_replace[unit];
  if (have.point.coord_replace[unit] != replaces)
    out(glTexEnvi, GL_POINT_SPRITE, GL_COORD_REPLACE, replaces);
}

// Colour material must be off. All but the raster position.
void change_groups(Script& out, const Attributes& have, const Attributes& want) {
  for (int unit = 0; unit < gl::texture_units; ++unit) change_unit(out, unit, have, want);
  out.select_unit(want.texture.active_texture);
  change_vertex(out, have.current.vertex, want.current.vertex);
  for (const FieldSetter& setter : field_setters) change_by_setter(out, setter, have, want);
  change_lighting(out, have.lighting, want.lighting);
  change_named(out, {glFogi, glFogf, glFogfv}, have.fog, want.fog);
  change_named(out, {glPointParameteri, glPointParameterf, glPointParameterfv}, have.point,
               want.point);
  change_named(out, {glPixelTransferi, glPixelTransferf}, have.pixel_mode.transfer,
               want.pixel_mode.transfer);
  change_named(out, {glHint}, have.hint, want.hint);
  change_clip_planes(out, have.transform, want.transform);
  change_polygons(out, have, want);
  change_second_grid(out, have.eval, want.eval);
  change_switches(out, have, want);
}

// glWindowPos takes the other raster values from the current ones.
void change_raster_position(Script& out, Attributes& have, const gl::CurrentGroup& want) {
  const geometry::WindowVertex& raster = want.raster;
  if (!same_bits(have.current.raster, raster) ||
      (want.raster_valid && !have.current.raster_valid)) {
    Attributes source = have;
    gl::PerSlot<Vec4>& vertex = source.current.vertex;
    vertex[geometry::slot::color] = raster.color;
    vertex[geometry::slot::secondary_color] = raster.secondary_color;
    vertex[geometry::slot::fog_coord][0] = raster.fog_distance;
    std::ranges::copy(raster.tex_coords, &vertex[geometry::slot::tex_coord0]);
    source.viewport.depth_range = {0, 1};
    source.fog.coord_source = raster.fog_distance != 0 ? GL_FOG_COORD : GL_FRAGMENT_DEPTH;
    change_groups(out, have, source);
    out(glWindowPos3f, raster.position[0], raster.position[1], raster.position[2]);
    have = source;
    have.current.raster_valid = true;
  }
  constexpr float outside_the_view = 2;
  if (have.current.raster_valid && !want.raster_valid) out(glRasterPos2f, outside_the_view, 0);
}

}  // namespace

void change_attributes(Script& out, Attributes have, const Attributes& want) {
  if (std::exchange(have.lighting.color_material, false)) out(glDisable, GL_COLOR_MATERIAL);
  change_raster_position(out, have, want.current);
  change_groups(out, have, want);
}

void write_vertex_attribute(Script& out, int slot, const Vec4& value) {
  namespace slots = geometry::slot;
  const auto [x, y, z, w] = value;
  const bool has_three = w == 1, has_two = has_three && same_bits(z, 0.0F);
  switch (slot) {
    case slots::position: return has_three ? out(glVertex3f, x, y, z) : out(glVertex4f, x, y, z, w);
    case slots::normal: return out(glNormal3f, x, y, z);
    case slots::color: return out(glColor4f, x, y, z, w);
    case slots::secondary_color: return out(glSecondaryColor3f, x, y, z);
    case slots::fog_coord: return out(glFogCoordf, x);
    case slots::edge_flag: return out(glEdgeFlag, x != 0);
    case slots::tex_coord0:
      return has_two ? out(glTexCoord2f, x, y) : out(glTexCoord4f, x, y, z, w);
    default: return out(glMultiTexCoord4f, GL_TEXTURE0 + slot - slots::tex_coord0, x, y, z, w);
  }
}

void change_vertex(Script& out, const gl::PerSlot<Vec4>& have, const gl::PerSlot<Vec4>& want) {
  for (int slot = geometry::slot::position + 1; slot < geometry::slot::count; ++slot) {
    if (!same_bits(have[slot], want[slot])) write_vertex_attribute(out, slot, want[slot]);
  }
}

void change_materials(Script& out, const geometry::Materials& have,
                      const geometry::Materials& want) {
  for (std::size_t side = 0; side < both_faces.size(); ++side) {
    change_named(out, {glMateriali, glMaterialf, glMaterialfv, both_faces[side]}, have[side],
                 want[side]);
  }
}

void change_texture_parameters(Script& out, GLenum target, const texture::Parameters& have,
                               const texture::Parameters& want) {
  change_named(out, {glTexParameteri, glTexParameterf, glTexParameterfv, target}, have, want);
}

}  // namespace glreel::replay::trimming
