#include "core/gl/context.h"

#include <limits>

#include "core/gl/image_hooks.h"

namespace glreel::gl {
namespace {

template <typename Map, typename Key>
auto* find_value(Map& map, Key key) {
  const auto found = map.find(key);
  return found != map.end() ? &found->second : nullptr;
}

bool fits(std::uint64_t start, std::uint64_t size, std::uint64_t room) {
  return start <= room && size <= room - start;
}

// Data that a trace or a display list holds is used even while a buffer is bound.
bool is_offset(const Pointer& pointer, ObjectRef buffer) {
  return buffer && (pointer.data == nullptr || pointer.size == format::unbounded);
}

// The buffer, unless those bytes of it may not be used.
Buffer* usable_buffer(Context& context, ObjectRef ref, std::uint64_t offset, std::uint64_t start,
                      std::uint64_t size) {
  Buffer* buffer = context.shared().buffers.find(ref);
  if (buffer->mapped) return context.error<Buffer*>(GL_INVALID_OPERATION, "the buffer is mapped");
  const std::uint64_t room = buffer->store->size();
  if (!fits(offset, start, room) || !fits(offset + start, size, room)) {
    return context.error<Buffer*>(GL_INVALID_OPERATION, "the data reaches past the buffer's end");
  }
  return buffer;
}

GLuint unused_name(const Names& names) {
  const GLuint last = names.empty() ? 0 : names.rbegin()->first;
  if (last != std::numeric_limits<GLuint>::max()) return last + 1;
  GLuint name = 1;
  while (names.contains(name)) ++name;
  return name;
}

}  // namespace

Context::Context(State& whole, const Options& options)
    : whole_(whole),
      options_(options),
      renderer_(options.threads),
      pipeline_(renderer_),
      samples_passed_(std::make_shared<std::atomic<std::uint64_t>>(0)) {}

void Context::attach(const ThreadState* thread) {
  const ThreadState current = thread != nullptr ? *thread : ThreadState{};
  state_ = find_value(whole_.contexts, current.context);
  shared_ = state_ != nullptr ? &whole_.share_groups[state_->share_group] : nullptr;
  draw_ = find_value(whole_.drawables, current.draw);
  read_ = find_value(whole_.drawables, current.read);
  image_caches_ = {};
  invalidate(dirty::all);
  if (state_ == nullptr || draw_ == nullptr || state_->has_had_drawable) return;
  state_->has_had_drawable = true;
  attributes().viewport.box = attributes().scissor.box = {0, 0, draw_->width, draw_->height};
  choose_initial_buffers(*this);
}

void Context::record_error(GLenum code, std::string_view message) {
  if (state_->error == GL_NO_ERROR) state_->error = code;
  if (observer_ != nullptr) observer_->error(cause_, code, message);
}

void Context::unsupported() {
  ++unsupported_.try_emplace(cause_.function, UnsupportedUse{0, cause_.call}).first->second.count;
}

void Context::generate_names(Names& names, GLsizei count, const Outputs& out) {
  if (count < 0) return error(GL_INVALID_VALUE, "the number of names is negative");
  if (is_live()) {
    for (GLsizei index = 0; index < count; ++index) {
      out.set(index, names.try_emplace(unused_name(names)).first->first);
    }
    return;
  }
  const Values recorded = out.recorded();
  for (std::size_t index = 0; index < recorded.available(count); ++index) {
    if (const GLuint name = recorded.name(index); name != 0) names.try_emplace(name);
  }
}

std::optional<std::span<const std::byte>> Context::read(const Pointer& pointer, std::uint64_t start,
                                                        std::uint64_t size, ObjectRef buffer) {
  if (size == 0) return std::span<const std::byte>();
  if (is_offset(pointer, buffer)) {
    const Buffer* source = usable_buffer(*this, buffer, address_of(pointer), start, size);
    if (source == nullptr) return std::nullopt;
    return std::span(*source->store).subspan(address_of(pointer) + start, size);
  }
  if (address_of(pointer) == 0) return std::nullopt;
  if (pointer.data == nullptr || start < pointer.bits ||
      !fits(start - pointer.bits, size, pointer.size)) {
    error(GL_INVALID_OPERATION, "the trace holds less data than the call reads");
    return std::nullopt;
  }
  return std::span(pointer.data + (start - pointer.bits), size);
}

std::optional<std::span<std::byte>> Context::write(const Pointer& pointer, std::uint64_t start,
                                                   std::uint64_t size, ObjectRef buffer) {
  if (size == 0) return std::nullopt;
  if (is_offset(pointer, buffer)) {
    Buffer* target = usable_buffer(*this, buffer, address_of(pointer), start, size);
    if (target == nullptr) return std::nullopt;
    return std::span(target->store.edit()).subspan(address_of(pointer) + start, size);
  }
  if (!is_live() || pointer.data == nullptr || !fits(start, size, pointer.size))
    return std::nullopt;
  return std::span(const_cast<std::byte*>(pointer.data) + start, size);
}

}  // namespace glreel::gl
