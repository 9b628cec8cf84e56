#include "core/texture/completeness.h"

#include "core/texture/mipmap.h"
#include "format/api.h"

namespace glreel::texture {
namespace {

using Fault = std::optional<std::string>;

std::string format_text(GLenum internal_format) {
  constexpr GLenum most_components = 4;
  if (internal_format <= most_components) return "format " + std::to_string(internal_format);
  return std::string(format::enum_name(internal_format, format::find_enum_group("InternalFormat")));
}

std::string level_text(const TextureObject& object, int number, int face) {
  constexpr const char* face_names[cube_faces] = {"+x", "-x", "+y", "-y", "+z", "-z"};
  const std::string level = "level " + std::to_string(number);
  return object.kind == TextureKind::cube ? level + " of face " + face_names[face] : level;
}

std::string extent_text(TextureKind kind, Extent extent) {
  std::string text = std::to_string(extent.width);
  if (facts(kind).dimensions == 1) return text + " wide";
  text += "x" + std::to_string(extent.height);
  return facts(kind).dimensions == 2 ? text : text + "x" + std::to_string(extent.depth);
}

// Whether a level has the given extent, and the format and the border of the base level.
Fault check_level(const TextureObject& object, int number, int face, Extent extent) {
  const Level& base = object.level(object.parameters.base_level);
  const Level& level = object.level(number, face);
  const auto fault = [&](const std::string& what) {
    return level_text(object, number, face) + what;
  };
  if (!has_interior(object.kind, level)) return fault(" has no image");
  if (level.border != base.border) {
    return fault(" has border " + std::to_string(level.border) + ", expected " +
                 std::to_string(base.border));
  }
  if (level.extent() != extent) {
    return fault(" is " + extent_text(object.kind, level.extent()) + ", expected " +
                 extent_text(object.kind, extent));
  }
  if (level.internal_format != base.internal_format) {
    return fault(" is " + format_text(level.internal_format) + ", expected " +
                 format_text(base.internal_format));
  }
  return std::nullopt;
}

Fault check_levels(const TextureObject& object, int last) {
  const Level& base = object.level(object.parameters.base_level);
  Extent extent = base.extent();
  for (int number = object.parameters.base_level;; ++number) {
    for (int face = 0; face < facts(object.kind).faces; ++face) {
      if (Fault fault = check_level(object, number, face, extent)) return fault;
    }
    if (number >= last) return std::nullopt;
    extent = next_level_extent(extent, border_of(object.kind, base));
  }
}

}  // namespace

std::optional<std::string> why_incomplete(const TextureObject& object) {
  const Parameters& parameters = object.parameters;
  if (!uses_mipmaps(parameters)) return check_levels(object, parameters.base_level);
  if (parameters.base_level > parameters.max_level) {
    return "the base level, " + std::to_string(parameters.base_level) +
           ", is past the maximum level, " + std::to_string(parameters.max_level);
  }
  return check_levels(object, last_mipmap_level(object));
}

bool is_base_complete(const TextureObject& object) {
  return !check_levels(object, object.parameters.base_level);
}

}  // namespace glreel::texture
