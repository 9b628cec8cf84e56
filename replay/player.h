// Plays a trace on the software OpenGL, call by call.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <string>

#include "core/gl/device.h"
#include "replay/call_source.h"

namespace glreel::replay {

using format::CallNumber;
using format::FrameNumber;

constexpr std::uint64_t number(CallNumber call) { return static_cast<std::uint64_t>(call); }
constexpr std::uint64_t number(FrameNumber frame) { return static_cast<std::uint64_t>(frame); }

// The call that ran last.
struct Position {
  bool started = false;  // If not, none has run.
  CallNumber call{};
  FrameNumber frame{};
  bool ends_frame = false;
  format::DrawableId swapped{};  // What it swapped, if it ends the frame that way.
  std::string function;

  bool operator==(const Position&) const = default;
};

// Called now and then during long work.
using OnProgress = std::function<void(const Position&)>;

// Where to stop: after that call or at the end of that frame, whichever comes first.
struct Goal {
  static constexpr auto never = std::numeric_limits<std::uint64_t>::max();
  CallNumber call{never};
  FrameNumber frame{never};

  [[nodiscard]] bool is_reached_at(const Position& position) const {
    return position.started &&
           (position.call >= call || (position.ends_frame && position.frame >= frame));
  }
  [[nodiscard]] bool is_behind(const Position& position) const {
    return position.started && (position.call > call || position.frame > frame);
  }
};

// By the name of the function.
using UnsupportedCalls = std::map<std::string, gl::UnsupportedUse>;

struct Snapshot;

class Player {
 public:
  // `threads` is the renderer's; 0 means one for each processor. Throws as format::Reader does.
  explicit Player(const std::string& path, unsigned threads = 0);

  [[nodiscard]] const std::string& path() const { return source_.reader().path(); }
  [[nodiscard]] const format::Summary& summary() const { return source_.reader().summary(); }
  [[nodiscard]] const Position& position() const { return position_; }

  // Runs no more than `most_calls` calls, and never one past the goal. False if it stopped at the
  // goal or at the end of the trace, so that there is no more to do.
  bool advance(Goal goal, std::uint64_t most_calls);
  // Whether it got there. A goal that lies behind is not reached; a Seeker can go back.
  bool run_to(Goal goal);
  // Runs one call and returns it, good until the player moves again. Null at the end.
  const format::Call* step();

  // What the latest call's thread draws to, or after a swap what was shown. Null if there is none.
  // This waits for the renderer. Let go of the picture before playing on, or drawing must copy it.
  std::shared_ptr<const raster::Image> picture();

  // The calls so far that the software OpenGL lacks.
  [[nodiscard]] UnsupportedCalls unsupported() const;
  // Why playing ended at damage in the file, or empty. A file that is only cut off has its
  // `summary().problem` instead.
  [[nodiscard]] const std::string& damage() const { return damage_; }

  // All that is needed to go on from here, in this player or another of the same trace.
  Snapshot snapshot();
  // This replaces the device, with its observer and settings.
  void restore(Snapshot snapshot);

  // For a player that has not started. It replaces the device, too.
  void set_texture_memory(const texture::MemorySettings& settings);
  [[nodiscard]] const texture::MemorySettings& texture_memory() const {
    return options_.texture_memory;
  }

  // While off, draws leave the pixels alone, and their vertex arrays may not even be read.
  void set_rasterization(bool on);

  // For gathering and preloading blobs. Only the player may move it.
  format::Reader& reader() { return source_.reader(); }
  gl::Device& device() { return *device_; }

  // For a profiler on another thread: whether a call is being read rather than run.
  [[nodiscard]] bool is_decoding() const { return decoding_.load(std::memory_order_relaxed); }

 private:
  const format::Call* upcoming();
  void execute(const format::Call& call);
  void name_position();

  CallSource source_;
  gl::Options options_;
  std::unique_ptr<gl::Device> device_;
  const format::Call* upcoming_ = nullptr;  // Read, but not yet run.
  const format::FunctionInfo* latest_function_ = nullptr;
  Position position_;
  UnsupportedCalls unsupported_;  // Those that the device has not counted.
  std::string damage_;
  std::atomic<bool> decoding_ = false;
};

}  // namespace glreel::replay
