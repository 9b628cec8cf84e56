// Replays a trace on glreel's software OpenGL, to any call or frame.
#pragma once

#include <glreel/error.h>
#include <glreel/picture.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace glreel {

// A function that the trace calls and the software OpenGL lacks.
struct Unsupported {
  std::string function;
  std::uint64_t count = 0, first_call = 0;
};

// For one thread at a time. Players are independent of each other, and of any other OpenGL.
class GLREEL_API Player {
 public:
  // Opens a trace as a Reader does. It renders on `threads` threads, up to 256, or with 0 on one
  // for each core; the pixels are the same. With a `cache_folder` it keeps up to 2 GiB of
  // checkpoints there, and starts each move from the nearest. Without one, going back replays from
  // the start.
  explicit Player(const std::string& path, unsigned threads = 0,
                  const std::string& cache_folder = "");
  Player(Player&&) noexcept;
  Player& operator=(Player&&) noexcept;
  ~Player();

  // Go forwards or backwards, to just after a call or to the end of a frame. If the trace has no
  // such one, they return false and the player is at the last call before it. They throw if
  // damage is in the way; the player is then just before that, and can still be used.
  bool go_to_call(std::uint64_t call);
  bool go_to_frame(std::uint64_t frame);

  // The call that ran last, and its frame. None before the first.
  [[nodiscard]] std::optional<std::uint64_t> call() const;
  [[nodiscard]] std::optional<std::uint64_t> frame() const;

  // What that call swapped, or else what its thread draws to. Empty if nothing is current.
  [[nodiscard]] Picture picture();
  // All GL state and every texture object, as `glreel state --json` prints it. Throws before the
  // first call.
  [[nodiscard]] std::string state_json();
  // What was skipped up to here, by name. If there is any, pictures and state may be wrong.
  [[nodiscard]] std::vector<Unsupported> unsupported() const;

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace glreel
