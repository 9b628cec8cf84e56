#include "replay/player.h"

#include <algorithm>

#include "replay/snapshot.h"

namespace glreel::replay {
namespace {

format::DrawableId swapped_drawable(const format::Call& call) {
  for (const format::Event& event : call.events) {
    if (const auto* swap = std::get_if<format::Swap>(&event)) return swap->drawable;
  }
  return format::DrawableId::none;
}

void add_use(UnsupportedCalls& calls, std::string_view function, gl::UnsupportedUse use) {
  gl::UnsupportedUse& sum = calls[std::string(function)];
  sum.first = sum.count == 0 ? use.first : std::min(sum.first, use.first);
  sum.count += use.count;
}

}  // namespace

Player::Player(const std::string& path, unsigned threads)
    : source_(path),
      options_{.threads = threads},
      device_(std::make_unique<gl::Device>(options_)) {}

const format::Call* Player::upcoming() {
  if (upcoming_ || !damage_.empty()) return upcoming_;
  decoding_.store(true, std::memory_order_relaxed);
  try {
    upcoming_ = source_.next(*device_);
  } catch (const format::TraceError& error) {
    damage_ = error.what();
  }
  decoding_.store(false, std::memory_order_relaxed);
  return upcoming_;
}

void Player::execute(const format::Call& call) {
  upcoming_ = nullptr;
  if (position_.ends_frame || !position_.started) position_.frame = source_.reader().frame();
  position_.started = true;
  position_.call = call.number;
  position_.ends_frame = call.ends_frame;
  position_.swapped = call.ends_frame ? swapped_drawable(call) : format::DrawableId::none;
  latest_function_ = &format::function_info(call);
  if (call.unfinished) return;
  if (!call.foreign) {
    device_->execute(call);
    return;
  }
  for (const format::Event& event : call.events) device_->apply(event, call.thread);
  if (!call.foreign->is_window_system) add_use(unsupported_, call.foreign->name, {1, call.number});
}

// Copying the name is kept out of the loop over calls.
void Player::name_position() {
  if (latest_function_) position_.function = latest_function_->name;
}

bool Player::advance(Goal goal, std::uint64_t most_calls) {
  for (; most_calls != 0 && !goal.is_reached_at(position_); --most_calls) {
    const format::Call* call = upcoming();
    if (!call || call->number > goal.call) break;
    execute(*call);
  }
  name_position();
  return most_calls == 0 && !goal.is_reached_at(position_);
}

bool Player::run_to(Goal goal) {
  if (goal.is_behind(position_)) return false;
  advance(goal, Goal::never);
  return goal.is_reached_at(position_);
}

const format::Call* Player::step() {
  const format::Call* call = upcoming();
  if (call) execute(*call);
  name_position();
  return call;
}

std::shared_ptr<const raster::Image> Player::picture() {
  if (position_.swapped != format::DrawableId::none) {
    return device_->image(position_.swapped, gl::DrawableBuffer::front);
  }
  if (auto drawn_to = device_->draw_framebuffer().color) return drawn_to;
  return device_->image(device_->current_drawable(), gl::DrawableBuffer::front);
}

UnsupportedCalls Player::unsupported() const {
  UnsupportedCalls calls = unsupported_;
  for (const auto& [function, use] : device_->unsupported()) {
    add_use(calls, format::function_info(function).name, use);
  }
  return calls;
}

void Player::set_texture_memory(const texture::MemorySettings& settings) {
  options_.texture_memory = settings;
  device_ = std::make_unique<gl::Device>(options_);
}

void Player::set_rasterization(bool on) {
  device_->set_rasterization(on);
  source_.set_skimming(!on);
  if (upcoming_) source_.reader().seek(std::exchange(upcoming_, nullptr)->number);
}

Snapshot Player::snapshot() { return {position_, unsupported(), device_->state()}; }

void Player::restore(Snapshot snapshot) {
  device_ = std::make_unique<gl::Device>(options_);
  device_->restore(std::move(snapshot.state));
  position_ = std::move(snapshot.position);
  unsupported_ = std::move(snapshot.unsupported);
  upcoming_ = nullptr;
  latest_function_ = nullptr;
  damage_.clear();
  source_.set_skimming(false);
  source_.reader().seek(CallNumber{position_.started ? number(position_.call) + 1 : 0});
}

}  // namespace glreel::replay
