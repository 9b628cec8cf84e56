#include "capture/deterministic/frame_clock.h"

#include <sys/time.h>
#include <sys/timeb.h>
#include <sys/times.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>

#include "capture/deterministic/interpose.h"

namespace glreel::capture {
namespace {

using namespace std::chrono_literals;

constexpr Time frame_step = 16'666'667ns;
constexpr int reads_before_moving = 1000;
constexpr Time step_of_read = 10us;

constinit std::atomic<Time> frame_time{};
thread_local constinit Time thread_time{};
thread_local constinit int still_reads = 0;

Time calendar_time() { return calendar_start + read_clock(); }

}  // namespace

Time peek_clock() {
  if (const Time shared = frame_time.load(); shared > thread_time) {
    thread_time = shared;
    still_reads = 0;
  }
  return thread_time;
}

Time read_clock() {
  peek_clock();
  if (still_reads == reads_before_moving) return thread_time += step_of_read;
  ++still_reads;
  return thread_time;
}

void pass_time(Time waited) {
  if (waited <= Time{}) return;
  thread_time = peek_clock() + waited;
  still_reads = 0;
}

Time start_of(clockid_t clock) {
  const bool is_calendar = clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE ||
                           clock == CLOCK_REALTIME_ALARM || clock == CLOCK_TAI;
  return is_calendar ? calendar_start : uptime_start;
}

Time to_time(const timespec& time) {
  constexpr time_t century = 3'200'000'000;
  return std::chrono::seconds(std::clamp(time.tv_sec, -century, century)) +
         Time(time.tv_nsec % Time(1s).count());
}

timespec to_timespec(Time time) { return {time / 1s, (time % 1s).count()}; }

// The capture library calls this. What the thread waited during the frame is part of the step.
GLREEL_STAND_IN(void, glreel_end_frame, ()) {
  frame_time = std::max(frame_time.load() + frame_step, thread_time);
  still_reads = 0;
}

GLREEL_STAND_IN(int, clock_gettime, (clockid_t clock, timespec* now)) {
  const int result = GLREEL_NEXT(clock_gettime)(clock, now);
  if (result == 0) *now = to_timespec(start_of(clock) + read_clock());
  return result;
}

GLREEL_STAND_IN(int, gettimeofday, (timeval * now, struct timezone* zone)) {
  const Time time = calendar_time();
  if (now != nullptr) *now = {time / 1s, time % 1s / 1us};
  if (zone != nullptr) *zone = {};
  return 0;
}

GLREEL_STAND_IN(time_t, time, (time_t * copy)) {
  const time_t now = calendar_time() / 1s;
  if (copy != nullptr) *copy = now;
  return now;
}

GLREEL_STAND_IN(int, timespec_get, (timespec * now, int base)) {
  if (base != TIME_UTC) return 0;
  *now = to_timespec(calendar_time());
  return base;
}

GLREEL_STAND_IN(int, ftime, (timeb * now)) {
  const Time time = calendar_time();
  *now = {time / 1s, static_cast<unsigned short>(time % 1s / 1ms)};
  return 0;
}

GLREEL_STAND_IN(clock_t, clock, ()) { return read_clock() / (Time(1s) / CLOCKS_PER_SEC); }

GLREEL_STAND_IN(clock_t, times, (tms * used)) {
  const Time tick = Time(1s) / sysconf(_SC_CLK_TCK), time = read_clock();
  if (used != nullptr) *used = {.tms_utime = time / tick};
  return (uptime_start + time) / tick;
}

}  // namespace glreel::capture
