#include "capture/biased_lock.h"

#include <linux/membarrier.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>

#include "capture/nap.h"

namespace glreel::capture {
namespace {

template <typename Condition>
void wait_until(Condition is_met) {
  constexpr int yields = 20;
  constexpr long nap_length = 50;
  for (int tries = 0; !is_met(); ++tries) {
    const int program_errno = errno;
    tries < yields ? static_cast<void>(sched_yield()) : nap(nap_length);
    errno = program_errno;
  }
}

// Makes every thread's earlier stores visible. Without the system call, time does the same.
void fence_all_threads() {
  constexpr long ample_time = 20'000;
  const int program_errno = errno;
  if (syscall(SYS_membarrier, MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED, 0, 0) != 0 ||
      syscall(SYS_membarrier, MEMBARRIER_CMD_PRIVATE_EXPEDITED, 0, 0) != 0) {
    nap(ample_time);
  }
  errno = program_errno;
}

}  // namespace

void BiasedLock::lock_shared() {
  wait_until([&] {
    const void* holder = nullptr;
    return holder_.compare_exchange_strong(holder, self(), std::memory_order_acquire) ||
           holder == self();
  });
  if (is_shared_.load(std::memory_order_relaxed)) return;
  is_shared_ = true;
  fence_all_threads();
  wait_until([&] { return !favourite_is_inside_.load(std::memory_order_acquire); });
}

}  // namespace glreel::capture
