// A pixel's history as JSON.
#include <nlohmann/json.hpp>

#include "replay/names.h"
#include "replay/pixel/history.h"

namespace glreel::replay {
namespace {

Json values_json(const raster::PixelValues& values) {
  return {{"color", color_text(values.color, true)},
          {"depth", values.depth},
          {"stencil", values.stencil}};
}

Json texel_json(const raster::TexelReport& texel, texture::TextureKind kind) {
  return {{"level", texel.level},
          {"face", kind == texture::TextureKind::cube ? Json(face_text(texel.face)) : Json()},
          {"position", texel.position},
          {"border_color", texel.border_color},
          {"value", describe(texel.value)},
          {"weight", describe(texel.weight)}};
}

Json unit_json(const EnabledUnit& unit, const raster::FragmentReport& fragment) {
  Json json{
      {"unit", unit.unit},
      {"texture", unit.texture.name},
      {"object", unit.texture.id},
      {"target", target_text(unit.kind)},
      {"parameters", describe(unit.parameters)},
      {"environment", enumerant_text(unit.environment)},
      {"incomplete_because", unit.incomplete_because ? Json(*unit.incomplete_because) : Json()},
      {"sample", nullptr}};
  for (const raster::UnitReport& sample : fragment.units) {
    if (sample.unit != unit.unit) continue;
    Json texels = Json::array();
    for (const raster::TexelReport& texel : sample.texels) {
      texels.push_back(texel_json(texel, unit.kind));
    }
    json["sample"] = {{"coordinates", describe(sample.coordinates)},
                      {"lod", describe(sample.level_of_detail)},
                      {"texels", std::move(texels)},
                      {"filtered", describe(sample.filtered)},
                      {"combined", describe(sample.combined)}};
  }
  return json;
}

Json primitive_json(const PixelEvent& event) {
  if (!event.mode) return nullptr;
  return {{"mode", mode_text(*event.mode)},
          {"numbers", event.primitives},
          {"provoking_vertex", event.report.provoking_vertex},
          {"corners", describe(event.report.corners)}};
}

void add_fragment(Json& json, const PixelEvent& event) {
  const raster::FragmentReport& fragment = event.report;
  json["primitive"] = primitive_json(event);
  json["depth"] = fragment.depth;
  json["primary_color"] = describe(fragment.primary_color);
  Json& units = json["units"] = Json::array();
  for (const EnabledUnit& unit : event.setup.units) units.push_back(unit_json(unit, fragment));
  json["summed"] = describe(fragment.summed);
  json["fogged"] = describe(fragment.fogged);
  json["color"] = describe(fragment.color);
  json["fate"] = fate_name(fragment.fate);
  json["state"] = {{"color", describe(event.setup.color)},
                   {"depth", describe(event.setup.depth)},
                   {"stencil", describe(event.setup.stencil)}};
}

Json event_json(const PixelEvent& event) {
  constexpr std::string_view kinds[] = {"fragment", "clear", "write"};
  Json json{{"kind", kinds[static_cast<std::size_t>(event.kind)]},
            {"call", event.draw.call},
            {"draw", event.draw.index},
            {"function", event.function},
            {"list", event.list != 0 ? Json(event.list) : Json()}};
  if (event.kind == PixelEvent::Kind::fragment) add_fragment(json, event);
  json["before"] = values_json(event.report.before);
  json["after"] = values_json(event.report.after);
  return json;
}

}  // namespace

Json pixel_report(const PixelHistory& history) {
  Json events = Json::array();
  for (const PixelEvent& event : history.events) events.push_back(event_json(event));
  return {{"version", json_version},
          {"frame", history.frame},
          {"x", history.point.x},
          {"y", history.point.y},
          {"window_x", history.point.x},
          {"window_y", history.window_y()},
          {"width", history.width},
          {"height", history.height},
          {"initial", values_json(history.initial)},
          {"events", std::move(events)},
          {"color", color_text(history.color, true)}};
}

}  // namespace glreel::replay
