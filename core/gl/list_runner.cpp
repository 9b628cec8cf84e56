#include "core/gl/list_runner.h"

#include <algorithm>

#include "core/gl/dispatch.h"
#include "core/gl/immediate.h"
#include "core/gl/material.h"

namespace glreel::gl {

// While it lives, the context knows that this list is running.
class ListScope {
 public:
  ListScope(Context& context, GLuint name) : context_(context), outer_(context.cause_) {
    if (context.list_progress_.depth++ == 0) context.list_progress_.steps = 0;
    context.cause_.list = name;
  }
  ~ListScope() {
    --context_.list_progress_.depth;
    context_.cause_ = outer_;
  }
  ListScope(const ListScope&) = delete;
  ListScope& operator=(const ListScope&) = delete;

  [[nodiscard]] bool is_too_deep() const {
    return context_.list_progress_.depth > max_list_nesting;
  }

  // False once there have been too many.
  bool begin_step(const ListedCall* call) {
    context_.cause_.function = call != nullptr ? call->function : outer_.function;
    const std::uint64_t steps = ++context_.list_progress_.steps;
    if (steps == max_list_steps) context_.error(GL_OUT_OF_MEMORY, "the display lists run too long");
    return steps < max_list_steps;
  }

 private:
  Context& context_;
  Cause outer_;
};

namespace {

// A mesh of no more than this joins the waiting primitives, which costs less than a draw.
constexpr std::uint32_t small_mesh_vertices = 8;
constexpr std::size_t max_listed_arguments = 11;  // Of glTexSubImage3D.

// While it lives, images are read as they were laid out when the list was compiled.
class UnpackScope {
 public:
  UnpackScope(PixelStoreGroup& store, const format::PixelStore& unpack)
      : store_(store), saved_(store) {
    store.unpack = unpack;
    store.unpack_buffer = {};
  }
  ~UnpackScope() { store_ = saved_; }
  UnpackScope(const UnpackScope&) = delete;
  UnpackScope& operator=(const UnpackScope&) = delete;

 private:
  PixelStoreGroup& store_;
  PixelStoreGroup saved_;
};

void run_listed_call(Context& context, const ListedCall& call) {
  std::array<format::Value, max_listed_arguments> arguments;
  for (std::size_t index = 0; index < call.arguments.size(); ++index) {
    const auto& [bits, data] = call.arguments[index];
    arguments.at(index) = {bits, data.empty() ? nullptr : data.data(), data.size()};
  }
  std::optional<UnpackScope> unpack;
  if (call.unpack) unpack.emplace(context.client().pixel_store, *call.unpack);
  dispatch(context, dispatch_entry(call.function), arguments.data());
}

void set_last_values(Context& context, const Mesh& mesh) {
  for_each_slot(mesh.sets, [&](int slot) { set_current(context, slot, mesh.last_values[slot]); });
}

// Gives the mesh's commands one by one, as the program gave them.
void spell_out(Context& context, const Mesh& mesh) {
  const VertexBatch& batch = mesh.batch;
  auto material = mesh.materials.begin();
  const auto change_materials_up_to = [&](std::uint32_t vertex) {
    for (; material != mesh.materials.end() && material->first_vertex <= vertex; ++material) {
      change_material(context, material->step);
    }
  };
  for_each_slot(mesh.sets & ~batch.varying,
                [&](int slot) { set_current(context, slot, mesh.last_values[slot]); });
  for (const geometry::Run& run : batch.runs) {
    begin_primitive(context, run.mode);
    for (std::uint32_t vertex = run.first; vertex < run.first + run.count; ++vertex) {
      change_materials_up_to(vertex);
      for_each_slot(batch.varying, [&](int slot) {
        if (vertex >= mesh.inherited[slot]) set_current(context, slot, batch.arrays[slot][vertex]);
      });
      add_vertex(context, batch.arrays[geometry::slot::position][vertex]);
    }
    end_primitive(context);
  }

  change_materials_up_to(batch.size());
  set_last_values(context, mesh);
}

void draw_mesh(Context& context, const Mesh& mesh) {
  draw_waiting(context);
  Scratch& scratch = context.scratch();
  const PerSlot<Vec4>& current = context.attributes().current.vertex;
  geometry::Batch batch = mesh.batch.view(current);
  for_each_slot(mesh.batch.varying, [&](int slot) {
    if (mesh.inherited[slot] == 0) return;
    std::vector<Vec4>& array = scratch.arrays[slot] = mesh.batch.arrays[slot];
    std::fill_n(array.begin(), mesh.inherited[slot], current[slot]);
    batch.attributes[slot] = attribute_of(slot, array.data(), true);
  });
  set_last_values(context, mesh);

  scratch.material_changes.clear();
  for (const MeshMaterial& material : mesh.materials) {
    set_material(context, material.step, material.first_vertex, scratch.material_changes);
  }
  batch.material_changes = changes_before(scratch.material_changes, batch.vertex_count);
  if (context.check_draw_framebuffer()) context.draw(batch);
}

void run_mesh(Context& context, const Mesh& mesh) {
  if (mesh.is_draw_call && !check_outside_begin(context)) return;
  const CurrentValuesKept kept(context, mesh.is_draw_call ? mesh.sets : 0);
  if (context.state().immediate.inside_begin || mesh.batch.size() <= small_mesh_vertices) {
    return spell_out(context, mesh);
  }
  draw_mesh(context, mesh);
}

}  // namespace

void run_vertex_step(Context& context, const Step& step) {
  switch (step.kind) {
    case StepKind::attribute:
      return set_current(context, static_cast<int>(step.subject), step.value);
    case StepKind::vertex: return add_vertex(context, step.value);
    case StepKind::material: return change_material(context, step);
    case StepKind::begin:
      return begin_primitive(context, static_cast<geometry::Mode>(step.subject));
    case StepKind::end: return end_primitive(context);
    default: return context.error(step.subject, "the display list holds an invalid vertex command");
  }
}

void run_list(Context& context, GLuint name) {
  // No call that changes the lists can be in one, so this stays valid.
  const auto found = context.shared().lists.find(name);
  if (found == context.shared().lists.end() || !found->second) return;
  const DisplayList& list = *found->second;
  ListScope scope(context, name);
  if (scope.is_too_deep()) return;
  for (const Step& step : list.steps) {
    const ListedCall* call = step.kind == StepKind::call ? &list.calls[step.subject] : nullptr;
    if (!scope.begin_step(call)) return;
    if (call != nullptr) {
      run_listed_call(context, *call);
    } else if (step.kind == StepKind::mesh) {
      run_mesh(context, list.meshes[step.subject]);
    } else {
      run_vertex_step(context, step);
    }
  }
}

}  // namespace glreel::gl
