// About texture memory. The trace is played once, and each budget is simulated from its log.
#include <nlohmann/json.hpp>

#include "cli/report.h"
#include "cli/residency_report.h"
#include "cli/viewer/answers.h"

namespace glreel::viewer {
namespace {

constexpr std::size_t most_stays = 500'000;

replay::Policy policy_of(const Query& query) {
  try {
    return cli::chosen_policies(query.text("policy", "priority")).front();
  } catch (const std::runtime_error& error) {
    throw BadRequest(error.what());
  }
}

}  // namespace

// The textures, in the order that `answer_residency` numbers them.
Response answer_memory(const Question& question) {
  const replay::ResidencyLog& log = question.trace().residency_log(question.report);
  std::vector<replay::TextureHistory> textures;
  textures.reserve(log.textures.size());
  for (const replay::TextureLife& life : log.textures) textures.push_back({life});
  Json json = cli::textures_json(textures, false);
  json["budget_for_everything"] = budget_for_everything(log, question.query.flag("contiguous"));
  return json_response(json);
}

// The data has four doubles for each stay in memory: the texture, the calls at which it began and
// ended, and the texture that evicted it. -1 is none.
Response answer_residency(const Question& question) {
  const Query& query = question.query;
  const texture::MemorySettings memory{query.number("budget", 1ULL << 53),
                                       query.flag("contiguous")};
  const replay::Policy policy = policy_of(query);
  const replay::ResidencyLog& log = question.trace().residency_log(question.report);
  const replay::Residency residency = simulate(log, memory, policy);

  std::vector<std::array<double, 4>> stays;
  std::uint64_t left_out = 0;
  for (std::size_t texture = 0; texture < residency.textures.size(); ++texture) {
    for (const replay::Interval& stay : residency.textures[texture].intervals) {
      if (stays.size() == most_stays) {
        ++left_out;
        continue;
      }
      const auto place = [](CallNumber call) { return static_cast<double>(replay::number(call)); };
      const bool is_evicted = stay.end && stay.end->evicted_for != replay::no_index;
      stays.push_back({static_cast<double>(texture), place(stay.call),
                       stay.end ? place(stay.end->call) : -1,
                       is_evicted ? stay.end->evicted_for : -1.0});
    }
  }
  Json json = cli::one_budget_json(log, residency);
  json.erase("answers");
  json["stays_left_out"] = left_out;
  return data_response(json, std::as_bytes(std::span(stays)));
}

Response answer_sweep(const Question& question) {
  const bool contiguous = question.query.flag("contiguous");
  const replay::Policy policy = policy_of(question.query);
  const replay::ResidencyLog& log = question.trace().residency_log(question.report);
  question.report("Sweeping budgets", 0, 0);
  return json_response(cli::sweep_json(sweep(
      log, replay::round_budgets(budget_for_everything(log, contiguous)), contiguous, policy)));
}

}  // namespace glreel::viewer
