#include "core/gl/list_compiler.h"

#include "core/gl/list_runner.h"
#include "format/argument_size.h"
#include "format/functions.h"

namespace glreel::gl {
namespace {

// A mesh ends at the first glEnd past this.
constexpr std::uint32_t mesh_vertices = 1 << 14;

void append_call(DisplayList& list, ListedCall call) {
  list.calls.push_back(std::move(call));
  list.steps.push_back({StepKind::call, static_cast<std::uint32_t>(list.calls.size() - 1)});
}

// With invalid arguments nothing is read, and running the call finds the error.
ListedArgument copy_pointed_data(Context& context, const format::Call& call,
                                 const format::Parameter& parameter, const Pointer& pointer) {
  const PixelStoreGroup& store = context.client().pixel_store;
  format::PixelLayout layout;
  if (parameter.kind == format::Kind::image) {
    layout = pixel_layout(store.unpack, image_argument(call, parameter)).value_or(layout);
  } else {
    layout.size = byte_count(call, parameter).value_or(0);
  }
  if (layout.size == 0 || layout.size > max_buffer_size) return {};
  const bool is_unpacked = parameter.buffer == format::BufferBinding::pixel_unpack;
  const auto bytes = context.read(pointer, layout.start, layout.size,
                                  is_unpacked ? store.unpack_buffer : ObjectRef{});
  if (!bytes) return {};
  return {layout.start, {bytes->begin(), bytes->end()}};
}

struct Stretch {
  std::size_t whole = 0;    // Steps up to the end of the last whole primitive.
  std::size_t scanned = 0;  // No mesh begins before this, unless `whole` is more than 0.
};

Stretch find_whole_primitives(std::span<const Step> steps) {
  Stretch stretch;
  std::optional<bool> are_draw_calls;
  std::uint32_t vertices = 0;
  bool is_open = false, sets_values = false;
  for (const Step& step : steps) {
    if (step.kind == StepKind::begin) {
      if (is_open || vertices >= mesh_vertices) break;
      if (are_draw_calls.value_or(step.is_draw_call) != step.is_draw_call) break;
      // What a draw call sets lasts only for the draw, so no other primitive may share it.
      if (step.is_draw_call && sets_values) break;
      are_draw_calls = step.is_draw_call;
      is_open = true;
    } else if (step.kind == StepKind::vertex) {
      if (!is_open || ++vertices > geometry::max_batch_vertices) break;
    } else if (step.kind == StepKind::end) {
      if (!std::exchange(is_open, false)) break;
      stretch.whole = stretch.scanned + 1;
    } else if (step.kind == StepKind::attribute || step.kind == StepKind::material) {
      if (are_draw_calls.value_or(false) && !is_open) break;
      sets_values = true;
    } else {
      break;
    }
    ++stretch.scanned;
  }
  return stretch;
}

void set_mesh_attribute(Mesh& mesh, int slot, const Vec4& value) {
  if ((mesh.sets >> slot & 1) == 0) {
    mesh.sets |= 1U << slot;
    mesh.inherited[slot] = mesh.batch.size();
    if (mesh.inherited[slot] != 0) mesh.batch.vary(slot, {});
  }
  mesh.batch.set(mesh.last_values, slot, value);
}

Mesh mesh_of(std::span<const Step> steps) {
  Mesh mesh;
  geometry::Run run;
  for (const Step& step : steps) {
    if (step.kind == StepKind::attribute) {
      set_mesh_attribute(mesh, static_cast<int>(step.subject), step.value);
    } else if (step.kind == StepKind::vertex) {
      mesh.batch.add(mesh.last_values, step.value);
    } else if (step.kind == StepKind::material) {
      mesh.materials.push_back({mesh.batch.size(), step});
    } else if (step.kind == StepKind::begin) {
      run = {static_cast<geometry::Mode>(step.subject), mesh.batch.size()};
      mesh.is_draw_call = step.is_draw_call;
    } else if (mesh.batch.runs.size() < 2) {
      // The first run stays by itself: after a glBegin, its vertices join the open primitive.
      mesh.batch.runs.push_back({run.mode, run.first, mesh.batch.size() - run.first});
    } else {
      mesh.batch.close(run);
    }
  }
  for (std::vector<Vec4>& array : mesh.batch.arrays) array.shrink_to_fit();
  return mesh;
}

}  // namespace

void issue(Context& context, const Step& step) {
  if (context.compiles()) context.state().open_list.contents.edit().steps.push_back(step);
  if (executes(context)) run_vertex_step(context, step);
}

void issue_error(Context& context, GLenum code, std::string_view message) {
  if (context.compiles()) {
    context.state().open_list.contents.edit().steps.push_back({StepKind::error, code});
  }
  if (executes(context)) context.error(code, message);
}

void compile_call(Context& context, const format::Call& call) {
  ListedCall listed{call.function};
  for (const format::Parameter& parameter : format::function_info(call.function).parameters()) {
    const format::Value& value = call.arguments[listed.arguments.size()];
    listed.arguments.push_back(parameter.kind == format::Kind::scalar
                                   ? ListedArgument{value.bits}
                                   : copy_pointed_data(context, call, parameter, value));
    if (parameter.buffer == format::BufferBinding::pixel_unpack) {
      listed.unpack = context.client().pixel_store.unpack;
    }
  }
  append_call(context.state().open_list.contents.edit(), std::move(listed));
}

void build_meshes(DisplayList& list) {
  const std::vector<Step> steps = std::exchange(list.steps, {});
  for (std::span<const Step> rest = steps; !rest.empty();) {
    const Stretch stretch = find_whole_primitives(rest);
    const auto taken =
        rest.first(stretch.whole != 0 ? stretch.whole : std::max<std::size_t>(stretch.scanned, 1));
    if (stretch.whole != 0) {
      list.steps.push_back({StepKind::mesh, static_cast<std::uint32_t>(list.meshes.size())});
      list.meshes.push_back(mesh_of(taken));
    } else {
      list.steps.insert(list.steps.end(), taken.begin(), taken.end());
    }
    rest = rest.subspan(taken.size());
  }
}

void define_glyph_list(ShareGroup& shared, const format::GlyphList& glyph) {
  if (glyph.list == 0) return;
  const auto scalar = [](auto value) { return ListedArgument{format::Value::of(value).bits}; };
  append_call(shared.lists[glyph.list].emplace(), {format::Function::glBitmap,
                                                   {scalar(glyph.width),
                                                    scalar(glyph.height),
                                                    scalar(glyph.x_origin),
                                                    scalar(glyph.y_origin),
                                                    scalar(glyph.x_move),
                                                    scalar(glyph.y_move),
                                                    {0, {glyph.bits.begin(), glyph.bits.end()}}},
                                                   format::PixelStore{.alignment = 1}});
}

}  // namespace glreel::gl
