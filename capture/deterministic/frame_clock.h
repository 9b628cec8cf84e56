// The time that a deterministic recording shows. It moves one step at the end of each frame.
//
// So that a program can wait for it, a thread that sleeps, or reads it over and over, runs ahead by
// itself. Other threads do not see that, since when it happens is a matter of chance.
#pragma once

#include <chrono>
#include <ctime>

namespace glreel::capture {

using Time = std::chrono::nanoseconds;

// Since the program started. read_clock() counts towards reading it over and over.
Time read_clock();
Time peek_clock();

// The calling thread has waited for this long.
void pass_time(Time waited);

// What a clock shows when the program starts: 1 January 2000, or a few seconds of uptime. Both lie
// before the real clocks, so a wait for a deadline that we do not see ends early and never hangs.
inline constexpr Time calendar_start = std::chrono::seconds(946'684'800);
inline constexpr Time uptime_start = std::chrono::seconds(10);
Time start_of(clockid_t clock);

// Times of more than a century are cut to that, which keeps sums of them in range.
Time to_time(const timespec& time);
timespec to_timespec(Time time);

}  // namespace glreel::capture
