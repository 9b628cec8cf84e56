// Why a pixel has its colour: all that touched it in one frame, in order.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/gl/attributes.h"
#include "core/gl/observer.h"
#include "core/raster/probe.h"
#include "replay/diff/pictures.h"
#include "replay/json.h"
#include "replay/player.h"

namespace glreel::replay {

// One draw or clear. A call makes several if it runs display lists, and these count from 0.
struct DrawId {
  CallNumber call{};
  std::uint32_t index = 0;

  auto operator<=>(const DrawId&) const = default;
};

// Gives each draw that an observer sees its id.
class DrawCounter {
 public:
  DrawId next(CallNumber call) {
    latest_ = DrawId{call, latest_ && latest_->call == call ? latest_->index + 1 : 0};
    return *latest_;
  }

 private:
  std::optional<DrawId> latest_;
};

// A texture unit that has a target enabled.
struct EnabledUnit {
  int unit = 0;
  gl::ObjectRef texture;
  texture::TextureKind kind{};
  texture::Parameters parameters;
  GLenum environment = GL_MODULATE;
  std::optional<std::string> incomplete_because;  // If so, the unit is passed over.
};

// The state that decided what became of a draw's fragments.
struct FragmentSetup {
  std::vector<EnabledUnit> units;
  gl::ColorGroup color;
  gl::DepthGroup depth;
  gl::StencilGroup stencil;
};

struct PixelEvent {
  enum class Kind : std::uint8_t {
    fragment,
    clear,
    write  // Without a fragment: a blit, glAccum, stencil pixels, or the window system.
  };

  Kind kind = Kind::fragment;
  DrawId draw;
  std::string function;  // Another than the call's, if a display list holds it.
  GLuint list = 0;
  // Of a clear or a write, only `before` and `after` count. Its window positions are GL's.
  raster::FragmentReport report;

  // The rest is for fragments. glDrawPixels, glCopyPixels and glBitmap have no mode.
  std::optional<geometry::Mode> mode;
  // Its number in the draw. Indexed primitives that share a provoking vertex are all listed.
  std::vector<std::uint32_t> primitives;
  FragmentSetup setup;
};

struct PixelHistory {
  FrameNumber frame{};
  Point point;  // As in a PNG.
  int width = 0, height = 0;
  raster::PixelValues initial;  // What earlier frames left.
  std::vector<PixelEvent> events;
  // Of the frame's picture. It is the colour after the last event, or the initial one.
  raster::Texel color = 0;

  [[nodiscard]] int window_y() const { return height - 1 - point.y; }
};

// Both of these play the player's next frame twice, first to learn which buffer it shows, and leave
// the player at its end. Draws to other buffers are left out. The player's pixels must be right.
// They throw if the trace ends first or the frame has no picture.

// Also throws if the point is outside the picture. With `at`, a call of that frame, it is about the
// buffer that is drawn to there; if the frame shows another one, or never ends, it stops at `at`.
PixelHistory pixel_history(Player& player, Point point, std::optional<CallNumber> at = {});

struct FrameSurvey {
  int width = 0, height = 0;
  std::vector<raster::PixelSurvey> pixels;  // Rows from the bottom. Their labels index `draws`.
  std::vector<DrawId> draws;
  std::vector<std::optional<GLuint>> textures;  // For each draw, the first that it samples.
};
// With `until`, it stops at that call, and is about the buffer that is drawn to there.
FrameSurvey survey_frame(Player& player, std::optional<CallNumber> until = {});

// Such as "depth_test".
std::string_view fate_name(raster::Fate fate);
// Such as "GL_TRIANGLES".
std::string mode_text(geometry::Mode mode);
// docs/pixel.md lists the keys.
Json pixel_report(const PixelHistory& history);

}  // namespace glreel::replay
