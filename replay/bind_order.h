// Counts the changes of texture that sorting a frame's draws would save. Only opaque, depth-tested
// draws may be reordered, and only between one clear or change of framebuffer and the next.
#pragma once

#include <optional>
#include <set>

#include "core/gl/context.h"
#include "replay/lint.h"

namespace glreel::replay {

class BindOrder {
 public:
  void add(const Place& place, const gl::Context& context, gl::DrawKind kind);
  [[nodiscard]] std::optional<Finding> finding() const;

 private:
  // For each unit, 0 if it is off, and otherwise a number for its texture.
  using Textures = gl::PerUnit<std::uint64_t>;

  FrameNumber frame_{};
  gl::ObjectRef framebuffer_;
  std::set<Textures> seen_;  // Among the draws that could be reordered with the next.
  Textures latest_{};

  std::uint64_t changes_ = 0, needless_changes_ = 0, frames_ = 0;
  Place first_needless_;
  std::optional<FrameNumber> last_counted_frame_;
};

}  // namespace glreel::replay
