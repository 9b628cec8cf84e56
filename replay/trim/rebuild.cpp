#include "replay/trim/rebuild.h"

#include "replay/trim/parts.h"

namespace glreel::replay::trimming {
namespace {

using format::ContextId;
using format::DrawableId;
using ThreadEntry = gl::State::Threads::value_type;

const ThreadEntry* thread_of(const gl::State& state, ContextId context) {
  const auto found = std::ranges::find_if(
      state.threads, [&](const ThreadEntry& entry) { return entry.second.context == context; });
  return found != state.threads.end() ? &*found : nullptr;
}

std::uint32_t spare_thread(const gl::State& state) { return spare_name(state.threads, 0); }

bool names_back_buffer(const gl::BufferChoice& choice) {
  return std::ranges::any_of(std::array{choice.draw, choice.read}, [](GLenum buffer) {
    return buffer == GL_BACK || buffer == GL_BACK_LEFT;
  });
}

// Whether glDrawBuffer and glReadBuffer can give the context its choices on that drawable.
bool suits(const gl::Drawable& drawable, const gl::ContextState& context) {
  if (drawable.format.double_buffered || drawable.format.off_screen) return true;
  return !names_back_buffer(context.images.drawable_buffers) &&
         std::ranges::none_of(context.attribute_stack, [](const gl::SavedAttributes& saved) {
           return names_back_buffer(saved.images.buffers);
         });
}

// The one that it is current with, or else any.
DrawableId suitable_drawable(const gl::State& state, ContextId id) {
  const ThreadEntry* thread = thread_of(state, id);
  DrawableId chosen{};
  for (const auto& [each, drawable] : state.drawables) {
    const bool is_current = thread != nullptr && thread->second.draw == each;
    if (suits(drawable, state.contexts.at(id)) && (chosen == DrawableId::none || is_current))
      chosen = each;
  }
  return chosen;
}

// A context that has never had a drawable must not get one now: its viewport comes from the first.
ContextId painter_of(const gl::State& state, DrawableId drawable) {
  ContextId chosen{};
  for (const auto& [id, context] : state.contexts) {
    const ThreadEntry* thread = thread_of(state, id);
    const bool is_current = thread != nullptr && thread->second.draw == drawable;
    if (context.has_had_drawable && (chosen == ContextId::none || is_current)) chosen = id;
  }
  return chosen;
}

format::DescribeDrawable description_of(DrawableId id, const gl::Drawable& drawable) {
  return {id, static_cast<std::uint32_t>(drawable.width),
          static_cast<std::uint32_t>(drawable.height), drawable.format};
}

template <typename Id>
Id new_id_for(std::map<Id, Id>& ids, std::uint32_t& made, Id old) {
  if (old == Id::none) return old;
  const auto [entry, is_new] = ids.try_emplace(old);
  if (is_new) entry->second = Id{++made};
  return entry->second;
}

}  // namespace

ContextId Rebuilder::renamed(ContextId context) {
  return new_id_for(contexts_, contexts_made_, context);
}

DrawableId Rebuilder::renamed(DrawableId drawable) {
  return new_id_for(drawables_, drawables_made_, drawable);
}

void Rebuilder::rename(format::Event& event, std::uint32_t thread) {
  using namespace format;
  if (auto* created = std::get_if<CreateContext>(&event)) {
    *created = {renamed(created->context), renamed(created->shares_with)};
    live_contexts_.insert(created->context);
  } else if (auto* destroyed = std::get_if<DestroyContext>(&event)) {
    live_contexts_.erase(destroyed->context = renamed(destroyed->context));
  } else if (auto* described = std::get_if<DescribeDrawable>(&event)) {
    live_drawables_.insert(described->drawable = renamed(described->drawable));
  } else if (auto* closed = std::get_if<DestroyDrawable>(&event)) {
    live_drawables_.erase(closed->drawable = renamed(closed->drawable));
  } else if (auto* current = std::get_if<MakeCurrent>(&event)) {
    *current = {renamed(current->context), renamed(current->draw), renamed(current->read)};
    bindings_[thread] = *current;
  } else if (auto* swap = std::get_if<Swap>(&event)) {
    swap->drawable = renamed(swap->drawable);
  }
}

void Rebuilder::copy(const format::Call& call) {
  if (call.events.empty()) return writer_.write(call);
  events_.assign(call.events.begin(), call.events.end());
  for (format::Event& event : events_) rename(event, call.thread);
  format::Call changed = call;
  changed.events = events_;
  writer_.write(changed);
}

void Rebuilder::bind(std::uint32_t thread, const format::MakeCurrent& binding) {
  out_.switch_thread(thread);
  format::MakeCurrent& old = bindings_[thread];
  if (same_bits(old, binding)) return;
  // A context is current on one thread at a time.
  for (auto& [other, held] : bindings_) {
    if (other != thread && held.context == binding.context) bind(other, {});
  }
  out_.switch_thread(thread);
  out_.make_current(old = binding);
}

template <typename Action>
void Rebuilder::on_spare_context(const gl::State& state, ContextId shares_with, Action action) {
  const std::uint32_t thread = spare_thread(state);
  const ContextId spare{++contexts_made_};
  out_.switch_thread(thread);
  out_.create_context(spare, renamed(shares_with));
  action([&](DrawableId drawable) { bind(thread, {spare, drawable, drawable}); });
  bind(thread, {});
  out_.destroy_context(spare);
}

void Rebuilder::enter(const gl::State& state, ContextId context) {
  DrawableId drawable{};
  if (state.contexts.at(context).has_had_drawable) {
    drawable = renamed(suitable_drawable(state, context));
    if (drawable == DrawableId::none && spare_drawable_ == DrawableId::none) {
      spare_drawable_ = DrawableId{++drawables_made_};
      out_.describe({spare_drawable_, 1, 1, {.off_screen = true}});
    }
    if (drawable == DrawableId::none) drawable = spare_drawable_;
  }
  const ThreadEntry* thread = thread_of(state, context);
  bind(thread ? thread->first : spare_thread(state), {renamed(context), drawable, drawable});
}

void Rebuilder::take_down(const gl::State& next) {
  for (const auto& [thread, binding] : bindings_) bind(thread, {});
  for (const ContextId context : std::exchange(live_contexts_, {})) out_.destroy_context(context);
  contexts_.clear();
  std::erase_if(drawables_, [&](const auto& ids) {
    if (!live_drawables_.contains(ids.second)) return true;
    if (next.drawables.contains(ids.first)) return false;
    live_drawables_.erase(ids.second);
    out_.destroy_drawable(ids.second);
    return true;
  });
}

void Rebuilder::create_contexts(const gl::State& state) {
  std::map<ContextId, ContextId> first_of_group;
  out_.switch_thread(state.threads.empty() ? 0 : state.threads.begin()->first);
  for (const auto& [id, context] : state.contexts) {
    ContextId& first = first_of_group[context.share_group];
    out_.create_context(renamed(id), first);
    live_contexts_.insert(renamed(id));
    if (first == ContextId::none) first = renamed(id);
  }
}

void Rebuilder::write_drawables(const gl::State& state) {
  for (const auto& [old_id, drawable] : state.drawables) {
    const DrawableId id = renamed(old_id);
    live_drawables_.insert(id);
    const auto paint = [&, &drawable = drawable](auto make_current) {
      out_.describe(description_of(id, drawable));
      make_current(id);
      write_drawable(out_, drawable);
    };
    const ContextId painter = painter_of(state, old_id);
    if (painter == ContextId::none) {
      on_spare_context(state, {}, paint);
      continue;
    }
    const ThreadEntry* thread = thread_of(state, painter);
    paint([&](DrawableId) {
      bind(thread ? thread->first : spare_thread(state), {renamed(painter), id, id});
    });
  }
}

void Rebuilder::write_share_group(const gl::State& state, ContextId group) {
  const gl::ShareGroup& shared = state.share_groups.at(group);
  ContextId first{};
  for (const auto& [id, context] : state.contexts) {
    if (context.share_group != group) continue;
    enter(state, id);
    if (first == ContextId::none) write_objects(out_, shared);
    if (first == ContextId::none) first = id;
    write_context(out_, context, shared);
  }
  if (!has_stand_ins(shared)) return;
  on_spare_context(state, first, [&](auto make_current) {
    make_current(DrawableId::none);
    delete_stand_ins(out_, shared);
  });
}

// What a list has so far must get into it without being executed again. Under
// GL_COMPILE_AND_EXECUTE it therefore calls a helper list, which another context fills afterwards.
void Rebuilder::reopen(const gl::State& state, ContextId id) {
  const gl::ContextState& context = state.contexts.at(id);
  const gl::OpenList& list = context.open_list;
  const GLuint helper = spare_name(state.share_groups.at(context.share_group).lists,
                                   first_spare_name + static_cast<GLuint>(id));
  const bool is_in_primitive = context.immediate.inside_begin;
  if (list.mode == GL_COMPILE_AND_EXECUTE) {
    if (is_in_primitive) {
      out_(glNewList, helper, GL_COMPILE);
      write_open_primitive(out_, context);
      out_(glEndList);
    }
    out_(glNewList, list.name, list.mode);
    out_(glCallList, helper);
    return on_spare_context(state, id, [&](auto make_current) {
      make_current(DrawableId::none);
      write_list(out_, helper, list.contents);
    });
  }
  if (is_in_primitive) write_open_primitive(out_, context);
  if (list.mode == 0) return;
  // Images in the list come from memory, laid out as they were.
  gl::ClientAttributes plain = context.client;
  plain.pixel_store = {};
  change_client_attributes(out_, context.client, plain);
  out_(glNewList, list.name, list.mode);
  if (list.contents) write_list_contents(out_, *list.contents);
  change_client_attributes(out_, plain, context.client);
}

void Rebuilder::bind_threads(const gl::State& state) {
  for (const auto& [id, context] : state.contexts) {
    const bool is_open = context.open_list.mode != 0 || context.immediate.inside_begin;
    if (!is_open || thread_of(state, id) != nullptr) continue;
    enter(state, id);
    reopen(state, id);
  }
  bind(spare_thread(state), {});
  for (const auto& [thread, current] : state.threads) {
    bind(thread, {renamed(current.context), renamed(current.draw), renamed(current.read)});
    reopen(state, current.context);
  }
}

void Rebuilder::rebuild(const gl::State& state) {
  take_down(state);
  create_contexts(state);
  write_drawables(state);
  for (const auto& [group, shared] : state.share_groups) write_share_group(state, group);
  bind_threads(state);

  // Windows and contexts go away from a thread that is in no primitive.
  out_.switch_thread(spare_thread(state));
  if (spare_drawable_ != DrawableId::none)
    out_.destroy_drawable(std::exchange(spare_drawable_, {}));
  for (const auto& [id, context] : state.contexts) {
    if (context.destroyed && live_contexts_.erase(renamed(id)) != 0)
      out_.destroy_context(renamed(id));
  }
  for (const auto& [id, drawable] : state.drawables) {
    if (drawable.destroyed && live_drawables_.erase(renamed(id)) != 0)
      out_.destroy_drawable(renamed(id));
  }
}

}  // namespace glreel::replay::trimming
