#include "replay/state_report.h"

#include <nlohmann/json.hpp>

#include "core/texture/completeness.h"
#include "replay/hash.h"
#include "replay/names.h"
#include "replay/texture_objects.h"

namespace glreel::replay {
namespace {

Json take_member(Json& object, const char* key) {
  Json member = std::move(object.at(key));
  object.erase(key);
  return member;
}

// The state keeps a unit's parts with their attribute groups.
Json gather_units(Json& context) {
  Json units = take_member(context["texture"], "units");
  Json tex_gen = take_member(context, "tex_gen");
  Json matrices = take_member(context["matrices"], "texture");
  for (std::size_t unit = 0; unit < units.size(); ++unit) {
    units[unit]["tex_gen"] = std::move(tex_gen["units"][unit]);
    units[unit]["matrix"] = std::move(matrices[unit]["stack"]);
  }
  return units;
}

// By name. One that is deleted but still in use is "7 (deleted)".
template <typename T>
Json report_objects(const gl::ObjectTable<T>& table) {
  Json::object_t objects;
  for (const auto& [name, id] : table.names) {
    const T* object = table.find({name, id});
    if (object) objects.Container::emplace_back(std::to_string(name), describe(*object));
  }
  for (const gl::ObjectRef& ref : table.deleted) {
    objects[std::to_string(ref.name) + " (deleted)"] = describe(*table.find(ref));
  }
  return objects;
}

Json report_proxies(const gl::ImageState& images) {
  Json proxies = Json::object();
  for (const texture::TextureObject& proxy : images.proxy_textures) {
    proxies[enumerant_text(texture::facts(proxy.kind).proxy_target)] = describe(proxy.levels);
  }
  return proxies;
}

Json report_context(const gl::ContextState& state) {
  Json rest = describe(state);
  Json context = take_member(rest, "attributes");
  context.update(take_member(rest, "client"));
  context.update(take_member(rest, "images"));
  context.update(rest);
  for (const char* key : {"default_textures", "has_had_drawable", "share_group"})
    context.erase(key);
  context["current"]["vertex"].erase("position");
  context["proxy_textures"] = report_proxies(state.images);
  context["queries"] = report_objects(state.queries);
  Json units = gather_units(context);
  context["units"] = std::move(units);
  return context;
}

Json report_levels(const texture::TextureObject& object) {
  Json levels = Json::array();
  const bool has_faces = object.kind == texture::TextureKind::cube;
  for_each_level(object, [&](int at, int face, const texture::Level& level) {
    Json& report = levels.emplace_back(Json::object());
    report.get_ref<Json::object_t&>().reserve(11);
    report["level"] = at;
    report["face"] = has_faces ? Json(face_text(face)) : Json();
    report["width"] = level.width;
    report["height"] = level.height;
    report["depth"] = level.depth;
    report["border"] = level.border;
    report["internal_format"] = internal_format_text(level.internal_format);
    report["bytes"] = level_bytes(level);
    report["hash"] = hash_text(level_hash(level));
    report["filled"] = level.filled;
    report["last_write"] = level.last_write;
  });
  return levels;
}

Json report_texture(const TextureEntry& entry) {
  const texture::TextureObject& object = *entry.object;
  const std::optional<std::string> fault = texture::why_incomplete(object);
  Json report = Json::object();
  report.get_ref<Json::object_t&>().reserve(13);
  report["name"] = entry.name;
  report["object"] = entry.id;
  report["context"] = entry.context;
  report["target"] = target_text(object.kind);
  report["deleted"] = entry.deleted;
  report["complete"] = !fault;
  report["incomplete_because"] = fault ? Json(*fault) : Json();
  report["resident"] = entry.resident;
  report["priority"] = describe(object.parameters.priority);
  report["bytes"] = texture::nominal_bytes(object);
  report["bound_to"] = Json::array();
  for (const auto& [context, unit, enabled] : entry.bindings) {
    report["bound_to"].push_back({{"context", context}, {"unit", unit}, {"enabled", enabled}});
  }
  report["parameters"] = describe(object.parameters);
  report["levels"] = report_levels(object);
  return report;
}

Json report_share_group(const gl::State& state, format::ContextId id) {
  const gl::ShareGroup& group = state.share_groups.at(id);
  Json contexts = Json::array();
  for (const auto& [context, each] : state.contexts) {
    if (each.share_group == id) contexts.push_back(context);
  }
  Json report{{"contexts", std::move(contexts)}};
  report["buffers"] = report_objects(group.buffers);
  report["framebuffers"] = report_objects(group.framebuffers);
  report["renderbuffers"] = report_objects(group.renderbuffers);
  report["lists"] = describe(group.lists);
  return report;
}

template <typename Id>
std::string key_of(Id id) {
  return std::to_string(static_cast<std::uint32_t>(id));
}

void add_contexts(Json& report, const gl::State& state) {
  const auto thread = state.threads.find(state.last_thread);
  const gl::ThreadState current =
      thread != state.threads.end() ? thread->second : gl::ThreadState{};
  const auto or_null = [](auto id) { return id == decltype(id)::none ? Json() : Json(id); };
  report["thread"] = state.last_thread;
  report["context"] = or_null(current.context);
  report["draw_drawable"] = or_null(current.draw);
  report["read_drawable"] = or_null(current.read);
  report["gl"] = nullptr;
  report["other_contexts"] = Json::object();
  for (const auto& [id, context] : state.contexts) {
    (id == current.context ? report["gl"] : report["other_contexts"][key_of(id)]) =
        report_context(context);
  }
  report["drawables"] = describe(state.drawables);
  report["share_groups"] = Json::object();
  for (const auto& [id, group] : state.share_groups) {
    report["share_groups"][key_of(id)] = report_share_group(state, id);
  }
}

Json report_position(const Position& position) {
  return {{"version", json_version},
          {"call", position.call},
          {"frame", position.frame},
          {"function", position.function}};
}

}  // namespace

Json report_without_textures(const gl::State& state, const Position& position) {
  Json report = report_position(position);
  add_contexts(report, state);
  return report;
}

Json state_report(const gl::State& state, const Position& position,
                  std::optional<GLuint> only_texture) {
  Json report = only_texture ? report_position(position) : report_without_textures(state, position);
  Json& textures = report["textures"] = Json::array();
  for (const TextureEntry& entry : texture_objects(state, only_texture)) {
    textures.push_back(report_texture(entry));
  }
  return report;
}

Json initial_context_report() { return report_context({}); }

Json initial_framebuffer_report() { return describe(gl::Framebuffer{}); }

Json initial_parameters_report(const std::string& target) {
  for (const texture::TextureKind kind : gl::kinds_by_precedence) {
    if (target_text(kind) == target) return describe(texture::make_texture_object(kind).parameters);
  }
  return {};
}

}  // namespace glreel::replay
