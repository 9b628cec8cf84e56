#include "cli/viewer/lane.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/viewer/messages.h"

namespace glreel::viewer {
namespace {

using namespace std::chrono_literals;

// Not a std::exception, so that no handler on the way takes it for a failure.
struct GivenUp {};

struct Timing {
  std::chrono::milliseconds patience;  // That a request waits for its answer.
  std::chrono::milliseconds pause;     // That the page is to make before it asks again.
  std::chrono::milliseconds lease;     // That work goes on unasked.
};

// A browser has six connections, so long work must leave them free. Urgent work is a seek, which
// loses nothing by being dropped.
constexpr Timing timing_of(Pace pace) {
  if (pace == Pace::once) return {20ms, 250ms};
  return {100ms, 0ms, pace == Pace::urgent ? 50ms : 500ms};
}

constexpr auto time_to_collect = 10s;
constexpr int background_niceness = 10;

}  // namespace

Lane::Lane(Crossing& crossing, Pace pace) : crossing_(crossing), pace_(pace) {}

Lane::~Lane() {
  {
    const std::scoped_lock lock(crossing_.mutex);
    is_stopping_ = true;
  }
  crossing_.changed.notify_all();
  if (thread_.joinable()) thread_.join();
}

Response Lane::ask(const std::string& key, Work work) {
  std::unique_lock lock(crossing_.mutex);
  auto task = std::ranges::find_if(
      tasks_, [&](const Task& each) { return each.key == key && !each.is_dropped; });
  if (task == tasks_.end()) {
    forget_tasks();
    if (tasks_.size() == most_tasks) return error_response(503, "too much is asked at once");
    if (!thread_.joinable()) thread_ = std::thread([this] { work_on_tasks(); });
    task = tasks_.insert(tasks_.end(), {key, std::move(work)});
    crossing_.changed.notify_all();
  }
  const Timing timing = timing_of(pace_);
  ++task->waiters;
  crossing_.changed.wait_for(lock, timing.patience, [&] { return task->answer.has_value(); });
  --task->waiters;
  task->last_asked = Clock::now();
  if (!task->answer) {
    return json_response({{"activity", task->activity},
                          {"done", task->done},
                          {"total", task->total},
                          {"pause", timing.pause.count()}},
                         202);
  }
  if (pace_ == Pace::once || task->waiters != 0) return *task->answer;
  Response answer = std::move(*task->answer);
  tasks_.erase(task);
  return answer;
}

bool Lane::is_forgotten(const Task& task) const {
  const Clock::duration lease = task.answer ? time_to_collect : timing_of(pace_).lease;
  return pace_ != Pace::once && task.waiters == 0 && Clock::now() - task.last_asked > lease;
}

// If the lane is still full, the oldest answer makes room.
void Lane::forget_tasks() {
  tasks_.remove_if([&](const Task& task) { return !task.is_running && is_forgotten(task); });
  const auto answered = std::ranges::find_if(
      tasks_, [](const Task& task) { return task.answer && task.waiters == 0; });
  if (tasks_.size() == most_tasks && answered != tasks_.end()) tasks_.erase(answered);
}

void Lane::work_on_tasks() {
  // On Linux this is the thread's own, and the renderer's threads inherit it.
  if (pace_ >= Pace::background) {
    setpriority(PRIO_PROCESS, gettid(), getpriority(PRIO_PROCESS, 0) + background_niceness);
  }
  std::unique_lock lock(crossing_.mutex);
  while (!is_stopping_) {
    forget_tasks();
    const auto task = std::ranges::find_if(tasks_, [](const Task& each) { return !each.answer; });
    if (task == tasks_.end()) {
      crossing_.changed.wait(lock);
      continue;
    }
    task->is_running = true;
    crossing_.urgent_tasks += pace_ == Pace::urgent ? 1 : 0;
    lock.unlock();
    std::optional<Response> answer = perform(*task);
    lock.lock();
    crossing_.urgent_tasks -= pace_ == Pace::urgent ? 1 : 0;
    task->is_running = false;
    task->answer = std::move(answer);
    if (task->is_dropped) tasks_.erase(task);
    crossing_.changed.notify_all();
  }
}

std::optional<Response> Lane::perform(Task& task) {
  try {
    return task.work([&](std::string_view activity, std::uint64_t done, std::uint64_t total) {
      report(task, activity, done, total);
    });
  } catch (const GivenUp&) {
    return std::nullopt;
  } catch (const BadRequest& error) {
    return error_response(400, error.what());
  } catch (const std::exception& error) {
    return error_response(422, error.what());
  }
}

void Lane::report(Task& task, std::string_view activity, std::uint64_t done, std::uint64_t total) {
  std::unique_lock lock(crossing_.mutex);
  task.activity = activity;
  task.done = done;
  task.total = total;
  if (pace_ >= Pace::background) {
    crossing_.changed.wait(lock, [&] { return crossing_.urgent_tasks == 0 || is_stopping_; });
  }
  task.is_dropped = is_forgotten(task);
  if (task.is_dropped || is_stopping_) throw GivenUp{};
}

}  // namespace glreel::viewer
