// Random access to a trace for someone who is browsing it: a live player that steps on from where
// it is, and the last few places that it has been to.
#pragma once

#include <atomic>
#include <deque>
#include <mutex>

#include "replay/seeker.h"
#include "replay/snapshot.h"

namespace glreel::replay {

// All there is to see at one call. It never changes, so any thread may read it.
struct Moment {
  Snapshot before, after;
  gl::FramebufferImages images;  // The colour is Player::picture's.
};

// Any thread may use it; they take turns at the player. A progress function may throw to give up,
// and the way that was made is not lost. For a call that cannot be reached, it throws.
class Cursor {
 public:
  static constexpr std::size_t remembered_moments = 6;

  Cursor(std::string path, CacheOptions cache);
  ~Cursor();

  std::shared_ptr<const Moment> moment_at(CallNumber call, const OnProgress& on_progress = {});
  // Only the picture, if there is one. Nothing is remembered.
  std::shared_ptr<const raster::Image> picture_at(CallNumber call,
                                                  const OnProgress& on_progress = {});

  // Another player has saved checkpoints, which the next long move should look for.
  void notice_new_checkpoints() { has_stale_checkpoints_ = true; }

 private:
  std::shared_ptr<const Moment> recall(CallNumber call);
  void prepare_for(CallNumber call, const OnProgress& on_progress);
  void reach(CallNumber call);

  std::string path_;
  CacheOptions cache_;
  std::atomic<bool> has_stale_checkpoints_ = false;

  std::mutex player_mutex_;  // Guards these three. It is taken before the other.
  OnProgress on_progress_;
  std::unique_ptr<Player> player_;
  std::unique_ptr<Seeker> seeker_;

  std::mutex moments_mutex_;
  std::deque<std::shared_ptr<const Moment>> moments_;  // The last used comes first.
};

}  // namespace glreel::replay
