#include "replay/residency_sweep.h"

#include <algorithm>
#include <bit>

#include "replay/residency_run.h"

namespace glreel::replay {
namespace {

constexpr std::uint64_t most_round_budgets = 32;
constexpr std::uint64_t strides_per_budget = 256;

// Notices when a reload has become certain, which is before it happens.
class ReloadDetector : public ResidencyRun {
 public:
  using ResidencyRun::ResidencyRun;

  bool will_reload = false;

  void moved(const texture::Move& move) override {
    const bool is_streamed = move.kind == texture::MoveKind::streamed;
    if (!is_streamed && move.kind != texture::MoveKind::evicted) return;
    will_reload |=
        is_used_later(version_of(move.texture.key)) || (is_streamed && draws().calls > 1);
  }
};

// Until a reload is certain, only a draw that has a first use can miss. Of the hits between two
// such draws, all that matters is each texture's last, so the others are left out.
std::vector<ResidencyLog::Step> steps_that_decide(const ResidencyLog& log) {
  std::vector<ResidencyLog::Step> steps;
  LogIndex next_first_use = no_index;
  for (auto at = static_cast<LogIndex>(log.steps.size()); at-- > 0;) {
    const ResidencyLog::Step& step = log.steps[at];
    bool decides = std::holds_alternative<ResidencyLog::Release>(step) ||
                   std::holds_alternative<ResidencyLog::Priority>(step);
    if (const auto* draws = std::get_if<ResidencyLog::Draws>(&step)) {
      for (const ResidencyLog::Use& use : log.uses_of(*draws)) {
        if (log.versions[use.version].first_step == at) next_first_use = at;
        decides |= use.next_step > next_first_use;
      }
    }
    if (decides && next_first_use != no_index) steps.push_back(step);
  }
  std::ranges::reverse(steps);
  return steps;
}

// Whatever the policy, a texture that is used twice must be held from its first use to its last.
std::uint64_t most_bytes_held(const ResidencyLog& log) {
  std::uint64_t held = 0, most = 0;
  for (LogIndex at = 0; at < log.steps.size(); ++at) {
    const auto* draws = std::get_if<ResidencyLog::Draws>(&log.steps[at]);
    if (draws == nullptr) continue;
    std::uint64_t done_with = 0;
    for (const ResidencyLog::Use& use : log.uses_of(*draws)) {
      const ResidencyLog::Version& version = log.versions[use.version];
      const bool is_first = version.first_step == at, is_last = use.next_step == no_index;
      if (is_first && is_last && draws->calls == 1) continue;
      if (is_first) held += version.bytes;
      if (is_last) done_with += version.bytes;
    }
    most = std::max(most, held);
    held -= done_with;
  }
  return most;
}

}  // namespace

// A run that fails tells the next budget at which anything would go otherwise, so none is missed.
SmallestBudget smallest_budget_without_reload(const ResidencyLog& log, bool contiguous,
                                              Policy policy, std::uint64_t exact_steps) {
  const std::vector<ResidencyLog::Step> steps = steps_that_decide(log);
  SmallestBudget found{most_bytes_held(log)};
  for (std::uint64_t steps_taken = 0;;) {
    ReloadDetector run(log, {found.bytes, contiguous}, policy);
    for (auto step = steps.begin(); step != steps.end() && !run.will_reload;
         ++step, ++steps_taken) {
      run.take(*step);
    }
    if (!run.will_reload) return found;
    const std::uint64_t stride = steps_taken > exact_steps ? found.bytes / strides_per_budget : 0;
    if (found.bytes + stride > run.next_budget()) found.is_exact = false;
    found.bytes = std::max(found.bytes + stride, run.next_budget());
  }
}

std::uint64_t budget_for_everything(const ResidencyLog& log, bool contiguous) {
  return simulate(log, {std::nullopt, contiguous}, Policy::lru).peak_bytes;
}

std::vector<std::uint64_t> round_budgets(std::uint64_t highest) {
  const std::uint64_t stride =
      std::bit_ceil((highest + most_round_budgets - 1) / most_round_budgets);
  std::vector<std::uint64_t> budgets;
  for (std::uint64_t below = 0; below < highest; below += stride) budgets.push_back(below + stride);
  return budgets;
}

Sweep sweep(const ResidencyLog& log, std::vector<std::uint64_t> budgets, bool contiguous,
            Policy policy) {
  Sweep result{policy, smallest_budget_without_reload(log, contiguous, policy)};
  budgets.push_back(result.smallest.bytes);
  std::ranges::sort(budgets);
  budgets.erase(std::unique(budgets.begin(), budgets.end()), budgets.end());
  for (const std::uint64_t budget : budgets) {
    result.points.push_back({budget, total_traffic(log, {budget, contiguous}, policy)});
  }
  return result;
}

}  // namespace glreel::replay
