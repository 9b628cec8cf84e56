// Work that must not hold rendering up, such as writing files.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace glreel::replay {

// Jobs start in the order that they were added. Once one throws, the rest are dropped, and `add`
// and `finish` throw the same.
class BackgroundJobs {
 public:
  // `most_bytes` bounds the memory of the jobs that are not done yet.
  BackgroundJobs(unsigned most_threads, std::size_t most_bytes);
  BackgroundJobs(const BackgroundJobs&) = delete;
  BackgroundJobs& operator=(const BackgroundJobs&) = delete;
  ~BackgroundJobs();  // Does the jobs that are left.

  // Waits while there is no room for the bytes that the job holds.
  void add(std::size_t bytes, std::function<void()> job);
  void finish();

 private:
  struct Job {
    std::size_t bytes;
    std::function<void()> run;
  };

  void work();

  unsigned most_threads_;
  std::size_t most_bytes_;
  std::vector<std::thread> threads_;
  std::mutex mutex_;  // Guards all below.
  std::condition_variable changed_;
  std::deque<Job> waiting_;
  std::size_t unfinished_jobs_ = 0, unfinished_bytes_ = 0;
  std::exception_ptr failure_;
  bool stopping_ = false;
};

}  // namespace glreel::replay
