#include "replay/json.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/gl/state.h"
#include "format/api.h"
#include "replay/hash.h"
#include "replay/names.h"

namespace glreel::replay {
namespace {

Json describe_as(const Type& type, const void* value, const Field& field);

// A float gets the double that prints as it does: 0.2, not 0.20000000298.
Json describe_real(const Type& type, const void* value) {
  const auto* bytes = static_cast<const std::byte*>(value);
  double real = 0;
  if (type.size == sizeof(double)) {
    real = format::load<double>(bytes);
  } else {
    const std::string digits = fmt::format("{}", format::load<float>(bytes));
    std::from_chars(digits.data(), digits.data() + digits.size(), real);
  }
  if (std::isnan(real)) return "nan";
  if (std::isinf(real)) return real < 0 ? "-inf" : "inf";
  return real;
}

// Many enumerants are 0 or 1, so the field decides.
std::string describe_enumerant(GLenum value, const Field& field) {
  constexpr std::array<GLenum, 7> may_be_zero{
      GL_BLEND_SRC_RGB, GL_BLEND_DST_RGB,           GL_BLEND_SRC_ALPHA,        GL_BLEND_DST_ALPHA,
      GL_STENCIL_FAIL,  GL_STENCIL_PASS_DEPTH_FAIL, GL_STENCIL_PASS_DEPTH_PASS};
  if (field.enumerant == GL_TEXTURE_INTERNAL_FORMAT) return internal_format_text(value);
  if (value != 0) return value == 1 ? "GL_ONE" : enumerant_text(value);
  if (field.name == "error") return "GL_NO_ERROR";
  return std::ranges::count(may_be_zero, field.enumerant) != 0 ? "GL_ZERO" : "GL_NONE";
}

Json describe_scalar(const Type& type, const void* value, const Field& field) {
  if (type.shape == Shape::real) return describe_real(type, value);
  std::uint64_t bits = 0;
  std::memcpy(&bits, value, type.size);
  if (type.shape == Shape::boolean) return bits != 0;
  if (field.meaning == As::enumerant) return describe_enumerant(static_cast<GLenum>(bits), field);
  if (type.shape == Shape::unsigned_integer) return bits;
  const std::size_t unused = 64 - 8 * type.size;
  return static_cast<std::int64_t>(bits << unused) >> unused;
}

Json describe_elements(const Type& type, const void* value, const Field& field) {
  Json elements = Json::array();
  const auto* data = static_cast<const std::byte*>(type.data(value));
  for (std::size_t at = 0; at < type.count(value); ++at) {
    elements.push_back(describe_as(*type.element, data + at * type.element->size, field));
  }
  return elements;
}

Json describe_slots(const Type& type, const void* value) {
  constexpr std::array<std::string_view, geometry::slot::tex_coord0> names{
      "position", "normal", "color", "secondary_color", "fog_coord", "edge_flag"};
  Json slots = Json::object();
  std::size_t slot = 0;
  for (Json& element : describe_elements(type, value, {})) {
    if (slot < names.size()) {
      slots[std::string(names[slot++])] = std::move(element);
    } else {
      slots["tex_coords"].push_back(std::move(element));
    }
  }
  return slots;
}

Json describe_attachments(const Type& type, const void* value) {
  Json colors = describe_elements(type, value, {});
  Json depth = colors[gl::Framebuffer::depth], stencil = colors[gl::Framebuffer::stencil];
  colors.erase(colors.begin() + gl::max_color_attachments, colors.end());
  return {
      {"color", std::move(colors)}, {"depth", std::move(depth)}, {"stencil", std::move(stencil)}};
}

Json describe_binding(const Type& /*type*/, const void* value) {
  return static_cast<const gl::ObjectRef*>(value)->name;
}

Json describe_bytes(const Type& /*type*/, const void* value) {
  const auto& bytes = *static_cast<const gl::Bytes*>(value);
  return {{"bytes", bytes.size()}, {"hash", hash_text(content_hash(bytes))}};
}

// Without `last_write` and `filled`, which only a texture object's levels report.
Json describe_storage(const Type& /*type*/, const void* value) {
  const auto& level = *static_cast<const texture::Level*>(value);
  return {{"internal_format", internal_format_text(level.internal_format)},
          {"width", level.width},
          {"height", level.height},
          {"depth", level.depth},
          {"border", level.border}};
}

Json describe_list(const Type& /*type*/, const void* value) {
  const auto& list = *static_cast<const gl::DisplayList*>(value);
  std::uint64_t vertices = std::ranges::count(list.steps, gl::StepKind::vertex, &gl::Step::kind);
  for (const gl::Mesh& mesh : list.meshes) vertices += mesh.batch.size();
  return {{"vertices", vertices}, {"other_calls", list.calls.size()}};
}

Json describe_immediate(const Type& /*type*/, const void* value) {
  const auto& immediate = *static_cast<const gl::Immediate*>(value);
  Json open{{"inside_begin", immediate.inside_begin}, {"mode", nullptr}, {"vertices", 0}};
  if (!immediate.inside_begin) return open;
  open["mode"] = format::enum_name(static_cast<GLenum>(immediate.open_run.mode),
                                   format::find_enum_group("PrimitiveType"));
  open["vertices"] = immediate.batch.size() - immediate.open_run.first;
  return open;
}

using Describer = Json (*)(const Type&, const void*);

// For the types whose own layout would tell a reader little.
Describer special_describer(const Type& type) {
  static const std::map<const Type*, Describer> describers{
      {&type_of<gl::ObjectRef>(), describe_binding},
      {&type_of<gl::PerSlot<Vec4>>(), describe_slots},
      {&type_of<gl::PerSlot<gl::VertexArray>>(), describe_slots},
      {&type_of<gl::Framebuffer::Attachments>(), describe_attachments},
      {&type_of<gl::Bytes>(), describe_bytes},
      {&type_of<texture::Level>(), describe_storage},
      {&type_of<gl::DisplayList>(), describe_list},
      {&type_of<gl::Immediate>(), describe_immediate}};
  const auto found = describers.find(&type);
  return found != describers.end() ? found->second : nullptr;
}

bool holds_pixels(const Type& type) {
  return &type == &type_of<Shared<raster::Image>>() ||
         &type == &type_of<Shared<std::vector<Vec4>>>();
}

Json describe_as(const Type& type, const void* value, const Field& field) {
  if (type.is_scalar()) return describe_scalar(type, value, field);
  if (const Describer special = special_describer(type)) return special(type, value);
  Json members = Json::object();
  switch (type.shape) {
    case Shape::record:
      for (const Field& member : type.fields) {
        if (holds_pixels(*member.type)) continue;
        members[std::string(member.name)] = describe_as(*member.type, member.in(value), member);
      }
      return members;
    case Shape::map:
      // The keys are distinct, so they need not be looked up, which takes linear time.
      for (const MapEntry& entry : type.entries(value)) {
        auto& entries = members.get_ref<Json::object_t&>();
        entries.Container::emplace_back(std::to_string(entry.key),
                                        describe_as(*type.element, entry.value, field));
      }
      return members;
    case Shape::optional:
    case Shape::shared:
      return type.count(value) != 0 ? describe_as(*type.element, type.data(value), field) : Json();
    default: return describe_elements(type, value, field);
  }
}

bool is_one_value(const Json& json) {
  return !json.is_structured() || (json.is_array() && !json.empty() && !json[0].is_structured());
}

void compare_at(const std::string& path, const Json& before, const Json& after,
                const OnDifference& action) {
  static const Json missing;
  if (before == after) return;
  const Json& shape = after.is_null() ? before : after;
  const bool is_unlike = !before.is_null() && before.type() != shape.type();
  if (is_unlike || is_one_value(shape) || (shape.empty() && is_one_value(before))) {
    return action(path, before, after);
  }
  if (shape.is_array()) {
    for (std::size_t at = 0; at < std::max(before.size(), after.size()); ++at) {
      compare_at(fmt::format("{}[{}]", path, at), at < before.size() ? before[at] : missing,
                 at < after.size() ? after[at] : missing, action);
    }
    return;
  }
  const std::string prefix = path.empty() ? "" : path + ".";
  for (const auto& [key, value] : after.items()) {
    compare_at(prefix + key, before.contains(key) ? before[key] : missing, value, action);
  }
  for (const auto& [key, value] : before.items()) {
    if (!after.contains(key)) compare_at(prefix + key, value, missing, action);
  }
}

}  // namespace

Json describe(const Type& type, const void* value) { return describe_as(type, value, {}); }

std::string value_text(const Json& value) {
  if (value.is_null()) return "none";
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number_float()) return fmt::format("{}", value.get<double>());
  if (!value.is_array()) return value.dump();
  std::string text;
  for (const Json& element : value) text += (text.empty() ? "" : ", ") + value_text(element);
  return "[" + text + "]";
}

void for_each_difference(const Json& before, const Json& after, const OnDifference& action) {
  compare_at("", before, after, action);
}

}  // namespace glreel::replay
