#include "core/driver/objects.h"

#include <algorithm>

#include "core/driver/live_device.h"

namespace glreel::driver {
namespace {

using Clock = std::chrono::steady_clock;

template <typename Id>
Id next_id() {
  static std::uint32_t last = 0;
  return Id{++last};
}

// By thread. It is not thread-local, as a context stays current through the atexit handlers.
std::map<std::uint32_t, Binding>& bindings() {
  static auto& all = *new std::map<std::uint32_t, Binding>;
  return all;
}

template <typename Predicate>
bool any_other_binding(Predicate predicate) {
  return std::ranges::any_of(bindings(), [&](const auto& entry) {
    return entry.first != thread_number() && predicate(entry.second);
  });
}

template <typename Object>
auto id_or_none(const std::shared_ptr<Object>& object) {
  return object ? object->id : decltype(object->id){};
}

void follow_drawables(const Binding& binding) {
  if (binding.draw) binding.draw->follow_x_drawable();
  if (binding.read != binding.draw) binding.read->follow_x_drawable();
}

}  // namespace

Context::Context(const Config& its_config, const Context* shares_with)
    : id(next_id<format::ContextId>()), config(its_config) {
  apply_event(format::CreateContext{id, shares_with ? shares_with->id : format::ContextId::none});
}

Context::~Context() { apply_event(format::DestroyContext{id}); }

Surface::Surface(Kind its_kind, const Config& its_config, Size size,
                 std::optional<XDrawable> shown_in)
    : id(next_id<format::DrawableId>()),
      kind(its_kind),
      config(its_config),
      size_(size),
      x_drawable_(shown_in) {
  describe();
}

Surface::~Surface() { apply_event(format::DestroyDrawable{id}); }

void Surface::describe() const {
  format::DrawableFormat buffers = config.format;
  buffers.off_screen = kind != Kind::window;
  if (kind == Kind::pixmap) buffers.double_buffered = false;
  apply_event(format::DescribeDrawable{id, static_cast<std::uint32_t>(size_.width),
                                       static_cast<std::uint32_t>(size_.height), buffers});
}

bool Surface::follow_x_drawable() {
  const std::optional<Size> size = x_drawable_ ? x_drawable_->measure() : std::nullopt;
  if (size && *size != size_) {
    size_ = *size;
    describe();
  }
  return size.has_value();
}

// Asking for the size afterwards also keeps the program from running ahead of the X server.
void Surface::show_front_buffer() {
  if (!x_drawable_) return;
  if (const auto image = front_image(id)) x_drawable_->show(*image);
  follow_x_drawable();
}

void Surface::flush() {
  if (take_front_damage(id)) show_front_buffer();
}

Clock::time_point Surface::swap() {
  apply_event(format::Swap{id});
  take_front_damage(id);
  show_front_buffer();
  const auto period = std::chrono::microseconds(1'000'000) * swap_interval / 60;
  next_swap_ = std::max(next_swap_ + period, Clock::now());
  return next_swap_;
}

std::shared_ptr<Surface> make_x_surface(Surface::Kind kind, const Config& config,
                                        XDrawable drawable) {
  const std::optional<Size> size = drawable.measure();
  return size ? std::make_shared<Surface>(kind, config, *size, drawable) : nullptr;
}

const Binding& current_binding() {
  static const auto& unbound = *new Binding;
  const auto found = bindings().find(thread_number());
  return found == bindings().end() ? unbound : found->second;
}

void make_current(Binding binding) {
  flush_current();
  follow_drawables(binding);
  apply_event(format::MakeCurrent{id_or_none(binding.context), id_or_none(binding.draw),
                                  id_or_none(binding.read)});
  if (binding.context) {
    bindings()[thread_number()] = std::move(binding);
  } else {
    bindings().erase(thread_number());
  }
}

void flush_current() {
  if (current_binding().draw) current_binding().draw->flush();
}

void follow_current_drawables() { follow_drawables(current_binding()); }

bool is_current_elsewhere(const Context& context) {
  return any_other_binding([&](const Binding& other) { return other.context.get() == &context; });
}

bool is_current_elsewhere(const Surface& surface) {
  return any_other_binding([&](const Binding& other) {
    return other.draw.get() == &surface || other.read.get() == &surface;
  });
}

void release_other_threads() {
  std::erase_if(bindings(), [](const auto& entry) {
    if (entry.first == thread_number()) return false;
    apply_event(format::MakeCurrent{}, entry.first);
    return true;
  });
}

}  // namespace glreel::driver
