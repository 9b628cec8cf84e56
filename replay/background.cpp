#include "replay/background.h"

#include <algorithm>

namespace glreel::replay {

BackgroundJobs::BackgroundJobs(unsigned most_threads, std::size_t most_bytes)
    : most_threads_(std::max(most_threads, 1U)), most_bytes_(most_bytes) {}

BackgroundJobs::~BackgroundJobs() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void BackgroundJobs::add(std::size_t bytes, std::function<void()> job) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock,
                [&] { return unfinished_jobs_ == 0 || unfinished_bytes_ + bytes <= most_bytes_; });
  if (failure_) std::rethrow_exception(failure_);
  if (threads_.size() <= unfinished_jobs_ && threads_.size() < most_threads_) {
    threads_.emplace_back([this] { work(); });
  }
  waiting_.push_back({bytes, std::move(job)});
  ++unfinished_jobs_;
  unfinished_bytes_ += bytes;
  changed_.notify_all();
}

void BackgroundJobs::finish() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [this] { return unfinished_jobs_ == 0; });
  if (failure_) std::rethrow_exception(failure_);
}

void BackgroundJobs::work() {
  std::unique_lock lock(mutex_);
  while (true) {
    changed_.wait(lock, [this] { return stopping_ || !waiting_.empty(); });
    if (waiting_.empty()) return;
    Job job = std::move(waiting_.front());
    waiting_.pop_front();
    std::exception_ptr failure = failure_;
    lock.unlock();
    try {
      if (!failure) job.run();
    } catch (...) {
      failure = std::current_exception();
    }
    job.run = nullptr;
    lock.lock();
    if (!failure_) failure_ = failure;
    --unfinished_jobs_;
    unfinished_bytes_ -= job.bytes;
    changed_.notify_all();
  }
}

}  // namespace glreel::replay
