#include "core/raster/workers.h"

#include <pthread.h>

#include <csignal>

#include "core/raster/float_environment.h"
#include "core/raster/simd_target.h"

namespace glreel::raster {

#define GLREEL_DECLARE(NAME)                                                     \
  namespace N_##NAME {                                                           \
    void draw_bin(const Scene& scene, const Buffer<Primitive>& bin, Tile& tile); \
  }
GLREEL_SIMD_TARGETS(GLREEL_DECLARE)

namespace {

#define GLREEL_KERNEL(NAME) &N_##NAME::draw_bin,
constexpr std::array draw_bin{GLREEL_SIMD_TARGETS(GLREEL_KERNEL)};

void draw_tile(const Scene& scene, std::size_t number, Tile& tile) {
  const DefaultFloatEnvironment environment;
  const Buffer<Primitive>& bin = scene.bin(number);
  if (bin.size() != 0) draw_bin[selected_simd_target()](scene, bin, tile);
  if (scene.copy_to.texels) {
    tile.color_copy.attach(scene.copy_to, tile.area);
    tile.color_copy.take_from(tile.colors[0]);
  }
  if (scene.writes_back) tile.write_back();
}

// A live program's signals must go to its own threads. New threads inherit this mask.
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &saved_);
  }
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &saved_, nullptr); }

 private:
  sigset_t saved_{};
};

}  // namespace

Workers::~Workers() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  job_added_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void Workers::submit(std::unique_ptr<Scene> scene, std::span<Tile> tiles,
                     std::vector<std::uint32_t> chosen) {
  // The submitter is about to wait for a scene that writes back, and draws a lone tile sooner than
  // a worker would wake.
  const bool worth_waking = chosen.size() > 1 || !scene->writes_back;
  {
    const std::lock_guard lock(mutex_);
    jobs_.push_back({std::move(scene), tiles, std::move(chosen)});
    ++open_jobs_;
  }
  if (count_ == 0) return help_until(0);
  if (!worth_waking) return;
  if (threads_.empty()) {
    const SignalsBlocked blocked;
    for (unsigned i = 0; i < count_; ++i) threads_.emplace_back([this] { work(); });
  }
  job_added_.notify_all();
}

// Needs an open job. Only waits if the next tile is still being drawn for an earlier scene.
void Workers::draw_next_tile(std::unique_lock<std::mutex>& lock) {
  Job& job = jobs_[jobs_.size() - open_jobs_];
  const std::uint32_t number = job.chosen[job.started];
  Tile& tile = job.tiles[number];
  if (tile.busy) return tile_done_.wait(lock);
  tile.busy = true;
  ++busy_tiles_;
  if (++job.started == job.chosen.size()) --open_jobs_;

  lock.unlock();
  const auto start = std::chrono::steady_clock::now();
  draw_tile(*job.scene, number, tile);
  const auto elapsed = std::chrono::steady_clock::now() - start;
  lock.lock();

  busy_time_ += elapsed;
  tile.busy = false;
  --busy_tiles_;
  ++job.done;
  tile_done_.notify_all();
}

void Workers::work() {
  std::unique_lock lock(mutex_);
  while (true) {
    job_added_.wait(lock, [this] { return stopping_ || open_jobs_ != 0; });
    if (stopping_) return;
    draw_next_tile(lock);
  }
}

void Workers::help_until(std::size_t scenes) {
  std::unique_lock lock(mutex_);
  while (open_jobs_ > scenes) draw_next_tile(lock);
}

void Workers::finish() {
  help_until(0);
  std::unique_lock lock(mutex_);
  tile_done_.wait(lock, [this] { return busy_tiles_ == 0; });
}

std::unique_ptr<Scene> Workers::take_drawn() {
  const std::lock_guard lock(mutex_);
  if (jobs_.empty() || jobs_.front().done != jobs_.front().chosen.size()) return nullptr;
  std::unique_ptr<Scene> scene = std::move(jobs_.front().scene);
  jobs_.pop_front();
  return scene;
}

double Workers::busy_seconds() const {
  const std::lock_guard lock(mutex_);
  return std::chrono::duration<double>(busy_time_).count();
}

}  // namespace glreel::raster
