// All that a texture memory sees of a trace: uses, sizes, priorities and deletions. It depends on
// no budget and no policy, so one pass over the trace serves any number of simulations.
#pragma once

#include <span>
#include <variant>
#include <vector>

#include "core/texture/residency.h"
#include "replay/texture_history.h"

namespace glreel::replay {

// A position in one of a log's vectors.
using LogIndex = std::uint32_t;
inline constexpr LogIndex no_index = std::numeric_limits<LogIndex>::max();

struct ResidencyLog {
  // A texture from a draw until it is respecified or deleted. Loading one twice is a reload.
  struct Version {
    LogIndex texture = 0;
    std::uint64_t bytes = 0;
    LogIndex first_step = 0;
  };
  struct Use {
    LogIndex version = 0;
    LogIndex next_step = no_index;  // That uses it again.
  };

  // Calls in a row that draw with the same textures. `call` is the first of them.
  struct Draws {
    CallNumber call{};
    LogIndex first_use = 0, use_count = 0;
    std::uint32_t calls = 1;
  };
  struct Release {
    CallNumber call{};
    LogIndex version = 0;
    texture::MoveKind why{};
  };
  struct Priority {
    LogIndex texture = 0;
    float priority = 1;
  };
  struct Asked {
    LogIndex version = no_index;  // None if it has not been drawn with as it now is.
  };
  struct FrameEnd {
    FrameNumber frame{};
  };
  using Step = std::variant<Draws, Release, Priority, Asked, FrameEnd>;

  // What the real driver said of one texture.
  struct Question {
    Place place;
    GLuint name = 0;
    texture::TextureKind kind{};
    bool recorded = false;
  };

  std::vector<TextureLife> textures;
  std::vector<Version> versions;
  std::vector<Use> uses;
  std::vector<Step> steps;          // Every Draws has a FrameEnd after it.
  std::vector<Question> questions;  // One for each Asked, in order.

  [[nodiscard]] std::span<const Use> uses_of(const Draws& draws) const {
    return std::span(uses).subspan(draws.first_use, draws.use_count);
  }
};

// Textures are positions in the vector that `finish` gets.
class ResidencyLogBuilder {
 public:
  struct Sampled {
    LogIndex texture = 0;
    std::uint64_t bytes = 0;
  };

  // With distinct textures. Draws in a row with the same ones count once for each call.
  void draw(CallNumber call, std::span<const Sampled> sampled);
  void release(CallNumber call, LogIndex texture, texture::MoveKind why);
  void prioritize(LogIndex texture, float priority);
  // `texture` may be no_index, for one that was never touched.
  void ask(LogIndex texture, const ResidencyLog::Question& question);
  void end_frame(FrameNumber frame);

  // What was drawn since the last frame ended belongs to `open_frame`.
  ResidencyLog finish(std::vector<TextureLife> textures, FrameNumber open_frame);

 private:
  struct Current {
    LogIndex version = no_index, last_use = no_index;
    float priority = 1;
  };

  Current& current(LogIndex texture);
  ResidencyLog::Draws* draws_repeated_by(std::span<const Sampled> sampled);

  ResidencyLog log_;
  std::vector<Current> current_;
  CallNumber last_draw_{};
  bool frame_has_draws_ = false;
};

// Plays the whole trace, without drawing, on a player that has not started.
ResidencyLog log_residency(Player& player, const OnProgress& on_progress = {});

}  // namespace glreel::replay
