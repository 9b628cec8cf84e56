// glreel lint: GL errors, and wrong or wasteful uses of textures.
#include "replay/lint.h"

#include <fmt/format.h>

#include <memory>
#include <nlohmann/json.hpp>
#include <sstream>

#include "cli/commands.h"
#include "cli/playback.h"
#include "cli/report.h"

namespace glreel::cli {
namespace {

struct LintOptions {
  std::string trace, skip;
  bool json = false;
};

std::set<replay::LintRule> parse_rules(const std::string& list) {
  const auto names = replay::lint_rule_names();
  std::set<replay::LintRule> rules;
  std::istringstream words(list);
  for (std::string word; std::getline(words, word, ',');) {
    const auto found = std::ranges::find(names, word);
    if (found == names.end()) {
      throw std::runtime_error(
          fmt::format("there is no rule '{}'; choose from {}", word, fmt::join(names, ", ")));
    }
    rules.insert(static_cast<replay::LintRule>(found - names.begin()));
  }
  return rules;
}

void print_findings(const std::vector<replay::Finding>& findings) {
  for (const replay::Finding& finding : findings) {
    fmt::print("call {} ({}), frame {}: {}{}\n  {}\n  cure: {}\n",
               replay::number(finding.place.call), function_text(finding.place),
               replay::number(finding.place.frame), rule_name(finding.rule),
               finding.count > 1 ? fmt::format(", {} times", finding.count) : "", finding.cause,
               finding.cure);
  }
  fmt::print("{} {}\n", findings.size(), findings.size() == 1 ? "finding" : "findings");
}

Status run_lint(const LintOptions& options) {
  const std::set<replay::LintRule> skipped = parse_rules(options.skip);
  replay::Player player(options.trace);
  tell_if_cut_off(player.summary());
  Progress progress("replaying frame", player.summary().frames);
  const std::vector<replay::Finding> findings = replay::lint(player, skipped, shown_in(progress));
  progress.erase();
  if (options.json) {
    print_json(findings_json(findings));
  } else {
    print_findings(findings);
  }
  return conclude(player, findings.empty() ? Status::fine : Status::finding);
}

}  // namespace

Command lint_command() {
  auto options = std::make_shared<LintOptions>();
  return {
      .name = "lint",
      .summary = "Find GL errors, and wrong or wasteful uses of textures",
      .details =
          "Each finding has a call, a cause and a cure. The exit status is 1 if there is any.",
      .example = "glreel lint game.reel --skip unused-texture,unsampled-levels",
      .options = {{"trace", &options->trace, "TRACE", "The trace", true},
                  {"--skip", &options->skip, "RULES",
                   fmt::format("Leave out these rules, joined by commas: {}",
                               fmt::join(replay::lint_rule_names(), ", ")),
                   false, as_choices(replay::lint_rule_names())},
                  {"--json", &options->json, "", "Print JSON"}},
      .run = [options] { return run_lint(*options); },
  };
}

}  // namespace glreel::cli
