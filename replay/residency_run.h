// Feeds a log's steps to a texture memory under one policy. What is counted is up to a subclass.
#pragma once

#include "replay/residency.h"

namespace glreel::replay {

// The memory's keys are the log's versions.
class ResidencyRun : public texture::MemoryClient {
 public:
  ResidencyRun(const ResidencyLog& log, const texture::MemorySettings& settings, Policy policy);

  // Takes a Draws, a Release or a Priority, and overlooks the others.
  void take(const ResidencyLog::Step& step);

  // The least greater budget at which the steps so far would have gone otherwise.
  [[nodiscard]] std::uint64_t next_budget() const { return next_budget_; }

  [[nodiscard]] double worth(texture::TextureKey key, std::size_t recency) const final;

 protected:
  static LogIndex version_of(texture::TextureKey key) { return static_cast<LogIndex>(key); }

  [[nodiscard]] const ResidencyLog& log() const { return log_; }
  [[nodiscard]] const texture::TextureMemory& memory() const { return memory_; }
  // The latest step of that kind.
  [[nodiscard]] const ResidencyLog::Draws& draws() const { return draws_; }
  [[nodiscard]] bool is_used_later(LogIndex version) const {
    return next_steps_[version] != no_index;
  }

 private:
  const ResidencyLog& log_;
  Policy policy_;
  texture::TextureMemory memory_;
  ResidencyLog::Draws draws_;
  std::vector<texture::Demand> demands_;
  std::vector<float> priorities_;     // By texture.
  std::vector<LogIndex> next_steps_;  // By version.
  std::uint64_t next_budget_ = texture::no_budget;
};

}  // namespace glreel::replay
