// What a program writes through the pointer of a mapped buffer object becomes BufferWrite events.
#include <algorithm>

#include "capture/recording.h"

namespace glreel::capture {
namespace {

// Writes are recorded in pieces, so that the parts of a buffer that stay the same are stored once.
constexpr std::size_t write_piece_size = 64 << 10;
constexpr std::size_t compared_piece_size = 4 << 10;

constexpr std::pair<GLenum, GLenum> buffer_bindings[] = {
    {GL_ARRAY_BUFFER, GL_ARRAY_BUFFER_BINDING},
    {GL_ELEMENT_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER_BINDING},
    {GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING},
    {GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER_BINDING},
    {GL_ATOMIC_COUNTER_BUFFER, GL_ATOMIC_COUNTER_BUFFER_BINDING},
    {GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER_BINDING},
    {GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER_BINDING},
    {GL_DISPATCH_INDIRECT_BUFFER, GL_DISPATCH_INDIRECT_BUFFER_BINDING},
    {GL_DRAW_INDIRECT_BUFFER, GL_DRAW_INDIRECT_BUFFER_BINDING},
    {GL_PARAMETER_BUFFER, GL_PARAMETER_BUFFER_BINDING},
    {GL_QUERY_BUFFER, GL_QUERY_BUFFER_BINDING},
    {GL_SHADER_STORAGE_BUFFER, GL_SHADER_STORAGE_BUFFER_BINDING},
    {GL_TEXTURE_BUFFER, GL_TEXTURE_BUFFER_BINDING},
    {GL_TRANSFORM_FEEDBACK_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING},
    {GL_UNIFORM_BUFFER, GL_UNIFORM_BUFFER_BINDING},
};

bool names_buffer(const Recording& recording) {
  return recording.info.parameters()[0].name == "buffer";
}

// The buffer that the first argument means: its name, or a target that it is bound to.
GLuint addressed_buffer(const Recording& recording) {
  const auto first = recording.argument<GLuint>(0);
  if (names_buffer(recording)) return first;
  const auto* found = std::ranges::find(buffer_bindings, first, &std::pair<GLenum, GLenum>::first);
  return found != std::end(buffer_bindings) ? get_integer(found->second) : 0;
}

GLint addressed_buffer_size(const Recording& recording) {
  const auto get = !names_buffer(recording) ? GLREEL_DRIVER(glGetBufferParameteriv)
                   : recording.info.name.ends_with("EXT")
                       ? GLREEL_DRIVER(glGetNamedBufferParameterivEXT)
                       : GLREEL_DRIVER(glGetNamedBufferParameteriv);
  GLint size = 0;
  get(recording.argument<GLuint>(0), GL_BUFFER_SIZE, &size);
  return size;
}

// Calls `use` with the share group's mappings, under their lock.
template <typename Use>
void with_mappings(Recording& recording, Use use) {
  if (Context* context = recording.context()) {
    const std::lock_guard guard(context->group->mappings_lock);
    use(context->group->mappings);
  }
}

template <typename Use>
void with_addressed_mapping(Recording& recording, Use use) {
  with_mappings(recording, [&](std::vector<Mapping>& mappings) {
    if (mappings.empty()) return;
    const auto found = std::ranges::find(mappings, addressed_buffer(recording), &Mapping::buffer);
    if (found != mappings.end() && !use(*found)) mappings.erase(found);
  });
}

// `start` counts from the start of the mapping.
void record_written(Recording& recording, const Mapping& mapping, std::uint64_t start,
                    std::uint64_t size) {
  for (std::uint64_t at = start; at < start + size; at += write_piece_size) {
    const std::size_t piece = std::min<std::uint64_t>(write_piece_size, start + size - at);
    recording.add(format::BufferWrite{mapping.buffer, mapping.offset + at,
                                      recording.copy(mapping.memory + at, piece)});
  }
}

void record_changes(Recording& recording, Mapping& mapping) {
  if (mapping.recorded.empty()) {
    mapping.recorded.assign(mapping.memory, mapping.memory + mapping.size);
    return record_written(recording, mapping, 0, mapping.size);
  }
  for (std::uint64_t at = 0; at < mapping.size; at += compared_piece_size) {
    const std::size_t piece = std::min<std::uint64_t>(compared_piece_size, mapping.size - at);
    if (std::memcmp(&mapping.recorded[at], mapping.memory + at, piece) == 0) continue;
    std::memcpy(&mapping.recorded[at], mapping.memory + at, piece);
    record_written(recording, mapping, at, piece);
  }
}

void add_mapping(Recording& recording, std::uint64_t offset, std::uint64_t size,
                 GLbitfield access) {
  if ((access & GL_MAP_WRITE_BIT) == 0) return;
  with_mappings(recording, [&](std::vector<Mapping>& mappings) {
    const GLuint buffer = addressed_buffer(recording);
    std::erase_if(mappings, [&](const Mapping& stale) { return stale.buffer == buffer; });
    mappings.push_back({buffer, recording.result<const std::byte*>(), offset, size,
                        (access & GL_MAP_PERSISTENT_BIT) != 0,
                        (access & GL_MAP_FLUSH_EXPLICIT_BIT) != 0});
  });
}

void map_whole(Recording& recording) {
  recording.forward();
  if (recording.result<const void*>() == nullptr || recording.argument<GLenum>(1) == GL_READ_ONLY)
    return;
  add_mapping(recording, 0, addressed_buffer_size(recording), GL_MAP_WRITE_BIT);
}

void map_range(Recording& recording) {
  recording.forward();
  if (recording.result<const void*>() == nullptr) return;
  add_mapping(recording, recording.argument<GLintptr>(1), recording.argument<GLsizeiptr>(2),
              recording.argument<GLbitfield>(3));
}

void flush_range(Recording& recording) {
  const auto start = recording.argument<std::uint64_t>(1),
             size = recording.argument<std::uint64_t>(2);
  with_addressed_mapping(recording, [&](const Mapping& mapping) {
    if (mapping.flushes_explicitly && start <= mapping.size && size <= mapping.size - start)
      record_written(recording, mapping, start, size);
    return true;
  });
  recording.forward();
}

void unmap(Recording& recording) {
  with_addressed_mapping(recording, [&](Mapping& mapping) {
    if (mapping.flushes_explicitly) return false;
    mapping.is_persistent ? record_changes(recording, mapping)
                          : record_written(recording, mapping, 0, mapping.size);
    return false;
  });
  recording.forward();
}

// New storage ends a mapping. A persistent one is of storage that cannot be replaced.
void replace_storage(Recording& recording) {
  with_addressed_mapping(recording, [&](const Mapping& mapping) {
    return mapping.is_persistent || recording.argument<GLsizeiptr>(1) < 0;
  });
  recording.forward();
}

void delete_buffers(Recording& recording) {
  recording.forward();
  const auto* names = recording.argument<const GLuint*>(1);
  const GLsizei count = std::max(recording.argument<GLsizei>(0), 0);
  if (recording.context() == nullptr || names == nullptr) return;
  recording.context()->arrays.is_stale = true;
  with_mappings(recording, [&](std::vector<Mapping>& mappings) {
    std::erase_if(mappings, [&](const Mapping& mapping) {
      return std::count(names, names + count, mapping.buffer) != 0;
    });
  });
}

void read_buffers(Recording& recording) {
  record_persistent_writes(recording);
  recording.forward();
}

constexpr HookEntry buffer_hooks[] = {
    {Function::glMapBuffer, map_whole},
    {Function::glMapNamedBuffer, map_whole},
    {Function::glMapNamedBufferEXT, map_whole},
    {Function::glMapBufferRange, map_range},
    {Function::glMapNamedBufferRange, map_range},
    {Function::glMapNamedBufferRangeEXT, map_range},
    {Function::glFlushMappedBufferRange, flush_range},
    {Function::glFlushMappedNamedBufferRange, flush_range},
    {Function::glFlushMappedNamedBufferRangeEXT, flush_range},
    {Function::glUnmapBuffer, unmap},
    {Function::glUnmapNamedBuffer, unmap},
    {Function::glUnmapNamedBufferEXT, unmap},
    {Function::glBufferData, replace_storage},
    {Function::glBufferStorage, replace_storage},
    {Function::glNamedBufferData, replace_storage},
    {Function::glNamedBufferDataEXT, replace_storage},
    {Function::glNamedBufferStorage, replace_storage},
    {Function::glDeleteBuffers, delete_buffers},
    {Function::glCopyBufferSubData, read_buffers},
    {Function::glCopyNamedBufferSubData, read_buffers},
    {Function::glGetBufferSubData, read_buffers},
    {Function::glDispatchCompute, read_buffers},
    {Function::glDispatchComputeIndirect, read_buffers},
    {Function::glFenceSync, read_buffers},
    {Function::glMemoryBarrier, read_buffers},
};

}  // namespace

void record_persistent_writes(Recording& recording) {
  with_mappings(recording, [&](std::vector<Mapping>& mappings) {
    for (Mapping& mapping : mappings) {
      if (mapping.is_persistent && !mapping.flushes_explicitly) record_changes(recording, mapping);
    }
  });
}

Hook mapped_buffer_hook(const format::FunctionInfo& info) {
  const bool unpacks = std::ranges::count(info.parameters(), format::BufferBinding::pixel_unpack,
                                          &format::Parameter::buffer) != 0;
  return unpacks ? read_buffers : find_hook(buffer_hooks, info);
}

}  // namespace glreel::capture
