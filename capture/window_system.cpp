#include "capture/window_system.h"

#include <map>

namespace glreel::capture {
namespace {

using format::ContextId;
using format::DrawableId;

struct Registry {
  std::map<const void*, std::shared_ptr<Context>> contexts;
  std::map<DrawableHandle, std::shared_ptr<Drawable>> drawables;
  std::uint32_t announced_contexts = 0, announced_drawables = 0;
};

// With the lock held.
Registry& registry() {
  static constinit Registry* instance = nullptr;
  if (instance == nullptr) instance = new Registry;
  return *instance;
}

void announce(Recording& recording, const std::shared_ptr<Context>& context) {
  const std::lock_guard guard(window_system_lock());
  if (context->id != ContextId::none) return;
  ContextId shares_with{};
  auto& members = context->group->contexts;
  std::erase_if(members, [](const auto& member) { return member.expired(); });
  for (const auto& member : members) {
    const auto other = member.lock();
    if (other && !other->is_destroyed && shares_with == ContextId::none) shares_with = other->id;
  }
  members.push_back(context);
  context->id = ContextId{++registry().announced_contexts};
  recording.add(format::CreateContext{context->id, shares_with});
}

}  // namespace

std::mutex& window_system_lock() {
  static constinit std::mutex lock;
  return lock;
}

std::shared_ptr<Context> find_context(const void* handle) {
  if (handle == nullptr) return nullptr;
  const std::lock_guard guard(window_system_lock());
  std::shared_ptr<Context>& context = registry().contexts[handle];
  if (!context) {
    context = std::make_shared<Context>();
    context->format = {.depth_bits = 24, .stencil_bits = 8};
    context->group = std::make_shared<ShareGroup>();
  }
  return context;
}

void create_context(Recording& recording, void* display, const void* shared,
                    const format::DrawableFormat& format) {
  const auto* handle = recording.result<const void*>();
  destroy_context(recording, handle);  // Closing a display ends contexts behind our back.
  const std::shared_ptr<Context> context = find_context(handle);
  context->display = display;
  context->format = format;
  if (const auto partner = find_context(shared)) {
    announce(recording, partner);
    context->group = partner->group;
  }
  announce(recording, context);
}

void destroy_context(Recording& recording, const void* handle) {
  const std::lock_guard guard(window_system_lock());
  const auto entry = registry().contexts.extract(handle);
  if (!entry) return;
  Context& context = *entry.mapped();
  context.is_destroyed = true;
  if (context.id != ContextId::none) recording.add(format::DestroyContext{context.id});
}

std::shared_ptr<Drawable> add_drawable(DrawableHandle handle, const Drawable& drawable) {
  const std::lock_guard guard(window_system_lock());
  return registry().drawables[handle] = std::make_shared<Drawable>(drawable);
}

void destroy_drawable(Recording& recording, DrawableHandle handle) {
  const std::lock_guard guard(window_system_lock());
  const auto entry = registry().drawables.extract(handle);
  if (!entry) return;
  Drawable& drawable = *entry.mapped();
  drawable.measure = [](const Drawable& gone) { return gone.size; };
  if (drawable.id != DrawableId::none) recording.add(format::DestroyDrawable{drawable.id});
}

std::shared_ptr<Drawable> find_drawable(DrawableHandle handle) {
  const std::lock_guard guard(window_system_lock());
  const auto found = registry().drawables.find(handle);
  return found != registry().drawables.end() ? found->second : nullptr;
}

void destroy_all_of_display(Recording& recording, const void* display) {
  std::unique_lock lock(window_system_lock());
  const Registry before = registry();
  lock.unlock();
  for (const auto& [handle, context] : before.contexts) {
    if (context->display == display) destroy_context(recording, handle);
  }
  for (const auto& [handle, drawable] : before.drawables) {
    if (drawable->display == display) destroy_drawable(recording, handle);
  }
}

void describe(Recording& recording, Drawable& drawable) {
  const Size size = drawable.measure(drawable);
  const std::lock_guard guard(window_system_lock());
  if (drawable.id != DrawableId::none && size == drawable.size) return;
  if (drawable.id == DrawableId::none) drawable.id = DrawableId{++registry().announced_drawables};
  drawable.size = size;
  recording.add(format::DescribeDrawable{drawable.id, size.width, size.height, drawable.format});
}

void make_current(Recording& recording, std::shared_ptr<Context> context,
                  std::shared_ptr<Drawable> draw, std::shared_ptr<Drawable> read) {
  Thread& thread = recording.thread;
  format::MakeCurrent event;
  if (context) {
    if (!context->features.is_known) context->features = query_features();
    announce(recording, context);
    // Toolkits make the same pair current for every frame, whose first draw measures it anyway.
    const bool is_same = context == thread.context && draw == thread.draw && read == thread.read;
    if (draw && (!is_same || draw->id == DrawableId::none)) describe(recording, *draw);
    if (read && read != draw) describe(recording, *read);
    event = {context->id, draw ? draw->id : DrawableId::none, read ? read->id : DrawableId::none};
  }
  recording.add(event);
  thread.draw = context ? std::move(draw) : nullptr;
  thread.read = context ? std::move(read) : nullptr;
  thread.context = std::move(context);
}

void get_proc_address(Recording& recording) {
  recording.forward();
  recording.set_result(wrap(recording.argument<const char*>(0), recording.result<void*>()));
}

void forget_announcements() {
  for (auto& [handle, context] : registry().contexts) context->id = ContextId::none;
  for (auto& [handle, drawable] : registry().drawables) drawable->id = DrawableId::none;
  registry().announced_contexts = registry().announced_drawables = 0;
}

void announce_inherited_context(Recording& recording) {
  const Thread& thread = recording.thread;
  if (thread.context) make_current(recording, thread.context, thread.draw, thread.read);
}

}  // namespace glreel::capture
