#include "cli/report.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "replay/names.h"

namespace glreel::cli {
namespace {

using replay::Json;
using replay::TextureHistory;
using replay::TextureLife;

Json life_json(const TextureLife& life) {
  const bool has_image = life.levels != 0, was_drawn = life.draws != 0;
  return {{"name", life.name},
          {"object", life.object},
          {"context", life.context},
          {"target", replay::target_text(life.kind)},
          {"width", life.extent.width},
          {"height", life.extent.height},
          {"depth", life.extent.depth},
          {"internal_format",
           has_image ? Json(replay::internal_format_text(life.internal_format)) : Json()},
          {"level_count", life.levels},
          {"bytes", life.bytes},
          {"created", life.created.call},
          {"deleted", life.deleted ? Json(*life.deleted) : Json()},
          {"writes", life.writes},
          {"binds", life.binds},
          {"draws", life.draws},
          {"frames_drawn", life.frames_drawn},
          {"loads", life.loads},
          {"evictions", life.evictions},
          {"first_draw", was_drawn ? Json(life.first_draw.call) : Json()},
          {"last_draw", was_drawn ? Json(life.last_draw.call) : Json()}};
}

}  // namespace

void print_json(const replay::Json& report) {
  fmt::print("{}\n", report.dump(-1, ' ', true, replay::Json::error_handler_t::replace));
}

replay::Json place_json(const replay::Place& place) {
  return {{"call", place.call},
          {"frame", place.frame},
          {"function", place.function},
          {"list", place.list != 0 ? replay::Json(place.list) : replay::Json()}};
}

std::string function_text(const replay::Place& place) {
  return place.list != 0 ? fmt::format("{} in list {}", place.function, place.list)
                         : std::string(place.function);
}

Json textures_json(const std::vector<TextureHistory>& histories, bool with_events) {
  Json textures = Json::array();
  for (const auto& [life, events] : histories) {
    Json& texture = textures.emplace_back(life_json(life));
    if (!with_events) continue;
    Json& history = texture["history"] = Json::array();
    for (const replay::TextureEvent& event : events) {
      Json& entry = history.emplace_back(place_json(event.place));
      entry["action"] = replay::action_text(event.action);
      entry["detail"] = event.detail;
    }
  }
  return {{"version", replay::json_version}, {"textures", std::move(textures)}};
}

std::string_view rule_name(replay::LintRule rule) {
  return replay::lint_rule_names()[static_cast<std::size_t>(rule)];
}

Json findings_json(const std::vector<replay::Finding>& findings) {
  Json list = Json::array();
  for (const replay::Finding& finding : findings) {
    Json& entry = list.emplace_back(Json{{"rule", rule_name(finding.rule)}});
    entry.update(place_json(finding.place));
    entry["count"] = finding.count;
    entry["texture"] = finding.texture ? Json(*finding.texture) : Json();
    entry["cause"] = finding.cause;
    entry["cure"] = finding.cure;
  }
  return {{"version", replay::json_version}, {"findings", std::move(list)}};
}

}  // namespace glreel::cli
