// What `glreel residency` found, as JSON.
#include <nlohmann/json.hpp>

#include "cli/report.h"
#include "cli/residency_report.h"
#include "replay/names.h"

namespace glreel::cli {
namespace {

using replay::Json;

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

}  // namespace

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

}  // namespace glreel::cli
