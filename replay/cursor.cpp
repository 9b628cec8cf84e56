#include "replay/cursor.h"

#include <fmt/core.h>

#include <algorithm>

namespace glreel::replay {
namespace {

// Up to here, playing on is no slower than starting from a checkpoint.
constexpr std::uint64_t calls_within_a_step = 10'000;

}  // namespace

Cursor::Cursor(std::string path, CacheOptions cache)
    : path_(std::move(path)), cache_(std::move(cache)) {}

Cursor::~Cursor() = default;

std::shared_ptr<const Moment> Cursor::moment_at(CallNumber call, const OnProgress& on_progress) {
  if (auto known = recall(call)) return known;
  const std::scoped_lock turn(player_mutex_);
  if (auto known = recall(call)) return known;

  prepare_for(call, on_progress);
  auto moment = std::make_shared<Moment>();
  if (number(call) != 0) {
    seeker_->go_to({CallNumber{number(call) - 1}}, Need::pixels);
    moment->before = player_->snapshot();
  }
  reach(call);
  moment->after = player_->snapshot();
  moment->images = player_->device().draw_framebuffer();
  moment->images.color = player_->picture();

  const std::scoped_lock lock(moments_mutex_);
  if (moments_.size() == remembered_moments) moments_.pop_back();
  return moments_.emplace_front(std::move(moment));
}

std::shared_ptr<const raster::Image> Cursor::picture_at(CallNumber call,
                                                        const OnProgress& on_progress) {
  const std::scoped_lock turn(player_mutex_);
  prepare_for(call, on_progress);
  reach(call);
  return player_->picture();
}

std::shared_ptr<const Moment> Cursor::recall(CallNumber call) {
  const std::scoped_lock lock(moments_mutex_);
  const auto found =
      std::ranges::find(moments_, call, [](const auto& each) { return each->after.position.call; });
  if (found == moments_.end()) return nullptr;
  std::rotate(moments_.begin(), found, found + 1);
  return moments_.front();
}

void Cursor::prepare_for(CallNumber call, const OnProgress& on_progress) {
  on_progress_ = on_progress;
  if (!seeker_) {
    player_ = std::make_unique<Player>(path_);
    seeker_ = std::make_unique<Seeker>(*player_, cache_, [this](const Position& position) {
      if (on_progress_) on_progress_(position);
    });
  }
  const bool is_near = number(call) - number(player_->position().call) <= calls_within_a_step;
  if (!is_near && has_stale_checkpoints_.exchange(false)) seeker_->look_for_new_checkpoints();
}

void Cursor::reach(CallNumber call) {
  if (seeker_->go_to({call}, Need::pixels)) return;
  if (!player_->damage().empty()) throw format::TraceError(player_->damage());
  throw std::runtime_error(fmt::format("the trace has no call {}", number(call)));
}

}  // namespace glreel::replay
