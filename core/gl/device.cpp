#include "core/gl/device.h"

#include <algorithm>
#include <new>

#include "core/gl/dispatch.h"
#include "core/gl/image_hooks.h"
#include "core/gl/immediate.h"
#include "core/gl/list_compiler.h"
#include "core/gl/material.h"
#include "core/gl/residency.h"
#include "core/gl/state_calls.h"
#include "core/gl/window_system.h"

namespace glreel::gl {
namespace {

template <typename... Cases>
struct EventCases : Cases... {
  using Cases::operator()...;
};
template <typename... Cases>
EventCases(Cases...) -> EventCases<Cases...>;

void write_mapped_buffer(ShareGroup& shared, const format::BufferWrite& event) {
  Buffer* buffer = shared.buffers.find(shared.buffers.named(event.buffer));
  if (buffer == nullptr || event.offset > buffer->store->size()) return;
  const std::size_t size =
      std::min<std::size_t>(event.bytes.size(), buffer->store->size() - event.offset);
  std::ranges::copy(event.bytes.first(size), buffer->store.edit().data() + event.offset);
}

bool is_already_current(const State& state, const format::MakeCurrent& event) {
  const auto found = state.threads.find(state.last_thread);
  return found != state.threads.end() && found->second.context == event.context &&
         found->second.draw == event.draw && found->second.read == event.read;
}

}  // namespace

Device::Device(const Options& options)
    : state_(std::make_unique<State>()), context_(std::make_unique<Context>(*state_, options)) {
  state_->texture_memory.settings = options.texture_memory;
}

Device::~Device() { context_->finish(); }

format::Value Device::execute(const format::Call& call) {
  Context& context = *context_;
  const DispatchEntry& entry = dispatch_entry(call.function);
  context.call_ = &call;
  context.cause_.call = call.number;
  context.cause_.function = call.function;
  try {
    const bool is_plain = entry.rule == Rule::vertex && call.events.empty() && !call.unfinished &&
                          call.thread == state_->last_thread && context.state_ != nullptr;
    return {is_plain ? entry.run(context, call.arguments.data()) : execute_fully(call)};
  } catch (const std::bad_alloc&) {
    if (context.state_ == nullptr || entry.rule == Rule::window_system) throw;
    abandon_primitives(context);
    return context.error<format::Value>(GL_OUT_OF_MEMORY, "there is not enough memory");
  }
}

std::uint64_t Device::execute_fully(const format::Call& call) {
  switch_thread(call.thread);
  for (const format::Event& event : call.events) {
    if (!std::holds_alternative<format::ClientMemory>(event)) apply(event, call.thread);
  }
  const DispatchEntry& entry = dispatch_entry(call.function);
  if (entry.rule == Rule::unsupported) context_->unsupported();
  if (entry.run == nullptr || call.unfinished || context_->state_ == nullptr) return 0;
  return dispatch(*context_, entry, call.arguments.data());
}

void Device::apply(const format::Event& event, std::uint32_t thread) {
  using namespace format;
  switch_thread(thread);
  Context& context = *context_;
  State& state = *state_;
  const bool has_context = context.state_ != nullptr;
  if (has_context) draw_waiting(context);
  const auto rearrange = [&](auto change) {
    finish();
    change();
    attach();
    unload_lost_textures(context);
  };
  std::visit(
      EventCases{
          [](const ClientMemory&) {}, [](const Screenshot&) {},
          [&](const CreateContext& each) { create_context(state, each); },
          [&](const DestroyContext& each) { rearrange([&] { destroy_context(state, each); }); },
          [&](const DescribeDrawable& each) { rearrange([&] { describe_drawable(state, each); }); },
          [&](const DestroyDrawable& each) { rearrange([&] { destroy_drawable(state, each); }); },
          [&](const MakeCurrent& each) {
            if (!is_already_current(state, each))
              rearrange([&] { make_current(state, thread, each); });
          },
          [&](const Swap& each) {
            const auto found = state.drawables.find(each.drawable);
            if (found != state.drawables.end()) context.swap_buffers(found->second);
          },
          [&](const BufferWrite& each) {
            if (has_context) write_mapped_buffer(context.shared(), each);
          },
          [&](const GlyphList& each) {
            if (has_context) define_glyph_list(context.shared(), each);
          },
          [&](const BindImage& each) {
            if (has_context) bind_image(context, each);
          }},
      event);
}

void Device::switch_thread(std::uint32_t thread) {
  if (thread == state_->last_thread) return;
  finish();
  state_->last_thread = thread;
  attach();
}

void Device::attach() {
  const auto found = state_->threads.find(state_->last_thread);
  context_->attach(found != state_->threads.end() ? &found->second : nullptr);
}

// Brings the current context's state up to date with all that was put off.
void Device::settle() {
  if (context_->state_ == nullptr) return;
  draw_waiting(*context_);
  apply_color_material(context_->attributes());
  context_->collect_samples();
}

void Device::finish() {
  settle();
  context_->finish();
}

const UnsupportedCalls& Device::unsupported() const { return context_->unsupported_; }

const State& Device::state() {
  finish();
  return *state_;
}

std::shared_ptr<const raster::Image> Device::image(format::DrawableId drawable,
                                                   DrawableBuffer buffer) {
  const auto found = state().drawables.find(drawable);
  if (found == state_->drawables.end()) return nullptr;
  if (buffer == DrawableBuffer::depth_stencil) return found->second.depth_stencil.share();
  return (buffer == DrawableBuffer::front ? found->second.front : found->second.back).share();
}

FramebufferImages Device::draw_framebuffer() {
  finish();
  return context_->state_ != nullptr ? draw_framebuffer_images(*context_) : FramebufferImages{};
}

format::DrawableId Device::current_drawable() const {
  const auto found = state_->threads.find(state_->last_thread);
  return found != state_->threads.end() ? found->second.draw : format::DrawableId::none;
}

bool Device::take_front_damage(format::DrawableId drawable) {
  settle();
  const auto found = state_->drawables.find(drawable);
  if (found == state_->drawables.end() || context_->damaged_fronts_.erase(&found->second) == 0)
    return false;
  context_->invalidate(dirty::target);  // Asking for it anew notes the next damage.
  return true;
}

void Device::copy_context(format::ContextId from, format::ContextId to, std::uint32_t mask) {
  if (!state_->contexts.contains(from) || !state_->contexts.contains(to)) return;
  finish();
  copy_attributes(state_->contexts[from], state_->contexts[to], mask);
  attach();
}

format::ContextId Device::current_context() const {
  const auto found = state_->threads.find(state_->last_thread);
  return found != state_->threads.end() ? found->second.context : format::ContextId::none;
}

void Device::restore(State state) {
  finish();
  *state_ = std::move(state);
  const texture::MemorySettings& settings = context_->options().texture_memory;
  if (state_->texture_memory.settings != settings) state_->texture_memory = {settings};
  attach();
}

void Device::set_rasterization(bool on) {
  settle();
  context_->rasterizes_ = on;
}

std::optional<format::CallNumber> Device::last_skipped_pixel_use() const {
  return context_->last_skipped_pixel_use_;
}

bool Device::ignores_array_draws(std::uint32_t thread) const {
  const ContextState* state = context_->state_;
  return !context_->rasterizes_ && context_->observer_ == nullptr && state != nullptr &&
         !state_->texture_memory.settings.budget && thread == state_->last_thread &&
         !context_->compiles() && state->render_mode == GL_RENDER && !state->active_query &&
         !state->images.draw_framebuffer;
}

void Device::set_observer(Observer* observer) {
  settle();
  context_->observer_ = observer;
}

raster::Renderer& Device::renderer() { return context_->renderer_; }

geometry::Pipeline& Device::pipeline() { return context_->pipeline_; }

}  // namespace glreel::gl
