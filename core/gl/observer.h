// How an analysis watches the core at work.
#pragma once

#include <atomic>
#include <memory>
#include <string_view>

#include "core/geometry/batch.h"
#include "core/texture/residency.h"
#include "format/call.h"
#include "format/gl_types.h"

namespace glreel::gl {

class Context;
struct TextureId;

// A call of the trace, and the function at work: another one if a display list holds it.
struct Cause {
  format::CallNumber call{};
  format::Function function{};
  GLuint list = 0;  // The innermost display list being run.
};

enum class DrawKind : std::uint8_t { primitives, pixels, clear };

struct Draw {
  DrawKind kind = DrawKind::primitives;
  const geometry::Batch* batch = nullptr;  // For primitives.
};

// While there is an observer, primitives of different calls are not merged: each is drawn at its
// glEnd. That changes no pixel.
class Observer {
 public:
  virtual ~Observer() = default;

  // Every error, also while an earlier one is waiting for glGetError.
  virtual void error(const Cause& /*cause*/, GLenum /*code*/, std::string_view /*message*/) {}
  // Just before the draw, also when rasterization is off.
  virtual void draw(const Cause& /*cause*/, const Context& /*context*/, const Draw& /*draw*/) {}
  // Around every call that takes effect, in display lists too, except those that give vertices.
  virtual void before_command(const Cause& /*cause*/, const Context& /*context*/,
                              const format::Value* /*arguments*/) {}
  virtual void after_command(const Cause& /*cause*/, const Context& /*context*/,
                             const format::Value* /*arguments*/) {}
  // While texture memory has a budget: what a draw asks of it, and what then or otherwise moves.
  virtual void textures_used(const Cause& /*cause*/, std::span<const texture::Demand> /*used*/) {}
  virtual void texture_moved(const Cause& /*cause*/, const texture::Move& /*move*/) {}
  // Where the renderer is to set bit n once it samples level n of that texture, if anywhere.
  virtual std::shared_ptr<std::atomic<std::uint32_t>> sampled_levels(const TextureId& /*id*/) {
    return nullptr;
  }
};

}  // namespace glreel::gl
