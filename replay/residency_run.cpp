#include "replay/residency_run.h"

#include <algorithm>

namespace glreel::replay {

ResidencyRun::ResidencyRun(const ResidencyLog& log, const texture::MemorySettings& settings,
                           Policy policy)
    : log_(log),
      policy_(policy),
      memory_{settings},
      priorities_(log.textures.size(), 1),
      next_steps_(log.versions.size(), no_index) {}

void ResidencyRun::take(const ResidencyLog::Step& step) {
  if (const auto* draws = std::get_if<ResidencyLog::Draws>(&step)) {
    draws_ = *draws;
    demands_.clear();
    for (const auto& [version, next_step] : log_.uses_of(*draws)) {
      demands_.push_back({texture::TextureKey{version}, log_.versions[version].bytes});
      next_steps_[version] = next_step;
    }
    next_budget_ = std::min(next_budget_, memory_.use(demands_, *this));
  } else if (const auto* release = std::get_if<ResidencyLog::Release>(&step)) {
    memory_.release(texture::TextureKey{release->version}, release->why, *this);
  } else if (const auto* change = std::get_if<ResidencyLog::Priority>(&step)) {
    priorities_[change->texture] = change->priority;
  }
}

double ResidencyRun::worth(texture::TextureKey key, std::size_t recency) const {
  switch (policy_) {
    case Policy::priority: return priorities_[log_.versions[version_of(key)].texture];
    case Policy::mru: return -static_cast<double>(recency);
    case Policy::furthest: return -static_cast<double>(next_steps_[version_of(key)]);
    default: return 0;
  }
}

}  // namespace glreel::replay
