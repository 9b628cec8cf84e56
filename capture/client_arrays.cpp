// Vertex arrays in the program's memory: each draw carries the part of them that it reads.
#include <algorithm>
#include <optional>

#include "capture/array_state.h"
#include "capture/recording.h"
#include "format/argument_size.h"

namespace glreel::capture {
namespace {

// The elements from `first` to `last`, both included.
struct ElementRange {
  std::int64_t first = INT64_MAX, last = -1;

  [[nodiscard]] bool is_empty() const { return first > last; }
  void include(std::int64_t from, std::int64_t to) {
    if (from < 0 || to < from) return;
    first = std::min(first, from);
    last = std::max(last, to);
  }
};

struct Region {
  std::uint64_t start, end;
};

// Interleaved arrays overlap, and become one region.
void add_regions(Recording& recording, std::vector<Region>& regions) {
  std::ranges::sort(regions, {}, &Region::start);
  for (auto next = regions.begin(); next != regions.end();) {
    Region merged = *next++;
    for (; next != regions.end() && next->start < merged.end; ++next)
      merged.end = std::max(merged.end, next->end);
    const std::uint64_t size = merged.end - merged.start;
    if (size > format::max_blob_size) continue;
    recording.add(format::ClientMemory{
        merged.start, {from_bits<const std::byte*>(merged.start), static_cast<std::size_t>(size)}});
  }
}

void add_readable(Recording& recording, std::vector<Region>& regions, std::uint64_t start,
                  std::uint64_t size) {
  if (size > 0 && recording.thread.readable.contain(start, size))
    regions.push_back({start, start + size});
}

void add_vertices(Recording& recording, std::vector<Region>& regions,
                  const ElementRange& vertices) {
  if (vertices.is_empty()) return;
  for (const ClientArray& array : client_arrays(*recording.context())) {
    ElementRange range = vertices;
    if (array.divisor != 0) {
      const bool is_instanced = recording.info.name.find("Instanced") != std::string_view::npos;
      const auto instances =
          is_instanced
              ? recording.argument("instancecount", recording.argument<GLsizei>("primcount"))
              : 1;
      if (instances < 1) continue;
      range.first = recording.argument<GLuint>("baseinstance");
      range.last = range.first + (instances - 1) / array.divisor;
    }
    add_readable(recording, regions, array.address + range.first * array.stride,
                 (range.last - range.first) * array.stride + array.element_size);
  }
}

void record_vertices(Recording& recording, const ElementRange& vertices,
                     std::vector<Region> regions = {}) {
  add_vertices(recording, regions, vertices);
  add_regions(recording, regions);
}

template <typename Index>
ElementRange scan_indices(const std::byte* indices, std::size_t count, std::int64_t restart) {
  Index lowest = std::numeric_limits<Index>::max(), highest = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const auto index = format::load<Index>(indices + i * sizeof(Index));
    if (index == restart) continue;
    lowest = std::min(lowest, index);
    highest = std::max(highest, index);
  }
  return {lowest, highest};
}

// The index that starts a new primitive and names no vertex, or -1.
std::int64_t restart_index(const Features& features, int index_size) {
  const auto is_enabled = GLREEL_DRIVER(glIsEnabled);
  if (features.fixed_restart && is_enabled(GL_PRIMITIVE_RESTART_FIXED_INDEX) != GL_FALSE) {
    return (std::int64_t{1} << 8 * index_size) - 1;
  }
  if (!features.restart || is_enabled(GL_PRIMITIVE_RESTART) == GL_FALSE) return -1;
  return static_cast<GLuint>(get_integer(GL_PRIMITIVE_RESTART_INDEX));
}

// Null if reading them would raise a GL error.
const std::byte* indices_in_buffer(Recording& recording, std::uint64_t offset, std::uint64_t size) {
  const auto get = [](GLenum pname) {
    GLint value = 0;
    GLREEL_DRIVER(glGetBufferParameteriv)(GL_ELEMENT_ARRAY_BUFFER, pname, &value);
    return static_cast<std::uint64_t>(value);
  };
  const Features& features = recording.context()->features;
  const std::uint64_t buffer_size = get(GL_BUFFER_SIZE);
  if (offset > buffer_size || size > buffer_size - offset ||
      (features.is_es && !features.pixel_buffers))
    return nullptr;
  if (get(GL_BUFFER_MAPPED) != 0 &&
      (!features.fixed_restart || (get(GL_BUFFER_ACCESS_FLAGS) & GL_MAP_PERSISTENT_BIT) == 0))
    return nullptr;
  const auto start = static_cast<GLintptr>(offset);
  const auto length = static_cast<GLsizeiptr>(size);
  if (!features.is_es) {
    std::byte* copy = recording.allocate(size).data();
    GLREEL_DRIVER(glGetBufferSubData)(GL_ELEMENT_ARRAY_BUFFER, start, length, copy);
    return copy;
  }
  const void* mapped =
      GLREEL_DRIVER(glMapBufferRange)(GL_ELEMENT_ARRAY_BUFFER, start, length, GL_MAP_READ_BIT);
  if (mapped == nullptr) return nullptr;
  const std::byte* copy = recording.copy(static_cast<const std::byte*>(mapped), size).data();
  GLREEL_DRIVER(glUnmapBuffer)(GL_ELEMENT_ARRAY_BUFFER);
  return copy;
}

int index_size(const Recording& recording) {
  const auto type = recording.argument<GLenum>("type");
  return type == GL_UNSIGNED_BYTE || type == GL_UNSIGNED_SHORT || type == GL_UNSIGNED_INT
             ? format::type_size(type)
             : 0;
}

// The indices decide, even where the call states a range: programs often state it wrongly.
void include_indexed(Recording& recording, ElementRange& vertices, std::uint64_t pointer,
                     GLsizei count, GLint base) {
  const int width = index_size(recording);
  if (count <= 0 || width == 0 || client_arrays(*recording.context()).empty()) return;
  const std::uint64_t size = static_cast<std::uint64_t>(count) * width;
  const std::byte* indices = nullptr;
  if (is_buffer_bound(recording, format::BufferBinding::element_array)) {
    indices = indices_in_buffer(recording, pointer, size);
  } else if (recording.thread.readable.contain(pointer, size)) {
    indices = from_bits<const std::byte*>(pointer);
  }
  if (indices == nullptr) return;
  const auto scan = width == 1   ? scan_indices<GLubyte>
                    : width == 2 ? scan_indices<GLushort>
                                 : scan_indices<GLuint>;
  const ElementRange range =
      scan(indices, count, restart_index(recording.context()->features, width));
  vertices.include(range.first + base, range.last + base);
}

// One of the parallel lists of a multi-draw. Empty if the call has none that can be read.
template <typename T>
std::span<const T> draw_list(Recording& recording, std::string_view name) {
  const GLsizei draws = recording.argument("drawcount", recording.argument<GLsizei>("primcount"));
  const auto* list = recording.argument<const T*>(name);
  if (draws <= 0 ||
      !recording.thread.readable.contain(to_bits(list), std::uint64_t{sizeof(T)} * draws))
    return {};
  return {list, static_cast<std::size_t>(draws)};
}

void read_arrays(Recording& recording) {
  const std::int64_t first = recording.argument<GLint>(1);
  ElementRange vertices;
  vertices.include(first, first + recording.argument<GLsizei>(2) - 1);
  record_vertices(recording, vertices);
}

void read_elements(Recording& recording) {
  ElementRange vertices;
  include_indexed(recording, vertices, recording.argument<std::uint64_t>("indices"),
                  recording.argument<GLsizei>("count"), recording.argument<GLint>("basevertex"));
  record_vertices(recording, vertices);
}

void read_multi_arrays(Recording& recording) {
  const auto firsts = draw_list<GLint>(recording, "first");
  const auto counts = draw_list<GLsizei>(recording, "count");
  ElementRange vertices;
  for (std::size_t i = 0; i < std::min(firsts.size(), counts.size()); ++i) {
    vertices.include(firsts[i], std::int64_t{firsts[i]} + counts[i] - 1);
  }
  record_vertices(recording, vertices);
}

void read_multi_elements(Recording& recording) {
  const auto pointers = draw_list<const void*>(recording, "indices");
  const auto counts = draw_list<GLsizei>(recording, "count");
  const auto bases = draw_list<GLint>(recording, "basevertex");
  const bool is_in_buffer = is_buffer_bound(recording, format::BufferBinding::element_array);
  ElementRange vertices;
  std::vector<Region> regions;
  for (std::size_t i = 0; i < std::min(pointers.size(), counts.size()); ++i) {
    include_indexed(recording, vertices, to_bits(pointers[i]), counts[i],
                    bases.empty() ? 0 : bases[i]);
    if (is_in_buffer || counts[i] <= 0) continue;
    add_readable(recording, regions, to_bits(pointers[i]),
                 static_cast<std::uint64_t>(counts[i]) * index_size(recording));
  }
  record_vertices(recording, vertices, std::move(regions));
}

template <void (*read)(Recording&)>
void draw_hook(Recording& recording) {
  prepare_to_draw(recording);
  recording.forward();
  if (recording.context() != nullptr) read(recording);
}

void array_element(Recording& recording) {
  recording.forward();
  ElementRange vertex;
  vertex.include(recording.argument<GLint>(0), recording.argument<GLint>(0));
  if (recording.context() != nullptr) record_vertices(recording, vertex);
}

// No query is allowed after it, and glArrayElement may follow.
void begin_primitive(Recording& recording) {
  prepare_to_draw(recording);
  if (Context* context = recording.context()) {
    client_arrays(*context);
    context->is_inside_begin |=
        !context->is_compiling_list && recording.argument<GLenum>(0) <= GL_PATCHES;
  }
  recording.forward();
}

void end_primitive(Recording& recording) {
  recording.forward();
  if (Context* context = recording.context()) context->is_inside_begin = false;
}

void change_arrays(Recording& recording) {
  recording.forward();
  if (Context* context = recording.context()) context->arrays.is_stale = true;
}

void change_any_array(Recording& recording) {
  change_arrays(recording);
  if (Context* context = recording.context())
    context->arrays.units_in_use = context->arrays.attributes_in_use = UINT32_MAX;
}

void enable_attribute(Recording& recording) {
  change_arrays(recording);
  if (Context* context = recording.context()) {
    context->arrays.attributes_in_use =
        std::max(context->arrays.attributes_in_use, recording.argument<GLuint>(0) + 1);
  }
}

void select_client_unit(Recording& recording) {
  recording.forward();
  if (Context* context = recording.context()) {
    context->arrays.units_in_use =
        std::max(context->arrays.units_in_use, recording.argument<GLenum>(0) - GL_TEXTURE0 + 1);
  }
}

void set_capability(Recording& recording) {
  is_array_capability(recording.argument<GLenum>(0)) ? change_arrays(recording)
                                                     : recording.forward();
}

constexpr HookEntry array_hooks[] = {
    {Function::glDrawArrays, draw_hook<read_arrays>},
    {Function::glDrawArraysInstanced, draw_hook<read_arrays>},
    {Function::glDrawArraysInstancedBaseInstance, draw_hook<read_arrays>},
    {Function::glMultiDrawArrays, draw_hook<read_multi_arrays>},
    {Function::glMultiModeDrawArraysIBM, draw_hook<read_multi_arrays>},
    {Function::glArrayElement, array_element},
    {Function::glBegin, begin_primitive},
    {Function::glEnd, end_primitive},
    {Function::glClientActiveTexture, select_client_unit},
    {Function::glEnable, set_capability},
    {Function::glDisable, set_capability},
    {Function::glEnableVertexAttribArray, enable_attribute},
    {Function::glEnableClientStateIndexedEXT, change_any_array},
    {Function::glEnableClientStateiEXT, change_any_array},
    {Function::glEnableVertexArrayEXT, change_any_array},
    {Function::glEnableVertexArrayAttrib, change_any_array},
    {Function::glEnableVertexArrayAttribEXT, change_any_array},
};

}  // namespace

Hook client_array_hook(const format::FunctionInfo& info) {
  if (const Hook listed = find_hook(array_hooks, info)) return listed;
  for (const format::Parameter& parameter : info.parameters()) {
    if (parameter.buffer == format::BufferBinding::array) return change_arrays;
    if (parameter.buffer != format::BufferBinding::element_array) continue;
    return parameter.kind == format::Kind::addresses ? draw_hook<read_multi_elements>
                                                     : draw_hook<read_elements>;
  }
  for (const char* part : {"ClientState", "ClientAttrib", "VertexArray", "VertexAttribArray",
                           "Divisor", "VertexBuffer"}) {
    if (info.name.find(part) != std::string_view::npos) return change_arrays;
  }
  return nullptr;
}

}  // namespace glreel::capture
