// glreel residency: what a texture memory of some size would load and evict.
#include <fmt/core.h>

#include <memory>
#include <nlohmann/json.hpp>

#include "cli/commands.h"
#include "cli/memory_options.h"
#include "cli/playback.h"
#include "cli/report.h"
#include "cli/residency_report.h"
#include "format/output_file.h"

namespace glreel::cli {
namespace {

using replay::Policy;

struct ResidencyOptions {
  std::string trace;
  MemoryOptions memory;
  std::optional<std::string> policy, svg;
  bool sweep = false, json = false, csv = false;
};

std::vector<std::string> policy_choices() {
  std::vector<std::string> names;
  names.reserve(replay::all_policies.size());
  for (const auto policy : replay::all_policies) names.emplace_back(policy_name(policy));
  return names;
}

void add_sweeps(ResidencyReport& report, const std::vector<Policy>& policies) {
  Progress progress("sweeping policy", policies.size());
  report.budget_for_everything = budget_for_everything(report.log, report.contiguous);
  const std::vector<std::uint64_t> budgets = replay::round_budgets(report.budget_for_everything);
  for (const Policy policy : policies) {
    progress.update(report.sweeps.size());
    report.sweeps.push_back(sweep(report.log, budgets, report.contiguous, policy));
  }
}

Status show_residency(const ResidencyOptions& options) {
  if (options.json && options.csv) throw std::runtime_error("choose one of --json and --csv");
  const texture::MemorySettings memory = options.memory.settings(!options.sweep);
  const std::vector<Policy> policies = chosen_policies(options.policy);
  replay::Player player(options.trace);
  tell_if_cut_off(player.summary());
  std::optional<format::OutputFile> plot;
  if (options.svg) plot.emplace(*options.svg);

  Progress progress("replaying frame", player.summary().frames);
  ResidencyReport report{log_residency(player, shown_in(progress)), memory.contiguous};
  progress.erase();
  if (memory.budget || !options.sweep) report.residency = simulate(report.log, memory, policies[0]);
  if (options.sweep) add_sweeps(report, policies);

  if (plot) {
    plot->write(residency_svg(report));
    plot->commit();
  }
  if (options.json) {
    print_json(residency_json(report));
  } else {
    fmt::print("{}", options.csv ? residency_csv(report) : residency_text(report));
  }
  return conclude(player);
}

}  // namespace

Command residency_command() {
  auto options = std::make_shared<ResidencyOptions>();
  return {
      .name = "residency",
      .summary = "Show what a limited texture memory would load and evict",
      .details =
          "Reports each frame's loads and evictions, and the textures that thrash. The model never "
          "changes a pixel.",
      .example =
          "glreel residency game.reel --texture-memory 16M\n"
          "glreel residency game.reel --sweep --svg sweep.svg",
      .options = {{"trace", &options->trace, "TRACE", "The trace", true},
                  options->memory.size_option(),
                  options->memory.contiguous_option(),
                  {"--policy", &options->policy, "POLICY",
                   "What to evict first: priority (default), lru, mru or furthest", false,
                   policy_choices()},
                  {"--sweep", &options->sweep, "",
                   "Show loads against budget, and the smallest budget with no reload"},
                  {"--json", &options->json, "", "Print JSON"},
                  {"--csv", &options->csv, "", "Print the frames, or the sweep, as CSV"},
                  {"--svg", &options->svg, "FILE", "Also write a plot"}},
      .run = [options] { return show_residency(*options); },
  };
}

}  // namespace glreel::cli
