// About texture objects. The page knows one by a label: its name, or where several have that name,
// "7.2" and so on for the later ones, as `glreel state --export` does.
#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "cli/report.h"
#include "cli/viewer/answers.h"
#include "core/texture/completeness.h"
#include "replay/names.h"
#include "replay/state_report.h"
#include "replay/texture_objects.h"
#include "replay/thumbnail.h"

namespace glreel::viewer {
namespace {

using replay::TextureEntry;

constexpr int texture_thumbnail_size = 128;
constexpr std::size_t most_gallery_textures = 64;

struct LabelledTexture {
  std::string label;
  std::size_t rank;  // Among those of its name.
  TextureEntry entry;
};

std::vector<LabelledTexture> labelled_textures(const gl::State& state) {
  std::vector<LabelledTexture> textures;
  std::map<GLuint, std::size_t> uses_of_name;
  for (TextureEntry& entry : replay::texture_objects(state)) {
    const std::size_t rank = uses_of_name[entry.name]++;
    std::string label = std::to_string(entry.name);
    if (rank != 0) label += fmt::format(".{}", rank + 1);
    textures.push_back({std::move(label), rank, std::move(entry)});
  }
  return textures;
}

LabelledTexture find_texture(const std::vector<LabelledTexture>& textures,
                             const std::string& label) {
  const auto found = std::ranges::find(textures, label, &LabelledTexture::label);
  if (found != textures.end()) return *found;
  throw BadRequest(fmt::format("there is no texture {} at this call", label));
}

// The base level if it has texels, or else the first that has, if any.
const texture::Level* level_to_show(const texture::TextureObject& object) {
  const texture::Level* shown = nullptr;
  replay::for_each_level(object, [&](int number, int face, const texture::Level& level) {
    if (!shown || (number == object.parameters.base_level && face == 0)) shown = &level;
  });
  return shown;
}

std::string_view base_format_name(const texture::Level& level) {
  constexpr std::string_view names[] = {"alpha", "luminance", "luminance_alpha", "intensity", "rgb",
                                        "rgba",  "depth",     "depth_stencil",   "stencil"};
  return names[static_cast<std::size_t>(level.format().base)];
}

Json summary_json(const LabelledTexture& texture, format::ContextId current) {
  const TextureEntry& entry = texture.entry;
  const texture::TextureObject& object = *entry.object;
  const std::optional<std::string> fault = texture::why_incomplete(object);
  Json json{{"label", texture.label},
            {"name", entry.name},
            {"object", entry.id},
            {"target", replay::target_text(object.kind)},
            {"deleted", entry.deleted},
            {"incomplete_because", fault ? Json(*fault) : Json()},
            {"bytes", texture::nominal_bytes(object)},
            {"image", nullptr},
            {"units", Json::array()}};
  for (const auto& [context, unit, enabled] : entry.bindings) {
    if (context != current) continue;
    json["units"].push_back({{"unit", unit}, {"enabled", enabled}});
    json["parameters"] = replay::describe(object.parameters);
  }
  if (const texture::Level* level = level_to_show(object)) {
    json["image"] = {{"size", replay::extent_text(object.kind, level->extent())},
                     {"internal_format", replay::internal_format_text(level->internal_format)},
                     {"base_format", base_format_name(*level)},
                     {"last_write", level->last_write}};
  }
  return json;
}

}  // namespace

Response answer_textures(const Question& question) {
  const auto moment = question.moment();
  const gl::State& state = moment->after.state;
  const auto thread = state.threads.find(state.last_thread);
  const format::ContextId current =
      thread != state.threads.end() ? thread->second.context : format::ContextId::none;
  Json textures = Json::array();
  for (const LabelledTexture& texture : labelled_textures(state)) {
    textures.push_back(summary_json(texture, current));
  }
  return json_response({{"textures", std::move(textures)}});
}

// Thumbnails one after the other, and their "sizes". Of a 3D texture it is the middle slice.
Response answer_gallery(const Question& question) {
  const auto moment = question.moment();
  const std::vector<LabelledTexture> textures = labelled_textures(moment->after.state);
  Json sizes = Json::array();
  std::vector<raster::Texel> texels;
  std::istringstream labels(question.query.text("textures"));
  for (std::string label; std::getline(labels, label, ',');) {
    if (sizes.size() == most_gallery_textures) {
      throw BadRequest(fmt::format("'textures' may list {} at most", most_gallery_textures));
    }
    raster::Image small;
    if (const texture::Level* level = level_to_show(*find_texture(textures, label).entry.object)) {
      small = replay::thumbnail(*texture::texels_of(*level), texture_thumbnail_size,
                                texture_thumbnail_size, !is_color(level->format().base),
                                level->depth / 2);
    }
    sizes.push_back({small.width, small.height});
    texels.insert(texels.end(), small.texels.begin(), small.texels.end());
  }
  return data_response({{"sizes", std::move(sizes)}}, std::as_bytes(std::span(texels)));
}

Response answer_texture(const Question& question) {
  const auto moment = question.moment();
  const replay::Snapshot& now = moment->after;
  const auto [label, rank, entry] =
      find_texture(labelled_textures(now.state), question.query.text("texture"));
  Json json = replay::state_report(now.state, now.position, entry.name)["textures"][rank];
  json["initial"] = replay::initial_parameters_report(replay::target_text(entry.object->kind));
  return json_response(json);
}

Response answer_texels(const Question& question) {
  const Query& query = question.query;
  const auto moment = question.moment();
  const texture::TextureObject& object =
      *find_texture(labelled_textures(moment->after.state), query.text("texture")).entry.object;
  const auto number = static_cast<int>(query.number("level", texture::max_levels - 1, 0));
  const auto face =
      static_cast<int>(query.number("face", texture::facts(object.kind).faces - 1, 0));
  const texture::Level& level = object.level(number, face);
  if (level.empty()) {
    throw BadRequest(replay::level_text(object.kind, number, face) + " has no image");
  }
  const auto slice = static_cast<int>(query.number("slice", level.depth - 1, 0));
  return image_response({{"base_format", base_format_name(level)}}, *texture::texels_of(level),
                        slice);
}

Response answer_history(const Question& question) {
  const ViewedTrace& trace = question.trace();
  const auto name = static_cast<GLuint>(question.query.number("name", ~GLuint{0}));
  replay::Player player(trace.path(), 1);
  return json_response(cli::textures_json(
      replay::survey_textures(player, name, trace.by_frame(question.report, "Reading the history")),
      true));
}

}  // namespace glreel::viewer
