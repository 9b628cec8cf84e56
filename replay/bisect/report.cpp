// The answers of both kinds of bisection as JSON.
#include <nlohmann/json.hpp>

#include "replay/bisect/bisect.h"
#include "replay/bisect/search.h"
#include "replay/diff/reports.h"

namespace glreel::replay {
namespace {

constexpr SideKeys good_and_bad{"good", "bad"};

Json draw_json(const BlamedDraw& draw) {
  Json json = change_json(draw.call, good_and_bad);
  json["index"] = draw.index;
  json["list"] = draw.list != 0 ? Json(draw.list) : Json();
  json["pixel"] = {{"x", draw.pixel.x},
                   {"y", draw.pixel.y},
                   {"good", color_text(draw.good_color)},
                   {"bad", color_text(draw.bad_color)}};
  return json;
}

Json cause_json(const BisectCause& cause) {
  Json json = change_json(cause.call, good_and_bad);
  json["confirmed"] = cause.confirmed;
  json["undone"] = cause.undone;
  json["remaining_pixels"] = cause.confirmed ? Json(cause.remaining_pixels) : Json();
  Json& others = json["others"] = Json::array();
  for (const CallChange& other : cause.others) others.push_back(change_json(other, good_and_bad));
  return json;
}

}  // namespace

Json bisect_report(const Bisection& bisection) {
  const auto& [compared, frame, draw, state, cause, differing_calls, trials] = bisection;
  return {{"version", json_version},
          {"frame", frame ? Json(frame->frame) : Json()},
          {"draw_call", draw ? Json(draw->call.second.call) : Json()},
          {"cause_call", cause ? Json(cause->call.second.call) : Json()},
          {"picture", frame ? comparison_json(*frame, good_and_bad) : Json()},
          {"draw", draw ? draw_json(*draw) : Json()},
          {"state", differences_json(state, good_and_bad)},
          {"cause", cause ? cause_json(*cause) : Json()},
          {"frames_compared", compared},
          {"differing_calls", differing_calls},
          {"trials", trials}};
}

Json search_report(const SearchResult& result) {
  const std::optional<Position>& found = result.found;
  return {{"version", json_version},
          {"frame", found ? Json(found->frame) : Json()},
          {"call", found ? Json(found->call) : Json()},
          {"text", found ? Json(result.call_text) : Json()}};
}

}  // namespace glreel::replay
