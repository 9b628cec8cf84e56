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
#include "replay/names.h"

namespace glreel::cli {
namespace {

using replay::Json;
using replay::Policy;

struct ResidencyOptions {
  std::string trace;
  MemoryOptions memory;
  std::optional<std::string> policy, svg;
  bool sweep = false, json = false, csv = false;
};

// Without a name, all of them, with OpenGL's first.
std::vector<Policy> chosen_policies(const std::optional<std::string>& name) {
  if (!name) return {replay::all_policies.begin(), replay::all_policies.end()};
  std::string known;
  for (const Policy policy : replay::all_policies) {
    if (policy_name(policy) == *name) return {policy};
    known += fmt::format("{}{}", known.empty() ? "" : ", ", policy_name(policy));
  }
  throw std::runtime_error(fmt::format("there is no policy '{}'; choose one of {}", *name, known));
}

Json with_traffic(Json object, const replay::Traffic& traffic) {
  for (const TrafficColumn& column : traffic_columns) object[column.name] = traffic.*column.member;
  return object;
}

Json identity_json(const replay::TextureLife& life) {
  return {{"name", life.name},
          {"object", life.object},
          {"context", life.context},
          {"target", replay::target_text(life.kind)}};
}

Json thrashing_json(const replay::ResidencyLog& log, const replay::Residency& residency) {
  Json textures = Json::array();
  for (const replay::LogIndex at : thrashing_textures(residency)) {
    Json& texture = textures.emplace_back(
        with_traffic(identity_json(log.textures[at]), residency.textures[at].traffic));
    texture["bytes"] = log.textures[at].bytes;
    Json& others = texture["evicted_by"] = Json::array();
    for (const auto& [other, times] : evictors(residency.textures[at])) {
      others.emplace_back(identity_json(log.textures[other]))["times"] = times;
    }
  }
  return textures;
}

Json answers_json(const replay::ResidencyLog& log, const replay::Residency& residency) {
  Json answers = Json::array();
  for (std::size_t at = 0; at < log.questions.size(); ++at) {
    const auto& [place, name, kind, recorded] = log.questions[at];
    answers.emplace_back(place_json(place))
        .update({{"name", name},
                 {"target", replay::target_text(kind)},
                 {"recorded", recorded},
                 {"model", residency.answers[at]}});
  }
  return answers;
}

Json one_budget_json(const replay::ResidencyLog& log, const replay::Residency& residency) {
  Json frames = Json::array();
  for (const replay::FrameResidency& frame : residency.frames) {
    frames.push_back(with_traffic({{"frame", frame.frame},
                                   {"working_set", frame.working_set},
                                   {"working_set_bytes", frame.working_set_bytes},
                                   {"resident_bytes", frame.resident_bytes}},
                                  frame.traffic));
  }
  const std::optional<std::uint64_t> budget = residency.memory.budget;
  return {{"texture_memory", budget ? Json(*budget) : Json()},
          {"policy", policy_name(residency.policy)},
          {"peak_bytes", residency.peak_bytes},
          {"total", with_traffic({}, residency.total)},
          {"frames", std::move(frames)},
          {"thrashing", thrashing_json(log, residency)},
          {"answers", answers_json(log, residency)}};
}

Json sweep_json(const replay::Sweep& sweep) {
  Json points = Json::array();
  for (const auto& [budget, traffic] : sweep.points) {
    points.push_back(with_traffic({{"budget", budget}}, traffic));
  }
  return {{"policy", policy_name(sweep.policy)},
          {"smallest_budget_without_reload", sweep.smallest.bytes},
          {"exact", sweep.smallest.is_exact},
          {"points", std::move(points)}};
}

Json residency_json(const ResidencyReport& report) {
  Json json{{"version", replay::json_version}, {"contiguous", report.contiguous}};
  if (report.residency) json.update(one_budget_json(report.log, *report.residency));
  if (!report.sweeps.empty()) json["budget_for_everything"] = report.budget_for_everything;
  for (const replay::Sweep& sweep : report.sweeps) json["sweep"].push_back(sweep_json(sweep));
  return json;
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
      .example = "glreel residency game.reel --texture-memory 16M --sweep --svg plot.svg",
      .options = {{"trace", &options->trace, "TRACE", "The .reel file", true},
                  options->memory.size_option(),
                  options->memory.contiguous_option(),
                  {"--policy", &options->policy, "POLICY",
                   "What to evict first: priority (default), lru, mru or furthest"},
                  {"--sweep", &options->sweep, "",
                   "Show loads against budget, and the smallest budget with no reload"},
                  {"--json", &options->json, "", "Print JSON"},
                  {"--csv", &options->csv, "", "Print the frames, or the sweep, as CSV"},
                  {"--svg", &options->svg, "FILE", "Also write a plot"}},
      .run = [options] { return show_residency(*options); },
  };
}

}  // namespace glreel::cli
