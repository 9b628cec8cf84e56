#include "replay/diff/reports.h"

#include <cmath>
#include <nlohmann/json.hpp>

namespace glreel::replay {
namespace {

Json box_json(const Box& box) {
  return {{"x", box.x}, {"y", box.y}, {"width", box.width}, {"height", box.height}};
}

Json side_json(const CallSide& side) {
  return {{"call", side.call},
          {"frame", side.frame},
          {"text", side.text.empty() ? Json() : Json(side.text)}};
}

Json texels_json(const TexelChange& change) {
  const auto& [offset, extent] = change.region;
  return {{"count", change.count}, {"x", offset.x},         {"y", offset.y},
          {"z", offset.z},         {"width", extent.width}, {"height", extent.height},
          {"depth", extent.depth}};
}

Json position_json(const Position& position) {
  return {{"call", position.call}, {"frame", position.frame}, {"function", position.function}};
}

}  // namespace

Json comparison_json(const FrameComparison& comparison, SideKeys keys) {
  Json json{{"frame", comparison.frame}, {"verdict", verdict_name(comparison.verdict)}};
  if (comparison.verdict > Verdict::different) return json;
  const PictureDifference& difference = comparison.difference;
  json[keys.first] = {{"width", difference.first.width}, {"height", difference.first.height}};
  json[keys.second] = {{"width", difference.second.width}, {"height", difference.second.height}};
  if (!difference.has_one_size()) return json;
  json["pixels"] = difference.pixels;
  json["changed"] = difference.changed;
  json["largest_error"] = difference.largest_error;
  json["bounds"] = difference.pixels != 0 ? box_json(difference.bounds) : Json();
  json["worst"] =
      difference.changed != 0 ? Json{{"x", difference.worst.x}, {"y", difference.worst.y}} : Json();
  json["psnr"] = std::isfinite(difference.psnr) ? Json(difference.psnr) : Json();
  return json;
}

Json change_json(const CallChange& change, SideKeys keys) {
  return {{"change", change_name(change.change)},
          {keys.first, side_json(change.first)},
          {keys.second, side_json(change.second)},
          {"detail", change.detail.empty() ? Json() : Json(change.detail)}};
}

Json differences_json(const StateDifferences& differences, SideKeys keys) {
  Json all = Json::array();
  for (const StateDifference& difference : differences) {
    all.push_back({{"path", difference.path},
                   {keys.first, *difference.first},
                   {keys.second, *difference.second},
                   {"texels", difference.texels ? texels_json(*difference.texels) : Json()},
                   {"set_by", difference.set_by ? Json(*difference.set_by) : Json()}});
  }
  return all;
}

Json diff_report(const FrameDiff& diff) {
  Json frames = Json::array();
  for (const FrameComparison& frame : diff.frames) frames.push_back(comparison_json(frame));
  return {{"version", json_version},
          {"differing", diff.count_differing()},
          {"tolerance", diff.tolerance.error},
          {"forgiving", diff.tolerance.forgiving},
          {"max_pixels", diff.tolerance.pixels},
          {"frames", std::move(frames)}};
}

Json diff_report(const CallDiff& diff) {
  Json changes = Json::array();
  for (const CallChange& change : diff.changes) changes.push_back(change_json(change));
  return {{"version", json_version},    {"differing", diff.count_differing()},
          {"same", diff.same},          {"changed", diff.changed},
          {"removed", diff.removed},    {"inserted", diff.inserted},
          {"calls", std::move(changes)}};
}

Json diff_report(const StateDiff& diff) {
  return {{"version", json_version},
          {"differing", diff.differences.size()},
          {"first", position_json(diff.first)},
          {"second", position_json(diff.second)},
          {"state", differences_json(diff.differences)}};
}

}  // namespace glreel::replay
