#include "replay/seeker.h"

#include "replay/snapshot.h"

namespace glreel::replay {
namespace {

constexpr std::uint64_t calls_between_clock_readings = 32;

}  // namespace

Seeker::Seeker(Player& player, const CacheOptions& cache, OnProgress on_progress)
    : player_(player),
      checkpoints_(cache, player.summary(), player.texture_memory()),
      on_progress_(std::move(on_progress)),
      spacing_(cache.spacing),
      drawn_(std::make_unique<Snapshot>()) {}

Seeker::~Seeker() = default;

// Skimming is tried first. If it meets calls that keep pixels in a texture, a buffer or a query,
// the trace is drawn as far as the last of them and skimmed from there.
bool Seeker::go_to(Goal goal, Need need) {
  start_for(goal, need);
  if (need == Need::pixels) {
    draw_to(goal);
  } else {
    skim_to(goal);
    if (const auto last_use = player_.device().last_skipped_pixel_use()) {
      start_for({*last_use}, Need::pixels);
      draw_to({*last_use});
      skim_to(goal);
    }
  }
  return goal.is_reached_at(player_.position());
}

void Seeker::start_for(Goal goal, Need need) {
  const bool can_go_on =
      !goal.is_behind(player_.position()) && (has_pixels_ || need == Need::state);
  if (!can_go_on && goal.is_behind(drawn_->position)) *drawn_ = {};
  const Position& start = can_go_on ? player_.position() : drawn_->position;
  if (const std::optional<Need> good_for = checkpoints_.restore(player_, goal, need, start)) {
    has_pixels_ = good_for == Need::pixels;
  } else if (!can_go_on) {
    player_.restore(*drawn_);
    has_pixels_ = true;
  } else {
    return;
  }
  played_since_checkpoint_ = {};
}

void Seeker::draw_to(Goal goal) {
  player_.set_rasterization(true);
  play(goal);
}

void Seeker::skim_to(Goal goal) {
  if (goal.is_reached_at(player_.position())) return;
  if (has_pixels_) *drawn_ = player_.snapshot();
  has_pixels_ = false;
  player_.set_rasterization(false);
  play(goal);
  player_.device().finish();
}

void Seeker::play(Goal goal) {
  using Clock = std::chrono::steady_clock;
  Clock::time_point since = Clock::now() - played_since_checkpoint_;
  while (player_.advance(goal, calls_between_clock_readings)) {
    if (Clock::now() - since < spacing_) continue;
    if (on_progress_) on_progress_(player_.position());
    save_checkpoint();
    since = Clock::now();
  }
  played_since_checkpoint_ = Clock::now() - since;
}

void Seeker::save_checkpoint() {
  if (!checkpoints_.has_room(player_.position().call)) return;
  Snapshot snapshot = player_.snapshot();
  if (player_.device().last_skipped_pixel_use()) return;
  checkpoints_.save(std::move(snapshot), has_pixels_ ? Need::pixels : Need::state,
                    player_.reader());
}

}  // namespace glreel::replay
