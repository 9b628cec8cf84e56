#include "format/apitrace/client_state.h"

#include <algorithm>
#include <utility>

#include "format/argument_size.h"
#include "format/bytes.h"
#include "format/functions.h"

namespace glreel::format::apitrace {
namespace {

constexpr std::size_t max_client_stack_depth = 16;
constexpr GLuint max_array_index = 64;

struct ArrayKind {
  std::string_view function_prefix;
  GLenum kind;
  GLint size;  // If the function has no such parameter.
};
constexpr ArrayKind array_kinds[] = {{"glVertexPointer", GL_VERTEX_ARRAY, 0},
                                     {"glColorPointer", GL_COLOR_ARRAY, 0},
                                     {"glTexCoordPointer", GL_TEXTURE_COORD_ARRAY, 0},
                                     {"glNormalPointer", GL_NORMAL_ARRAY, 3},
                                     {"glSecondaryColorPointer", GL_SECONDARY_COLOR_ARRAY, 0},
                                     {"glFogCoordPointer", GL_FOG_COORD_ARRAY, 1},
                                     {"glIndexPointer", GL_INDEX_ARRAY, 1},
                                     {"glEdgeFlagPointer", GL_EDGE_FLAG_ARRAY, 1},
                                     {"glVertexAttrib", generic_array, 0}};

const ArrayKind* array_kind_of(const FunctionInfo& info) {
  const auto* found = std::ranges::find_if(array_kinds, [&](const ArrayKind& row) {
    return info.name.starts_with(row.function_prefix);
  });
  return found != std::end(array_kinds) ? found : nullptr;
}

void enable_array(ContextState& context, ArrayName name, bool is_enabled) {
  if (std::ranges::count(array_kinds, name.kind, &ArrayKind::kind) == 0) return;
  if (name.kind == GL_TEXTURE_COORD_ARRAY) name.index = context.client_unit;
  if (name.index < max_array_index) context.vertex.arrays[name].is_enabled = is_enabled;
}

void set_array(ContextState& context, const Call& call) {
  const FunctionInfo& info = function_info(call);
  const ArrayKind* kind = array_kind_of(info);
  const ArrayName name = array_set_by(call, context);
  const std::size_t last = info.parameter_count - 1;
  if (kind == nullptr || name.index >= max_array_index || last > VertexArray().arguments.size())
    return;
  VertexArray& array = context.vertex.arrays[name];
  array.function = call.function;
  for (std::size_t i = 0; i < last; ++i) array.arguments[i] = call.arguments[i].bits;
  array.pointer = call.arguments[last].bits;
  array.buffer = context.buffer(GL_ARRAY_BUFFER);
  array.size = static_cast<GLint>(named_argument(call, "size", kind->size));
  array.type = named_argument(call, "type", GL_UNSIGNED_BYTE);
  const int component_size = type_size(array.type);  // The packed types have none, and take 4.
  array.element_size = component_size != 0 ? std::clamp(array.size, 1, 4) * component_size : 4;
  const auto stride = static_cast<GLsizei>(named_argument(call, "stride"));
  array.stride = stride > 0 ? stride : array.element_size;
}

void bind_buffer(ContextState& context, GLenum target, GLuint buffer) {
  constexpr std::size_t max_targets = 64;
  if (target == GL_ELEMENT_ARRAY_BUFFER) {
    context.vertex.element_buffer = buffer;
  } else if (context.buffers.size() < max_targets || context.buffers.contains(target)) {
    context.buffers[target] = buffer;
  }
}

void bind_vertex_array_object(ContextState& context, GLuint name) {
  context.unbound_objects[context.vertex_array_object] = std::move(context.vertex);
  context.vertex = std::exchange(context.unbound_objects[name], {});
  context.vertex_array_object = name;
}

void pop_client_attributes(ContextState& context) {
  if (context.stack.empty()) return;
  if (ContextState::Pushed& top = context.stack.back(); top.has_arrays) {
    context.vertex = std::move(top.vertex);
    context.client_unit = top.client_unit;
    bind_buffer(context, GL_ARRAY_BUFFER, top.array_buffer);
  }
  context.stack.pop_back();
}

// False if the call has nothing to do with arrays.
bool follow_arrays(ContextState& context, const Call& call) {
  const auto first = call.arguments[0].as<GLuint>();
  switch (canonical(call.function)) {
    using enum Function;
    case glEnable:
    case glEnableClientState: enable_array(context, {first}, true); break;
    case glDisable:
    case glDisableClientState: enable_array(context, {first}, false); break;
    case glEnableVertexAttribArray: enable_array(context, {generic_array, first}, true); break;
    case glDisableVertexAttribArray: enable_array(context, {generic_array, first}, false); break;
    case glClientActiveTexture:
      if (first - GL_TEXTURE0 < max_array_index) context.client_unit = first - GL_TEXTURE0;
      break;
    case glBindVertexArray: bind_vertex_array_object(context, first); break;
    case glPushClientAttrib:
      if (context.stack.size() == max_client_stack_depth) break;
      context.stack.push_back({(first & GL_CLIENT_VERTEX_ARRAY_BIT) != 0, context.vertex,
                               context.client_unit, context.buffer(GL_ARRAY_BUFFER)});
      break;
    case glPopClientAttrib: pop_client_attributes(context); break;
    case glInterleavedArrays:
      for (const Call& part : separate_arrays(call)) follow_arrays(context, part);
      break;
    default:
      if (!sets_array(function_info(call))) return false;
      set_array(context, call);
  }
  return true;
}

}  // namespace

GLuint ContextState::buffer(GLenum target) const {
  if (target == GL_ELEMENT_ARRAY_BUFFER) return vertex.element_buffer;
  const auto found = buffers.find(target);
  return found != buffers.end() ? found->second : 0;
}

void ClientState::follow(const Event& event, std::uint32_t thread) {
  if (const auto* created = std::get_if<CreateContext>(&event)) {
    const auto partner = contexts_.find(created->shares_with);
    const ContextId group =
        partner != contexts_.end() ? partner->second.share_group : created->context;
    contexts_.try_emplace(created->context, ContextState{.share_group = group});
  } else if (const auto* destroyed = std::get_if<DestroyContext>(&event)) {
    const auto uses = [&](const auto& entry) { return entry.second.context == destroyed->context; };
    if (std::ranges::none_of(threads_, uses)) contexts_.erase(destroyed->context);
  } else if (const auto* current = std::get_if<MakeCurrent>(&event)) {
    if (current->context == ContextId::none) return void(threads_.erase(thread));
    threads_[thread] = *current;
    follow(CreateContext{current->context}, thread);
  }
}

void ClientState::follow(const Call& call) {
  ContextState* state = context(call.thread);
  if (state == nullptr || call.foreign != nullptr || call.unfinished) return;
  if (follow_arrays(*state, call)) return;
  switch (canonical(call.function)) {
    using enum Function;
    case glBegin: state->is_inside_begin = state->list_mode != GL_COMPILE; break;
    case glEnd: state->is_inside_begin = false; break;
    case glNewList: state->list_mode = call.arguments[1].as<GLenum>(); break;
    case glEndList: state->list_mode = 0; break;
    case glBindFramebuffer:
      if (call.arguments[0].bits != GL_READ_FRAMEBUFFER)
        state->draw_framebuffer = call.arguments[1].as<GLuint>();
      break;
    default: follow_buffers(*state, call);
  }
}

void ClientState::follow_buffers(ContextState& context, const Call& call) {
  const auto first = call.arguments[0].as<GLuint>();
  const auto map = [&](GLuint buffer) {
    if (call.result.bits == 0) return;
    mappings_[{context.share_group, buffer}] = {buffer, named_argument(call, "offset"),
                                                call.result.bits};
  };
  switch (canonical(call.function)) {
    using enum Function;
    case glBindBuffer:
    case glBindBufferBase:
    case glBindBufferRange: return bind_buffer(context, first, named_argument(call, "buffer"));
    case glMapBuffer:
    case glMapBufferRange: return map(context.buffer(first));
    case glMapNamedBuffer:
    case glMapNamedBufferEXT:
    case glMapNamedBufferRange:
    case glMapNamedBufferRangeEXT: return map(first);
    case glUnmapBuffer: return void(mappings_.erase({context.share_group, context.buffer(first)}));
    case glUnmapNamedBuffer:
    case glUnmapNamedBufferEXT: return void(mappings_.erase({context.share_group, first}));
    case glDeleteBuffers: {
      const Value& names = call.arguments[1];
      for (ByteReader in({names.data, names.data != nullptr ? names.size : 0}); !in.at_end();) {
        const auto name = in.fixed<GLuint>();
        mappings_.erase({context.share_group, name});
        std::erase_if(context.buffers, [&](const auto& bound) { return bound.second == name; });
        if (context.vertex.element_buffer == name) context.vertex.element_buffer = 0;
      }
      return;
    }
    default: return;
  }
}

MakeCurrent ClientState::binding(std::uint32_t thread) const {
  const auto found = threads_.find(thread);
  return found != threads_.end() ? found->second : MakeCurrent{};
}

ContextState* ClientState::context(std::uint32_t thread) {
  const auto found = contexts_.find(binding(thread).context);
  return found != contexts_.end() ? &found->second : nullptr;
}

std::optional<Mapping> ClientState::mapping_of_buffer(std::uint32_t thread, GLuint buffer) {
  const ContextState* state = context(thread);
  const auto found = mappings_.find({state != nullptr ? state->share_group : ContextId{}, buffer});
  return found != mappings_.end() ? std::optional(found->second) : std::nullopt;
}

std::optional<Mapping> ClientState::mapping_at(std::uint32_t thread, std::uint64_t address) {
  const ContextState* state = context(thread);
  std::optional<Mapping> nearest;
  for (const auto& [key, mapping] : mappings_) {
    if (state == nullptr || key.first != state->share_group || mapping.address > address) continue;
    if (!nearest || mapping.address > nearest->address) nearest = mapping;
  }
  return nearest;
}

bool sets_array(const FunctionInfo& info) {
  return info.parameter_count > 0 && info.parameters().back().buffer == BufferBinding::array;
}

bool reads_arrays(const FunctionInfo& info) {
  return info.canonical == Function::glArrayElement ||
         (info.is_draw && (info.name.find("Arrays") != std::string_view::npos ||
                           info.name.find("Elements") != std::string_view::npos));
}

ArrayName array_set_by(const Call& call, const ContextState& context) {
  const ArrayKind* row = array_kind_of(function_info(call));
  const GLenum kind = row != nullptr ? row->kind : 0;
  if (kind == generic_array) return {kind, call.arguments[0].as<GLuint>()};
  return {kind, kind == GL_TEXTURE_COORD_ARRAY || kind == 0 ? context.client_unit : 0};
}

std::vector<Call> separate_arrays(const Call& interleaved) {
  struct Layout {
    int texture, color;  // Components. A color of 1 is four bytes.
    bool normal;
    int vertex;
  };
  constexpr Layout layouts[] = {
      // From GL_V2F on.
      {0, 0, false, 2}, {0, 0, false, 3}, {0, 1, false, 2}, {0, 1, false, 3}, {0, 3, false, 3},
      {0, 0, true, 3},  {0, 4, true, 3},  {2, 0, false, 3}, {4, 0, false, 4}, {2, 1, false, 3},
      {2, 3, false, 3}, {2, 0, true, 3},  {2, 4, true, 3},  {4, 4, true, 4}};
  const GLenum row = interleaved.arguments[0].as<GLenum>() - GL_V2F;
  auto stride = interleaved.arguments[1].as<GLsizei>();
  if (row >= std::size(layouts) || stride < 0) return {};
  const auto [texture, color, normal, vertex] = layouts[row];
  const int before_vertex = texture + color + (normal ? 3 : 0);
  if (stride == 0) stride = 4 * (before_vertex + vertex);

  using enum Function;
  std::vector<Call> calls;
  const auto enable = [&](GLenum array, bool is_on) {
    calls.push_back(made_up_call(is_on ? glEnableClientState : glDisableClientState, array));
    return is_on;
  };
  const auto add = [&](Function function, int words_before, auto... format) {
    const std::uint64_t pointer = interleaved.arguments[2].bits + std::uint64_t{4} * words_before;
    calls.push_back(made_up_call(function, format..., stride, pointer));
  };
  for (const GLenum array :
       {GL_EDGE_FLAG_ARRAY, GL_INDEX_ARRAY, GL_SECONDARY_COLOR_ARRAY, GL_FOG_COORD_ARRAY})
    enable(array, false);
  if (enable(GL_TEXTURE_COORD_ARRAY, texture != 0)) add(glTexCoordPointer, 0, texture, GL_FLOAT);
  if (enable(GL_COLOR_ARRAY, color != 0))
    add(glColorPointer, texture, color == 1 ? 4 : color, color == 1 ? GL_UNSIGNED_BYTE : GL_FLOAT);
  if (enable(GL_NORMAL_ARRAY, normal)) add(glNormalPointer, texture + color, GL_FLOAT);
  enable(GL_VERTEX_ARRAY, true);
  add(glVertexPointer, before_vertex, vertex, GL_FLOAT);
  return calls;
}

std::uint64_t named_argument(const Call& call, std::string_view name, std::uint64_t otherwise) {
  const std::span parameters = function_info(call).parameters();
  const auto found = std::ranges::find(parameters, name, &Parameter::name);
  return found != parameters.end() ? call.arguments[found - parameters.begin()].bits : otherwise;
}

}  // namespace glreel::format::apitrace
