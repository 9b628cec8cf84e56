// Loads against the size of texture memory, and the smallest size that needs no reload.
#pragma once

#include "replay/residency.h"

namespace glreel::replay {

struct SmallestBudget {
  std::uint64_t bytes = 0;
  bool is_exact = true;  // If not, `bytes` needs no reload, but a smaller budget may not either.
};

// More memory can mean more loads, so this is no bisection, and a larger budget may reload again.
// After `exact_steps` simulated steps, the search goes on in strides of at least 1/256.
SmallestBudget smallest_budget_without_reload(const ResidencyLog& log, bool contiguous,
                                              Policy policy,
                                              std::uint64_t exact_steps = 50'000'000);

struct SweepPoint {
  std::uint64_t budget = 0;
  Traffic traffic;
};

struct Sweep {
  Policy policy{};
  SmallestBudget smallest;
  std::vector<SweepPoint> points;  // By budget. The smallest without a reload is among them.
};

// The least budget from which on nothing is ever evicted or streamed.
std::uint64_t budget_for_everything(const ResidencyLog& log, bool contiguous);

// Round budgets at even distances, 17 to 32 of them, that reach `highest`.
std::vector<std::uint64_t> round_budgets(std::uint64_t highest);

Sweep sweep(const ResidencyLog& log, std::vector<std::uint64_t> budgets, bool contiguous,
            Policy policy);

}  // namespace glreel::replay
