#include "replay/profiler.h"

#include <algorithm>
#include <ctime>

#include "core/geometry/pipeline.h"

namespace glreel::replay {
namespace {

constexpr std::chrono::microseconds sampling_interval{1500};

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

}  // namespace

Profiler::Profiler(Player& player)
    : player_(player),
      start_(std::chrono::steady_clock::now()),
      processor_start_(processor_seconds()),
      sampler_([this](const std::stop_token& stop) {
        for (; !stop.stop_requested(); std::this_thread::sleep_for(sampling_interval)) {
          ++samples_;
          decoding_samples_ += player_.is_decoding() ? 1 : 0;
        }
      }) {
  player_.device().pipeline().enable_timing();
}

Profile Profiler::finish() {
  gl::Device& device = player_.device();
  device.finish();
  Profile profile;
  profile.elapsed =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  sampler_.request_stop();
  sampler_.join();
  profile.decode = profile.elapsed * static_cast<double>(decoding_samples_) /
                   static_cast<double>(std::max<std::uint64_t>(samples_, 1));
  profile.geometry = device.pipeline().seconds().geometry;
  profile.binning = device.pipeline().seconds().binning;
  profile.fragments = device.renderer().fragment_seconds();
  const double timed = profile.decode + profile.geometry + profile.binning + profile.fragments;
  profile.state = std::max(0.0, processor_seconds() - processor_start_ - timed);
  return profile;
}

}  // namespace glreel::replay
