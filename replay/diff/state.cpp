#include "replay/diff/state.h"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/texture/completeness.h"
#include "replay/diff/alignment.h"
#include "replay/diff/pictures.h"
#include "replay/names.h"
#include "replay/state_report.h"
#include "replay/texture_objects.h"

namespace glreel::replay {
namespace {

using format::ObjectKind;
using texture::Level;
using texture::TextureObject;

StateDifference& add_difference(StateDifferences& to, std::string path, Json first, Json second) {
  to.push_back({std::move(path), std::make_shared<Json>(std::move(first)),
                std::make_shared<Json>(std::move(second))});
  return to.back();
}

std::string texture_path(GLuint name, texture::TextureKind kind) {
  return name != 0 ? fmt::format("textures[{}]", name)
                   : fmt::format("textures[default {}]", target_text(kind));
}

Json level_shape(texture::TextureKind kind, const Level& level) {
  if (level.empty()) return nullptr;
  return fmt::format("{} {}{}", extent_text(kind, level.extent()),
                     internal_format_text(level.internal_format),
                     level.border != 0 ? " with a border" : "");
}

Json texel_value(const Level& level, raster::Texel texel) {
  if (level.format().base < texture::BaseFormat::depth) return color_text(texel, true);
  return texel & raster::depth_max;
}

// The levels have one shape.
void add_texel_difference(StateDifferences& to, const std::string& path, texture::TextureKind kind,
                          const Level& first, const Level& second) {
  const auto one = texture::texels_of(first), other = texture::texels_of(second);
  if (one == other || one->texels == other->texels) return;
  const auto [one_at, other_at] = std::ranges::mismatch(one->texels, other->texels);
  std::array<int, 3> least{one->width, one->height, one->depth}, most{};
  TexelChange change;
  for (int row = 0; row < one->height * one->depth; ++row) {
    for (int x = 0; x < one->width; ++x) {
      if (one->row(row)[x] == other->row(row)[x]) continue;
      ++change.count;
      const std::array<int, 3> at{x, row % one->height, row / one->height};
      for (int axis = 0; axis < 3; ++axis) {
        least[axis] = std::min(least[axis], at[axis]);
        most[axis] = std::max(most[axis], at[axis] + 1);
      }
    }
  }
  const texture::Offset border = texture::border_of(kind, first);
  change.region = {{least[0] - border.x, least[1] - border.y, least[2] - border.z},
                   {most[0] - least[0], most[1] - least[1], most[2] - least[2]}};
  StateDifference& difference =
      add_difference(to, path, texel_value(first, *one_at), texel_value(second, *other_at));
  difference.texels = change;
  difference.set_by = second.last_write;
}

// Of the objects that a key of the state's report names, or that a table with that key holds.
ObjectKind kind_named_by(std::string_view key) {
  if (key.starts_with("bound_") || key == "texture") return ObjectKind::texture;
  if (key.ends_with("framebuffer") || key == "framebuffers") return ObjectKind::framebuffer;
  if (key == "renderbuffer" || key == "renderbuffers") return ObjectKind::renderbuffer;
  if (key.ends_with("buffer") || key == "buffers") return ObjectKind::buffer;
  if (key == "active_query" || key == "queries") return ObjectKind::query;
  return key == "lists" || key == "base" ? ObjectKind::list : ObjectKind::none;
}

Json paired_name(const NamePairs& names, ObjectKind kind, GLuint name) {
  const auto partner = names.in_second({kind, name});
  return partner ? Json(*partner) : Json(fmt::format("{} of the first", name));
}

void rename_table(Json& table, const NamePairs& names, ObjectKind kind) {
  Json::object_t renamed;
  for (auto& [key, object] : table.get_ref<Json::object_t&>()) {
    const bool is_name = key.find_first_not_of("0123456789") == std::string::npos;
    renamed.Container::emplace_back(
        is_name ? value_text(paired_name(names, kind, std::stoul(key))) : key, std::move(object));
  }
  table = std::move(renamed);
}

// Takes out addresses, and with `names` gives objects their partners' names.
void make_comparable(Json& json, const NamePairs* names) {
  if (json.is_array()) {
    for (Json& element : json) make_comparable(element, names);
  }
  if (!json.is_object()) return;
  json.erase("address");
  if (json.contains("pointer") && json["buffer"] == 0) json.erase("pointer");
  for (auto& [key, value] : json.get_ref<Json::object_t&>()) {
    make_comparable(value, names);
    const ObjectKind kind = kind_named_by(key);
    if (!names || kind == ObjectKind::none) continue;
    if (value.is_number_integer()) value = paired_name(*names, kind, value.get<GLuint>());
    if (value.is_object() && key.ends_with('s')) rename_table(value, *names, kind);
  }
}

Json texture_summary(const TextureObject* object) {
  if (!object) return nullptr;
  const Json shape = level_shape(object->kind, object->level(0));
  return fmt::format("{}, {}", target_text(object->kind),
                     shape.is_null() ? "empty" : value_text(shape));
}

// Those with the same name, or with `names` those that are partners, are compared.
void add_all_textures(StateDifferences& to, const gl::State& first, const gl::State& second,
                      const NamePairs* names) {
  using Key = std::tuple<format::ContextId, std::string, bool>;
  std::map<Key, std::array<std::optional<TextureEntry>, 2>> pairs;
  for (const TextureEntry& entry : texture_objects(first)) {
    const auto name = names ? names->in_second({ObjectKind::texture, entry.name}) : entry.name;
    const std::string path = name ? texture_path(*name, entry.object->kind)
                                  : fmt::format("textures[{} of the first]", entry.name);
    pairs[{entry.context, path, entry.deleted}][0] = entry;
  }
  for (const TextureEntry& entry : texture_objects(second)) {
    pairs[{entry.context, texture_path(entry.name, entry.object->kind), entry.deleted}][1] = entry;
  }
  for (const auto& [key, pair] : pairs) {
    const auto& [one, other] = pair;
    if (one && other) {
      if (!names) add_value_differences(to, get<1>(key) + ".object", one->id, other->id);
      add_texture_differences(to, other->name, *one->object, *other->object);
    } else {
      add_difference(to, get<1>(key), texture_summary(one ? one->object : nullptr),
                     texture_summary(other ? other->object : nullptr));
    }
  }
}

}  // namespace

void add_value_differences(StateDifferences& to, const std::string& path, const Json& first,
                           const Json& second) {
  for_each_difference(first, second,
                      [&](const std::string& at, const Json& one, const Json& other) {
                        const bool needs_dot = !path.empty() && !at.empty() && at.front() != '[';
                        add_difference(to, path + (needs_dot ? "." : "") + at, one, other);
                      });
}

void add_texture_differences(StateDifferences& to, GLuint name, const TextureObject& first,
                             const TextureObject& second) {
  const texture::TextureKind kind = second.kind;
  const std::string path = texture_path(name, kind);
  if (first.kind != kind) {
    add_difference(to, path, texture_summary(&first), texture_summary(&second));
    return;
  }
  add_value_differences(to, path + ".parameters", describe(first.parameters),
                        describe(second.parameters));
  const int faces = texture::facts(kind).faces;
  const int count = static_cast<int>(std::max(first.levels.size(), second.levels.size()));
  for (int at = 0; at < count; ++at) {
    const Level& one = first.level(at / faces, at % faces);
    const Level& other = second.level(at / faces, at % faces);
    const std::string level = fmt::format("{}.levels[{}{}]", path, at / faces,
                                          faces > 1 ? " " + face_text(at % faces) : "");
    if (level_shape(kind, one) != level_shape(kind, other)) {
      auto& difference =
          add_difference(to, level, level_shape(kind, one), level_shape(kind, other));
      if (!other.empty()) difference.set_by = other.last_write;
    } else if (!one.empty()) {
      add_texel_difference(to, level, kind, one, other);
    }
  }
  const auto fault = [](const TextureObject& object) {
    const std::optional<std::string> reason = texture::why_incomplete(object);
    return reason ? Json(*reason) : Json();
  };
  add_value_differences(to, path + ".incomplete_because", fault(first), fault(second));
}

StateDiff diff_states(const gl::State& first, const Position& first_at, const gl::State& second,
                      const Position& second_at, const NamePairs* names) {
  StateDiff diff{first_at, second_at};
  Json one = report_without_textures(first), other = report_without_textures(second);
  if (names) {
    make_comparable(one, names);
    make_comparable(other, nullptr);
  }
  add_value_differences(diff.differences, "", one, other);
  add_all_textures(diff.differences, first, second, names);
  return diff;
}

AlignedPlace find_aligned_place(const std::string& first, const std::string& second,
                                CallNumber first_call, std::optional<CallNumber> second_call) {
  CallNumber reached{};
  NamePairs names =
      align_calls(first, second, FramePairing::by_content, [&](const AlignedCall& call, auto&) {
        if (call.second.digest) reached = call.second.call;
        const bool first_is_there =
            call.first.digest ? call.first.call >= first_call : call.first.call > first_call;
        return !first_is_there || reached < second_call;
      });
  return {second_call.value_or(reached), std::move(names)};
}

std::string difference_text(const StateDifference& difference) {
  const std::string values =
      fmt::format("{} -> {}", value_text(*difference.first), value_text(*difference.second));
  if (!difference.texels) return fmt::format("{}: {}", difference.path, values);
  const auto& [offset, extent] = difference.texels->region;
  const std::string place =
      fmt::format("{},{}{}", offset.x, offset.y, offset.z != 0 ? fmt::format(",{}", offset.z) : "");
  if (difference.texels->count == 1) {
    return fmt::format("{}: the texel at {}: {}", difference.path, place, values);
  }
  return fmt::format("{}: {} texels in {}x{}{} at {}; the first: {}", difference.path,
                     difference.texels->count, extent.width, extent.height,
                     extent.depth > 1 ? fmt::format("x{}", extent.depth) : "", place, values);
}

}  // namespace glreel::replay
