#include "core/gl/buffer_calls.h"

#include <algorithm>

#include "core/gl/query.h"

namespace glreel::gl {
namespace {

ObjectRef* buffer_binding(Context& context, GLenum target) {
  ClientAttributes& client = context.client();
  switch (target) {
    case GL_ARRAY_BUFFER: return &client.vertex_array.array_buffer;
    case GL_ELEMENT_ARRAY_BUFFER: return &client.vertex_array.element_buffer;
    case GL_PIXEL_PACK_BUFFER: return &client.pixel_store.pack_buffer;
    case GL_PIXEL_UNPACK_BUFFER: return &client.pixel_store.unpack_buffer;
    default: return context.error<ObjectRef*>(GL_INVALID_ENUM, "no such buffer target");
  }
}

// Null, with the error, if there is none.
Buffer* bound_buffer(Context& context, GLenum target) {
  const ObjectRef* binding = buffer_binding(context, target);
  if (binding == nullptr) return nullptr;
  if (!*binding) return context.error<Buffer*>(GL_INVALID_OPERATION, "no buffer is bound");
  return context.shared().buffers.find(*binding);
}

// Likewise if the range cannot be read or written.
Buffer* buffer_with_range(Context& context, GLenum target, GLintptr offset, GLsizeiptr size) {
  Buffer* buffer = bound_buffer(context, target);
  if (buffer == nullptr) return nullptr;
  if (offset < 0 || size < 0 || size > std::ssize(*buffer->store) - offset) {
    return context.error<Buffer*>(GL_INVALID_VALUE, "the range is not within the buffer");
  }
  if (buffer->mapped) return context.error<Buffer*>(GL_INVALID_OPERATION, "the buffer is mapped");
  return buffer;
}

void unbind_buffer(ClientAttributes& client, ObjectRef buffer) {
  VertexArrayGroup& group = client.vertex_array;
  for (ObjectRef* binding : buffer_bindings(client)) {
    if (*binding == buffer) *binding = {};
  }
  // The offset goes too, or it would be taken for an address.
  const auto detach = [&](VertexArray& array) {
    if (array.buffer != buffer) return;
    array.buffer = {};
    array.pointer = 0;
  };
  std::ranges::for_each(group.arrays, detach);
  detach(group.index_array);
}

}  // namespace

void gen_buffers(Context& context, GLsizei count, const Outputs& names) {
  context.generate_names(context.shared().buffers.names, count, names);
}

void delete_buffers(Context& context, GLsizei count, const Values& names) {
  if (count < 0) return context.error(GL_INVALID_VALUE, "the number of names is negative");
  ObjectTable<Buffer>& buffers = context.shared().buffers;
  for (std::size_t at = 0; at < names.available(count); ++at) {
    if (const ObjectRef buffer = buffers.remove(names.name(at))) {
      buffers.find(buffer)->mapped = false;
      unbind_buffer(context.client(), buffer);
    }
  }
  context.collect_garbage();
}

bool is_buffer(Context& context, GLuint name) {
  return static_cast<bool>(context.shared().buffers.named(name));
}

void bind_buffer(Context& context, GLenum target, GLuint name) {
  ObjectRef* binding = buffer_binding(context, target);
  if (binding == nullptr) return;
  ObjectTable<Buffer>& buffers = context.shared().buffers;
  *binding = buffers.named(name);
  if (!*binding && name != 0) *binding = buffers.create(name, context.new_object_id());
}

void buffer_data(Context& context, GLenum target, GLsizeiptr size, const Pointer& data,
                 GLenum usage) {
  Buffer* buffer = bound_buffer(context, target);
  if (buffer == nullptr) return;
  if (size < 0) return context.error(GL_INVALID_VALUE, "the size is negative");
  if (!is_one_of(usage,
                 {GL_STREAM_DRAW, GL_STREAM_READ, GL_STREAM_COPY, GL_STATIC_DRAW, GL_STATIC_READ,
                  GL_STATIC_COPY, GL_DYNAMIC_DRAW, GL_DYNAMIC_READ, GL_DYNAMIC_COPY})) {
    return context.error(GL_INVALID_ENUM, "no such usage");
  }
  if (size > max_buffer_size)
    return context.error(GL_OUT_OF_MEMORY, "the buffer is larger than 1 GiB");
  const auto bytes = context.read(data, 0, size);
  *buffer = {Shared<Bytes>(bytes ? Bytes(bytes->begin(), bytes->end()) : Bytes(size)), usage};
}

void buffer_sub_data(Context& context, GLenum target, GLintptr offset, GLsizeiptr size,
                     const Pointer& data) {
  Buffer* buffer = buffer_with_range(context, target, offset, size);
  if (buffer == nullptr) return;
  if (const auto bytes = context.read(data, 0, size)) {
    std::ranges::copy(*bytes, buffer->store.edit().begin() + offset);
  }
}

void get_buffer_sub_data(Context& context, GLenum target, GLintptr offset, GLsizeiptr size,
                         const Pointer& data) {
  const Buffer* buffer = buffer_with_range(context, target, offset, size);
  if (buffer == nullptr) return;
  if (const auto bytes = context.write(data, 0, size)) {
    std::copy_n(buffer->store->begin() + offset, size, bytes->begin());
  }
}

void* map_buffer(Context& context, GLenum target, GLenum access) {
  if (!is_one_of(access, {GL_READ_ONLY, GL_WRITE_ONLY, GL_READ_WRITE})) {
    return context.error<void*>(GL_INVALID_ENUM, "no such access");
  }
  Buffer* buffer = bound_buffer(context, target);
  if (buffer == nullptr) return nullptr;
  if (buffer->mapped) return context.error<void*>(GL_INVALID_OPERATION, "the buffer is mapped");
  buffer->mapped = true;
  buffer->access = access;
  return context.is_live() ? buffer->store.edit().data() : nullptr;
}

bool unmap_buffer(Context& context, GLenum target) {
  Buffer* buffer = bound_buffer(context, target);
  if (buffer == nullptr) return false;
  if (!buffer->mapped) return context.error<bool>(GL_INVALID_OPERATION, "the buffer is not mapped");
  buffer->mapped = false;
  return true;
}

void get_buffer_parameter(Context& context, GLenum target, GLenum name, const Outputs& out) {
  const Buffer* buffer = bound_buffer(context, target);
  if (buffer == nullptr) return;
  if (name == GL_BUFFER_SIZE) return out.set(static_cast<double>(buffer->store->size()));
  if (!answer_field(*buffer, name, out)) context.error(GL_INVALID_ENUM, "no such buffer parameter");
}

void get_buffer_pointer(Context& context, GLenum target, GLenum name, const Outputs& out) {
  if (name != GL_BUFFER_MAP_POINTER) return context.error(GL_INVALID_ENUM, "no such pointer");
  if (const Buffer* buffer = bound_buffer(context, target)) {
    out.set_address(buffer->mapped ? reinterpret_cast<std::uintptr_t>(buffer->store->data()) : 0);
  }
}

}  // namespace glreel::gl
