// Scenes that depend on the clock and on chance. They are for `record --deterministic`.
#include <poll.h>
#include <sys/random.h>
#include <sys/time.h>
#include <sys/times.h>
#include <unistd.h>

#include <chrono>
#include <condition_variable>
#include <csignal>
#include <cstdio>
#include <random>
#include <thread>

#include "tests/capture/programs/scenes.h"

namespace scenes {
namespace {

using namespace std::chrono_literals;
using Steady = std::chrono::steady_clock;
using Milliseconds = std::chrono::duration<double, std::milli>;

// Prints how far each clock moves in 60 frames, in milliseconds.
void print_clock_steps() {
  using Reading = double (*)();
  static constexpr Reading clocks[] = {
      [] { return 1e3 * static_cast<double>(time(nullptr)); },
      [] { return 1e3 * static_cast<double>(clock()) / CLOCKS_PER_SEC; },
      [] {
        return 1e3 * static_cast<double>(times(nullptr)) /
               static_cast<double>(sysconf(_SC_CLK_TCK));
      },
      [] { return Milliseconds(Steady::now().time_since_epoch()).count(); },
      [] { return Milliseconds(std::chrono::system_clock::now().time_since_epoch()).count(); },
      [] {
        timeval now{};
        gettimeofday(&now, nullptr);
        return 1e3 * static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_usec) / 1e3;
      }};
  for (const Reading read : clocks) {
    const double start = read();
    for (int frame = 0; frame < 60; ++frame) draw_frame();
    std::printf("%.1f ", read() - start);
  }
}

// Waits 20 ms by the clock in each way, and prints how many milliseconds that took by the clock.
void print_waits() {
  using Wait = void (*)();
  static constexpr Wait waits[] = {
      [] {},
      [] { usleep(1000); },
      [] { poll(nullptr, 0, 5); },
      [] { std::this_thread::sleep_for(20ms); },
      [] {
        timeval length = {0, 10'000};
        select(0, nullptr, nullptr, nullptr, &length);
      },
      [] {
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable().wait_for(lock, 20ms);
      },
      [] {
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable().wait_until(lock, std::chrono::system_clock::now() + 20ms);
      },
      [] {
        timespec deadline{};
        clock_gettime(CLOCK_MONOTONIC, &deadline);
        deadline.tv_nsec += 20'000'000;
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline, nullptr);
      }};
  for (const Wait wait : waits) {
    const auto start = Steady::now();
    while (Steady::now() < start + 20ms) wait();
    std::printf("%d ", static_cast<int>((Steady::now() - start) / 1ms));
  }
  const auto start = Steady::now();
  std::thread(usleep, 20'000).join();
  expect(Steady::now() - start < 1ms, "another thread's sleep to leave the clock alone");
}

void print_seeds() {
  unsigned bytes[2] = {};
  expect(getrandom(&bytes[0], 4, 0) == 4 && getentropy(&bytes[1], 4) == 0, "random bytes");
  expect(kill(getpid(), 0) == 0, "to reach this process by its number");
  std::printf("%u\n%u\n%u\n%d\n%ld\n", bytes[0], bytes[1], std::random_device()(), getpid(),
              Steady::now().time_since_epoch().count());
}

}  // namespace

std::span<const Scene> time_scenes() {
  static constexpr Scene list[] = {
      {"clocks", print_clock_steps}, {"waits", print_waits}, {"seeds", print_seeds}};
  return list;
}

}  // namespace scenes
