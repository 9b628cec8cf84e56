// Turns display lists, and a primitive that is still open, back into calls.
#include <utility>

#include "replay/trim/parts.h"

namespace glreel::replay::trimming {
namespace {

void write_material_step(Script& out, const gl::Step& step) {
  const std::size_t count = step.parameter == GL_SHININESS       ? 1
                            : step.parameter == GL_COLOR_INDEXES ? 3
                                                                 : step.value.size();
  out(glMaterialfv, step.subject, step.parameter, std::span(step.value).first(count));
}

void write_listed_call(Script& out, const gl::ListedCall& listed) {
  format::Call call{listed.function};
  for (std::size_t at = 0; const auto& [bits, data] : listed.arguments) {
    call.arguments[at++] = {bits, data.empty() ? nullptr : data.data(), data.size()};
  }
  const format::PixelStore unpack = listed.unpack.value_or(format::PixelStore{});
  change_unpacking(out, {}, unpack);
  out.write(call);
  change_unpacking(out, unpack, {});
}

// The attributes that differ from the vertex before, and the position. An attribute is left alone
// before its vertex in `from`.
void write_batch_vertex(Script& out, const gl::VertexBatch& batch, std::uint32_t vertex,
                        const gl::PerSlot<std::uint32_t>& from) {
  gl::for_each_slot(batch.varying, [&](int slot) {
    const std::vector<Vec4>& values = batch.arrays[slot];
    if (vertex < from[slot]) return;
    if (vertex == from[slot] || !same_bits(values[vertex], values[vertex - 1]))
      write_vertex_attribute(out, slot, values[vertex]);
  });
  constexpr int position = geometry::slot::position;
  write_vertex_attribute(out, position, batch.arrays[position][vertex]);
}

void write_mesh(Script& out, const gl::Mesh& mesh) {
  const gl::VertexBatch& batch = mesh.batch;
  auto material = mesh.materials.begin();
  const auto write_materials_up_to = [&](std::uint32_t vertex) {
    for (; material != mesh.materials.end() && material->first_vertex <= vertex; ++material)
      write_material_step(out, material->step);
  };
  gl::for_each_slot(mesh.sets & ~batch.varying,
                    [&](int slot) { write_vertex_attribute(out, slot, mesh.last_values[slot]); });
  for (const geometry::Run& run : batch.runs) {
    out(glBegin, static_cast<GLenum>(run.mode));
    for (std::uint32_t vertex = run.first; vertex < run.first + run.count; ++vertex) {
      write_materials_up_to(vertex);
      write_batch_vertex(out, batch, vertex, mesh.inherited);
    }
    out(glEnd);
  }
  write_materials_up_to(batch.size());
  gl::for_each_slot(batch.varying, [&](int slot) {
    const Vec4& last = mesh.last_values[slot];
    if (mesh.inherited[slot] == batch.size() || !same_bits(last, batch.arrays[slot].back()))
      write_vertex_attribute(out, slot, last);
  });
}

bool starts_draw_with_attributes(const gl::DisplayList& list, std::size_t at) {
  const gl::Step& step = list.steps[at];
  if (step.kind == gl::StepKind::mesh) {
    return list.meshes[step.subject].is_draw_call && list.meshes[step.subject].sets != 0;
  }
  return step.is_draw_call && at + 1 < list.steps.size() &&
         list.steps[at + 1].kind == gl::StepKind::attribute;
}

void write_step(Script& out, const gl::DisplayList& list, const gl::Step& step) {
  using gl::StepKind;
  switch (step.kind) {
    case StepKind::attribute:
      return write_vertex_attribute(out, static_cast<int>(step.subject), step.value);
    case StepKind::vertex: return write_vertex_attribute(out, geometry::slot::position, step.value);
    case StepKind::material: return write_material_step(out, step);
    case StepKind::begin: return out(glBegin, step.subject);
    case StepKind::end: return out(glEnd);
    case StepKind::mesh: return write_mesh(out, list.meshes[step.subject]);
    case StepKind::call: return write_listed_call(out, list.calls[step.subject]);
    case StepKind::error: return;  // The call is not kept, and it had no other effect.
  }
}

}  // namespace

void write_list_contents(Script& out, const gl::DisplayList& list) {
  // An array draw comes back as vertices, and must still leave the current values alone.
  bool keeps_current = false;
  for (std::size_t at = 0; at < list.steps.size(); ++at) {
    const gl::Step& step = list.steps[at];
    if (starts_draw_with_attributes(list, at)) {
      out(glPushAttrib, GL_CURRENT_BIT);
      keeps_current = true;
    }
    write_step(out, list, step);
    const bool ends = step.kind == gl::StepKind::end || step.kind == gl::StepKind::mesh;
    if (ends && std::exchange(keeps_current, false)) out(glPopAttrib);
  }
}

void write_list(Script& out, GLuint name, const Shared<gl::DisplayList>& list) {
  out(glNewList, name, GL_COMPILE);
  if (list) write_list_contents(out, *list);
  out(glEndList);
}

void write_open_primitive(Script& out, const gl::ContextState& context) {
  const gl::Immediate& open = context.immediate;
  const gl::Attributes& attributes = context.attributes;
  geometry::Materials materials = attributes.lighting.materials;
  auto change = open.material_changes.begin();
  out(glBegin, static_cast<GLenum>(open.open_run.mode));
  for (std::uint32_t vertex = 0; vertex < open.batch.size(); ++vertex) {
    for (; change != open.material_changes.end() && change->first_vertex <= vertex; ++change)
      change_materials(out, std::exchange(materials, change->materials), change->materials);
    write_batch_vertex(out, open.batch, vertex, {});
  }
  change_materials(out, materials, attributes.lighting.materials);
  gl::for_each_slot(open.batch.varying, [&](int slot) {
    write_vertex_attribute(out, slot, attributes.current.vertex[slot]);
  });
}

}  // namespace glreel::replay::trimming
