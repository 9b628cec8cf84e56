// The threads that draw submitted scenes, a tile at a time. Tiles are handed out in scene order and
// a tile has one owner at a time, so the picture does not depend on who draws what.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <span>
#include <thread>
#include <vector>

#include "core/raster/scene.h"
#include "core/raster/tile.h"

namespace glreel::raster {

class Workers {
 public:
  // Besides the submitting thread, which draws too whenever it would have to wait.
  explicit Workers(unsigned count) : count_(count) {}
  ~Workers();

  // Draws only the tiles numbered in `chosen`.
  void submit(std::unique_ptr<Scene> scene, std::span<Tile> tiles,
              std::vector<std::uint32_t> chosen);

  // Draws until at most `scenes` have tiles that nobody has started.
  void help_until(std::size_t scenes);
  void finish();

  // The oldest scene, if it has been drawn.
  std::unique_ptr<Scene> take_drawn();

  [[nodiscard]] double busy_seconds() const;

 private:
  struct Job {
    std::unique_ptr<Scene> scene;
    std::span<Tile> tiles;
    std::vector<std::uint32_t> chosen;
    std::size_t started = 0, done = 0;
  };

  void work();
  void draw_next_tile(std::unique_lock<std::mutex>& lock);

  const unsigned count_;
  std::vector<std::thread> threads_;

  mutable std::mutex mutex_;  // Guards all below.
  std::condition_variable job_added_, tile_done_;
  std::deque<Job> jobs_;
  std::size_t open_jobs_ = 0;  // The last so many have tiles left to start.
  std::size_t busy_tiles_ = 0;
  std::chrono::steady_clock::duration busy_time_{};
  bool stopping_ = false;
};

}  // namespace glreel::raster
