// Where answers are worked out. Each kind of question has a lane, which is a thread and a queue, so
// that a slow kind holds up no other. A request waits only briefly: after that it gets status 202
// and the progress, and asks again. Work that nobody asks about any more is dropped.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <list>
#include <mutex>
#include <optional>
#include <string_view>
#include <thread>

#include "cli/viewer/http.h"

namespace glreel::viewer {

enum class Pace : std::uint8_t {
  urgent,  // While it works, the last two kinds pause.
  ordinary,
  background,  // At a low priority.
  once         // The same, but it is never dropped, and its answer is kept.
};

// Tells how far work has come. It throws if the work is to be given up, and may pause it.
using Report =
    std::function<void(std::string_view activity, std::uint64_t done, std::uint64_t total)>;
using Work = std::function<Response(const Report&)>;

// What the lanes of one server share.
struct Crossing {
  std::mutex mutex;  // Guards this and all of every lane.
  std::condition_variable changed;
  int urgent_tasks = 0;
};

class Lane {
 public:
  // Waiting or kept. More get status 503.
  static constexpr std::size_t most_tasks = 64;

  Lane(Crossing& crossing, Pace pace);
  ~Lane();  // Gives up all work.

  // Equal keys mean equal work, which is done once for all who are waiting.
  Response ask(const std::string& key, Work work);

 private:
  using Clock = std::chrono::steady_clock;
  struct Task {
    std::string key;
    Work work;
    std::optional<Response> answer;
    bool is_running = false, is_dropped = false;
    int waiters = 0;
    Clock::time_point last_asked;
    std::string activity;
    std::uint64_t done = 0, total = 0;
  };

  [[nodiscard]] bool is_forgotten(const Task& task) const;
  void forget_tasks();
  void work_on_tasks();
  std::optional<Response> perform(Task& task);
  void report(Task& task, std::string_view activity, std::uint64_t done, std::uint64_t total);

  Crossing& crossing_;
  Pace pace_;
  std::list<Task> tasks_;  // In the order that they came.
  bool is_stopping_ = false;
  std::thread thread_;  // It starts with the first task.
};

}  // namespace glreel::viewer
