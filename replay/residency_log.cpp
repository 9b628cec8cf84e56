#include "replay/residency_log.h"

#include <algorithm>
#include <stdexcept>

#include "format/functions.h"
#include "replay/texture_watcher.h"

namespace glreel::replay {
namespace {

template <typename T>
LogIndex next_log_index(const std::vector<T>& entries) {
  if (entries.size() >= no_index) {
    throw std::length_error("the trace changes textures more than 4 billion times");
  }
  return static_cast<LogIndex>(entries.size());
}

// Listens to a texture memory so large that nothing is ever evicted.
class ResidencyLogger : public TextureWatcher {
 public:
  using TextureWatcher::TextureWatcher;

  ResidencyLogBuilder builder;

  void textures_used(const gl::Cause& cause, std::span<const texture::Demand> used) override {
    sampled_.clear();
    for (const auto& [key, bytes] : used) {
      sampled_.push_back({static_cast<LogIndex>(life_of(key)), bytes});
    }
    builder.draw(cause.call, sampled_);
  }

  void texture_moved(const gl::Cause& cause, const texture::Move& move) override {
    if (move.kind == texture::MoveKind::loaded) return;
    builder.release(cause.call, life_of(move.texture.key), move.kind);
  }

  void after_command(const gl::Cause& cause, const gl::Context& context,
                     const format::Value* arguments) override {
    using enum format::Function;
    TextureWatcher::after_command(cause, context, arguments);
    if (command_failed()) return;
    switch (format::canonical(cause.function)) {
      case glAreTexturesResident: return note_residences(cause, context, arguments);
      case glGetTexParameteriv: return note_parameter(cause, context, arguments, gl::Scalar::i32);
      case glGetTexParameterfv: return note_parameter(cause, context, arguments, gl::Scalar::f32);
      default: return;
    }
  }

 private:
  void changed(const Place& /*place*/, const TextureChange& change) override {
    if (change.action != TextureAction::configured) return;
    builder.prioritize(change.life, change.object->parameters.priority);
  }

  void note_answer(const gl::Cause& cause, gl::TextureId id, bool recorded) {
    builder.ask(find_life(id).value_or(no_index),
                {place_of(cause), id.ref.name, id.kind, recorded});
  }

  // A driver that says true leaves the array as it was.
  void note_residences(const gl::Cause& cause, const gl::Context& context,
                       const format::Value* arguments) {
    const auto& textures = context.shared().textures;
    const auto count = arguments[0].as<GLsizei>();
    const gl::Values names(arguments[1], gl::Scalar::u32), answers(arguments[2], gl::Scalar::u8);
    const bool are_all = context.call().result.as<GLboolean>() != GL_FALSE;
    for (std::size_t at = 0; at < names.available(count); ++at) {
      if (!are_all && at >= answers.available(count)) return;
      const gl::ObjectRef ref = textures.named(names.name(at));
      note_answer(cause, {textures.find(ref)->kind, ref}, are_all || answers.boolean(at));
    }
  }

  void note_parameter(const gl::Cause& cause, const gl::Context& context,
                      const format::Value* arguments, gl::Scalar type) {
    const auto kind = gl::kind_of_target(arguments[0].as<GLenum>());
    const gl::Values answer(arguments[2], type);
    if (!kind || arguments[1].as<GLenum>() != GL_TEXTURE_RESIDENT || answer.available(1) == 0)
      return;
    note_answer(cause, gl::bound_texture(context, *kind), answer.boolean());
  }

  std::vector<ResidencyLogBuilder::Sampled> sampled_;
};

}  // namespace

ResidencyLogBuilder::Current& ResidencyLogBuilder::current(LogIndex texture) {
  if (texture >= current_.size()) current_.resize(std::size_t{texture} + 1);
  return current_[texture];
}

ResidencyLog::Draws* ResidencyLogBuilder::draws_repeated_by(std::span<const Sampled> sampled) {
  auto* last = log_.steps.empty() ? nullptr : std::get_if<ResidencyLog::Draws>(&log_.steps.back());
  if (last == nullptr || last->calls == std::numeric_limits<std::uint32_t>::max()) return nullptr;
  const auto is_same = [&](const ResidencyLog::Use& use, const Sampled& each) {
    return use.version == current(each.texture).version;
  };
  return std::ranges::equal(log_.uses_of(*last), sampled, is_same) ? last : nullptr;
}

void ResidencyLogBuilder::draw(CallNumber call, std::span<const Sampled> sampled) {
  const CallNumber previous = std::exchange(last_draw_, call);
  if (ResidencyLog::Draws* repeated = draws_repeated_by(sampled)) {
    if (call != previous) ++repeated->calls;
    return;
  }
  const LogIndex step = next_log_index(log_.steps);
  log_.steps.emplace_back(
      ResidencyLog::Draws{call, next_log_index(log_.uses), static_cast<LogIndex>(sampled.size())});
  for (const auto& [texture, bytes] : sampled) {
    Current& now = current(texture);
    if (now.version == no_index) {
      now.version = next_log_index(log_.versions);
      log_.versions.push_back({texture, bytes, step});
    } else {
      log_.uses[now.last_use].next_step = step;
    }
    now.last_use = next_log_index(log_.uses);
    log_.uses.push_back({now.version});
  }
  frame_has_draws_ = true;
}

void ResidencyLogBuilder::release(CallNumber call, LogIndex texture, texture::MoveKind why) {
  const LogIndex version = std::exchange(current(texture).version, no_index);
  if (version != no_index) log_.steps.emplace_back(ResidencyLog::Release{call, version, why});
}

void ResidencyLogBuilder::prioritize(LogIndex texture, float priority) {
  if (std::exchange(current(texture).priority, priority) == priority) return;
  log_.steps.emplace_back(ResidencyLog::Priority{texture, priority});
}

void ResidencyLogBuilder::ask(LogIndex texture, const ResidencyLog::Question& question) {
  const LogIndex version = texture != no_index ? current(texture).version : no_index;
  log_.steps.emplace_back(ResidencyLog::Asked{version});
  log_.questions.push_back(question);
}

void ResidencyLogBuilder::end_frame(FrameNumber frame) {
  log_.steps.emplace_back(ResidencyLog::FrameEnd{frame});
  frame_has_draws_ = false;
}

ResidencyLog ResidencyLogBuilder::finish(std::vector<TextureLife> textures,
                                         FrameNumber open_frame) {
  if (frame_has_draws_) end_frame(open_frame);
  log_.textures = std::move(textures);
  return std::move(log_);
}

ResidencyLog log_residency(Player& player, const OnProgress& on_progress) {
  player.set_texture_memory({.budget = texture::no_budget});
  player.set_rasterization(false);
  ResidencyLogger logger(player);
  logger.watch([&](const Position& position) {
    logger.builder.end_frame(position.frame);
    if (on_progress) on_progress(position);
  });
  return logger.builder.finish({logger.lives().begin(), logger.lives().end()},
                               player.position().frame);
}

}  // namespace glreel::replay
