// Waiting, on the frame clock. A wait takes its real time. One that runs to its end moves the
// thread's clock by its length, and one that is cut short does not move it.
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "capture/deterministic/frame_clock.h"
#include "capture/deterministic/interpose.h"

namespace glreel::capture {
namespace {

using std::chrono::microseconds;
using std::chrono::milliseconds;
using std::chrono::seconds;

// For the calls that give 0 when their time is up.
template <typename Result>
Result after_wait(Result result, Time length) {
  if (result == 0) pass_time(length);
  return result;
}

Time length_of(const timespec* time) { return time != nullptr ? to_time(*time) : Time{}; }

// `wait` takes a deadline on the real clock. `timed_out` tells from its result whether that came.
template <typename Wait, typename TimedOut>
int wait_for_deadline(clockid_t clock, const timespec* deadline, Wait wait, TimedOut timed_out) {
  timespec real{};
  if (deadline == nullptr || GLREEL_NEXT(clock_gettime)(clock, &real) != 0) return wait(deadline);
  const Time length = std::max(to_time(*deadline) - start_of(clock) - peek_clock(), Time{});
  real = to_timespec(to_time(real) + length);
  const int result = wait(&real);
  if (timed_out(result)) pass_time(to_time(*deadline) - start_of(clock) - peek_clock());
  return result;
}

template <typename Wait>
int wait_for_deadline(clockid_t clock, const timespec* deadline, Wait wait) {
  return wait_for_deadline(clock, deadline, wait,
                           [](int result) { return (result < 0 ? errno : result) == ETIMEDOUT; });
}

}  // namespace

GLREEL_STAND_IN(unsigned, sleep, (unsigned length)) {
  return after_wait(GLREEL_NEXT(sleep)(length), seconds(length));
}

GLREEL_STAND_IN(int, usleep, (useconds_t length)) {
  return after_wait(GLREEL_NEXT(usleep)(length), microseconds(length));
}

GLREEL_STAND_IN(int, nanosleep, (const timespec* length, timespec* left)) {
  const Time asked = length_of(length);
  return after_wait(GLREEL_NEXT(nanosleep)(length, left), asked);
}

GLREEL_STAND_IN(int, clock_nanosleep,
                (clockid_t clock, int flags, const timespec* time, timespec* left)) {
  const auto wait = [&](const timespec* real) {
    return GLREEL_NEXT(clock_nanosleep)(clock, flags, real, left);
  };
  if ((flags & TIMER_ABSTIME) != 0)
    return wait_for_deadline(clock, time, wait, [](int result) { return result == 0; });
  const Time asked = length_of(time);
  return after_wait(wait(time), asked);
}

GLREEL_STAND_IN(int, poll, (pollfd * files, nfds_t count, int length)) {
  return after_wait(GLREEL_NEXT(poll)(files, count, length), milliseconds(length));
}

GLREEL_STAND_IN(int, ppoll,
                (pollfd * files, nfds_t count, const timespec* length, const sigset_t* mask)) {
  return after_wait(GLREEL_NEXT(ppoll)(files, count, length, mask), length_of(length));
}

GLREEL_STAND_IN(int, epoll_wait, (int set, epoll_event* events, int count, int length)) {
  return after_wait(GLREEL_NEXT(epoll_wait)(set, events, count, length), milliseconds(length));
}

GLREEL_STAND_IN(int, select,
                (int count, fd_set* in, fd_set* out, fd_set* errors, timeval* length)) {
  const Time asked =
      length != nullptr ? to_time({length->tv_sec}) + microseconds(length->tv_usec) : Time{};
  return after_wait(GLREEL_NEXT(select)(count, in, out, errors, length), asked);
}

GLREEL_STAND_IN(int, pselect,
                (int count, fd_set* in, fd_set* out, fd_set* errors, const timespec* length,
                 const sigset_t* mask)) {
  return after_wait(GLREEL_NEXT(pselect)(count, in, out, errors, length, mask), length_of(length));
}

GLREEL_STAND_IN(int, pthread_cond_clockwait,
                (pthread_cond_t * condition, pthread_mutex_t* mutex, clockid_t clock,
                 const timespec* deadline)) {
  return wait_for_deadline(clock, deadline, [&](const timespec* real) {
    return GLREEL_NEXT(pthread_cond_clockwait)(condition, mutex, clock, real);
  });
}

// A condition does not tell which clock it uses, but the two lie decades apart.
GLREEL_STAND_IN(int, pthread_cond_timedwait,
                (pthread_cond_t * condition, pthread_mutex_t* mutex, const timespec* deadline)) {
  const clockid_t clock =
      to_time(*deadline) < calendar_start / 2 ? CLOCK_MONOTONIC : CLOCK_REALTIME;
  return stand_in_pthread_cond_clockwait(condition, mutex, clock, deadline);
}

GLREEL_STAND_IN(int, sem_clockwait,
                (sem_t * semaphore, clockid_t clock, const timespec* deadline)) {
  return wait_for_deadline(clock, deadline, [&](const timespec* real) {
    return GLREEL_NEXT(sem_clockwait)(semaphore, clock, real);
  });
}

GLREEL_STAND_IN(int, sem_timedwait, (sem_t * semaphore, const timespec* deadline)) {
  return stand_in_sem_clockwait(semaphore, CLOCK_REALTIME, deadline);
}

GLREEL_STAND_IN(int, pthread_mutex_clocklock,
                (pthread_mutex_t * mutex, clockid_t clock, const timespec* deadline)) {
  return wait_for_deadline(clock, deadline, [&](const timespec* real) {
    return GLREEL_NEXT(pthread_mutex_clocklock)(mutex, clock, real);
  });
}

GLREEL_STAND_IN(int, pthread_mutex_timedlock, (pthread_mutex_t * mutex, const timespec* deadline)) {
  return stand_in_pthread_mutex_clocklock(mutex, CLOCK_REALTIME, deadline);
}

}  // namespace glreel::capture
