#include <fmt/core.h>
#include <glreel/player.h>

#include <nlohmann/json.hpp>

#include "replay/api/boundary.h"
#include "replay/seeker.h"
#include "replay/state_report.h"

namespace glreel {

struct Player::Impl {
  static constexpr unsigned max_threads = 256;

  Impl(const std::string& path, unsigned threads, const std::string& cache_folder)
      : player(path, threads), seeker(player, {.folder = cache_folder}) {}

  bool go_to(replay::Goal goal) {
    if (api::guarded([&] { return seeker.go_to(goal, replay::Need::pixels); })) return true;
    if (!player.damage().empty()) throw Error(player.damage());
    return false;
  }

  replay::Player player;
  replay::Seeker seeker;
};

Player::Player(const std::string& path, unsigned threads, const std::string& cache_folder) {
  if (threads > Impl::max_threads) {
    throw Error(fmt::format("a player has at most {} threads, not {}", Impl::max_threads, threads));
  }
  impl_ = api::guarded([&] { return std::make_unique<Impl>(path, threads, cache_folder); });
}

Player::Player(Player&&) noexcept = default;
Player& Player::operator=(Player&&) noexcept = default;
Player::~Player() = default;

bool Player::go_to_call(std::uint64_t call) {
  return impl_->go_to({.call = replay::CallNumber{call}});
}

bool Player::go_to_frame(std::uint64_t frame) {
  return impl_->go_to({.frame = replay::FrameNumber{frame}});
}

std::optional<std::uint64_t> Player::call() const {
  const replay::Position& at = impl_->player.position();
  return at.started ? std::optional(replay::number(at.call)) : std::nullopt;
}

std::optional<std::uint64_t> Player::frame() const {
  const replay::Position& at = impl_->player.position();
  return at.started ? std::optional(replay::number(at.frame)) : std::nullopt;
}

Picture Player::picture() {
  const auto image = api::guarded([&] { return impl_->player.picture(); });
  return image && !image->texels.empty() ? api::to_picture(*image) : Picture{};
}

std::string Player::state_json() {
  replay::Player& player = impl_->player;
  if (!player.position().started) throw Error("no call has run yet; go to a call or a frame first");
  return api::guarded([&] {
    return replay::state_report(player.device().state(), player.position())
        .dump(-1, ' ', true, replay::Json::error_handler_t::replace);
  });
}

std::vector<Unsupported> Player::unsupported() const {
  std::vector<Unsupported> functions;
  for (const auto& [function, use] : impl_->player.unsupported()) {
    functions.push_back({function, use.count, replay::number(use.first)});
  }
  return functions;
}

}  // namespace glreel
