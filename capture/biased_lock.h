// A lock that costs its first thread no atomic instruction until a second thread wants it.
//
// A thread that already holds it gets it again. That happens only after a signal handler has jumped
// out of the recorder, and must not hang the program.
#pragma once

#include <atomic>

namespace glreel::capture {

class BiasedLock {
 public:
  BiasedLock() : favourite_(self()) {}

  void lock() {
    if (self() == favourite_) {
      favourite_is_inside_.store(true, std::memory_order_relaxed);
      // The thread that ends the bias makes up for the missing fence with membarrier(2).
      std::atomic_signal_fence(std::memory_order_seq_cst);
      if (!is_shared_.load(std::memory_order_relaxed)) return;
      favourite_is_inside_.store(false, std::memory_order_release);
    }
    lock_shared();
  }

  void unlock() {
    if (holder_.load(std::memory_order_relaxed) == self()) {
      holder_.store(nullptr, std::memory_order_release);
    } else {
      favourite_is_inside_.store(false, std::memory_order_release);
    }
  }

 private:
  static const void* self() { return __builtin_thread_pointer(); }
  void lock_shared();

  const void* const favourite_;
  std::atomic<bool> favourite_is_inside_ = false;
  std::atomic<bool> is_shared_ = false;
  std::atomic<const void*> holder_ = nullptr;
};

}  // namespace glreel::capture
