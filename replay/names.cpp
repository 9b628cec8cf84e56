#include "replay/names.h"

#include <fmt/core.h>

#include "format/api.h"

namespace glreel::replay {

std::string enumerant_text(GLenum value) {
  const std::string_view name = format::enum_name(value);
  return name.empty() ? fmt::format("{:#x}", value) : std::string(name);
}

std::string internal_format_text(GLenum value) {
  constexpr std::array counted{"GL_NONE", "GL_LUMINANCE", "GL_LUMINANCE_ALPHA", "GL_RGB",
                               "GL_RGBA"};
  return value < counted.size() ? counted[value] : enumerant_text(value);
}

std::string target_text(texture::TextureKind kind) {
  return enumerant_text(texture::facts(kind).target);
}

std::string face_text(int face) { return {"+-"[face % 2], "xyz"[face / 2]}; }

std::string level_text(texture::TextureKind kind, int level, int face) {
  return fmt::format("level {}{}", level,
                     kind == texture::TextureKind::cube ? " of face " + face_text(face) : "");
}

std::string extent_text(texture::TextureKind kind, texture::Extent extent) {
  const int dimensions = texture::facts(kind).dimensions;
  std::string text = std::to_string(extent.width);
  if (dimensions > 1) text += fmt::format("x{}", extent.height);
  if (dimensions > 2) text += fmt::format("x{}", extent.depth);
  return text;
}

std::string texture_text(GLuint name, texture::TextureKind kind) {
  return name != 0 ? fmt::format("texture {}", name)
                   : fmt::format("the default {} texture", target_text(kind));
}

}  // namespace glreel::replay
