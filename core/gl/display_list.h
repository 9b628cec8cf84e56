// What a display list holds. Vertex commands become steps of a few kinds, whatever variant gave
// them, and glEndList turns whole primitives into meshes. Other calls keep their arguments.
#pragma once

#include <vector>

#include "core/gl/image_state.h"
#include "core/gl/vertex_batch.h"
#include "format/call.h"

namespace glreel::gl {

enum class StepKind : std::uint8_t { attribute, vertex, material, begin, end, mesh, call, error };

struct Step {
  GLREEL_STATE;
  GLREEL_FIELD(StepKind, kind) = StepKind::end;
  // The slot, the material's face, the primitive's mode, the mesh's or call's index, or the error.
  GLREEL_FIELD(std::uint32_t, subject) = 0;
  GLREEL_FIELD(GLenum, parameter, 0, As::enumerant) = 0;  // Of a material.
  GLREEL_FIELD(Vec4, value) = {};
  // The begin of a glRect or glDrawArrays, say, which after a glBegin is an error as a whole.
  GLREEL_FIELD(bool, is_draw_call) = false;
};

// A format::Value that owns its data.
struct ListedArgument {
  GLREEL_STATE;
  GLREEL_FIELD(std::uint64_t, bits) = 0;
  GLREEL_FIELD(std::vector<std::byte>, data);
};

struct ListedCall {
  GLREEL_STATE;
  GLREEL_FIELD(format::Function, function) = {};
  GLREEL_FIELD(std::vector<ListedArgument>, arguments);
  GLREEL_FIELD(std::optional<format::PixelStore>, unpack);  // By which its image is laid out.
};

struct MeshMaterial {
  GLREEL_STATE;
  GLREEL_FIELD(std::uint32_t, first_vertex) = 0;
  GLREEL_FIELD(Step, step);
};

// Whole primitives, with the attributes and materials that are set among them.
struct Mesh {
  GLREEL_STATE;
  GLREEL_FIELD(VertexBatch, batch);
  GLREEL_FIELD(bool, is_draw_call) = false;
  GLREEL_FIELD(SlotMask, sets) = 0;
  GLREEL_FIELD(PerSlot<Vec4>, last_values) = {};
  // How many vertices come before the mesh first sets each attribute. They take the current value.
  GLREEL_FIELD(PerSlot<std::uint32_t>, inherited) = {};
  GLREEL_FIELD(std::vector<MeshMaterial>, materials);
};

struct DisplayList {
  GLREEL_STATE;
  GLREEL_FIELD(std::vector<Step>, steps);
  GLREEL_FIELD(std::vector<ListedCall>, calls);
  GLREEL_FIELD(std::vector<Mesh>, meshes);
};

}  // namespace glreel::gl
