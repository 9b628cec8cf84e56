// Takes a player to any call, forwards or backwards, by the quickest way that gives the answers of
// a straight replay: from a checkpoint, and without drawing pixels that nothing will look at.
#pragma once

#include <chrono>
#include <memory>

#include "replay/checkpoints.h"

namespace glreel::replay {

class Seeker {
 public:
  // For a player that has not started. From now on only the seeker may move it.
  Seeker(Player& player, const CacheOptions& cache, OnProgress on_progress = {});
  ~Seeker();

  // Whether the player got there. If not, it is at the last call before the goal that can be read.
  bool go_to(Goal goal, Need need);
  void look_for_new_checkpoints() { checkpoints_.look_again(); }

 private:
  void draw_to(Goal goal);
  void skim_to(Goal goal);
  void start_for(Goal goal, Need need);
  void play(Goal goal);
  void save_checkpoint();

  Player& player_;
  Checkpoints checkpoints_;
  OnProgress on_progress_;
  std::chrono::steady_clock::duration spacing_, played_since_checkpoint_{};
  bool has_pixels_ = true;           // Whether the player's framebuffers are right.
  std::unique_ptr<Snapshot> drawn_;  // The latest place where they were, before skimming on.
};

}  // namespace glreel::replay
