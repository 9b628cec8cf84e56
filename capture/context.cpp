#include "capture/context.h"

#include <cstring>

#include "capture/driver.h"

namespace glreel::capture {
namespace {

std::string_view driver_string(GLenum name) {
  const auto get_string = GLREEL_DRIVER(glGetString);
  const GLubyte* text = get_string != nullptr ? get_string(name) : nullptr;
  return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

// Major and minor as one number: 21 for OpenGL 2.1.
int version_number(std::string_view text) {
  const std::size_t digit = text.find_first_of("0123456789");
  if (digit == std::string_view::npos || digit + 2 >= text.size()) return 0;
  return (text[digit] - '0') * 10 + (text[digit + 2] - '0');
}

bool has_fixed_function(int version) {
  if (version < 30) return true;
  if ((get_integer(GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT) != 0) return false;
  if (version >= 32)
    return (get_integer(GL_CONTEXT_PROFILE_MASK) & GL_CONTEXT_CORE_PROFILE_BIT) == 0;
  for (GLint i = get_integer(GL_NUM_EXTENSIONS); version == 31 && i-- > 0;) {
    const auto* name = reinterpret_cast<const char*>(GLREEL_DRIVER(glGetStringi)(GL_EXTENSIONS, i));
    if (std::strcmp(name, "GL_ARB_compatibility") == 0) return true;
  }
  return version == 30;
}

Features es_features(int version) {
  Features features = {
      .is_known = true, .is_es = true, .fixed_arrays = version < 20, .buffers = true};
  features.framebuffers = version >= 20;
  features.pixel_buffers = features.pixel_skips = features.read_framebuffers = version >= 30;
  features.divisors = features.fixed_restart = version >= 30;
  features.texture_units = version < 20 ? get_integer(GL_MAX_TEXTURE_UNITS) : 0;
  features.attributes = version >= 20 ? get_integer(GL_MAX_VERTEX_ATTRIBS) : 0;
  return features;
}

Features desktop_features(int version) {
  const bool is_fixed = has_fixed_function(version);
  const auto has = [&](int since, std::string_view extension) {
    return version >= since || (is_fixed && driver_has_extension(extension));
  };
  Features features = {
      .is_known = true, .fixed_arrays = is_fixed, .pixel_transfer = is_fixed, .pixel_skips = true};
  features.desktop_arrays = is_fixed && version >= 14;
  features.buffers = has(15, "GL_ARB_vertex_buffer_object");
  features.pixel_buffers = has(21, "GL_ARB_pixel_buffer_object");
  features.framebuffers = has(30, "GL_EXT_framebuffer_object");
  features.read_framebuffers = has(30, "GL_EXT_framebuffer_blit");
  features.divisors = has(33, "GL_ARB_instanced_arrays");
  features.restart = version >= 31;
  features.fixed_restart = version >= 43;
  if (is_fixed && version >= 13) {
    features.texture_units =
        get_integer(version >= 20 ? GL_MAX_TEXTURE_COORDS : GL_MAX_TEXTURE_UNITS);
  }
  if (has(20, "GL_ARB_vertex_program")) features.attributes = get_integer(GL_MAX_VERTEX_ATTRIBS);
  return features;
}

}  // namespace

bool driver_has_extension(std::string_view name) {
  const std::string_view all = driver_string(GL_EXTENSIONS);
  for (std::size_t at = all.find(name); at != std::string_view::npos; at = all.find(name, at + 1)) {
    if (at + name.size() == all.size() || all[at + name.size()] == ' ') return true;
  }
  return false;
}

Features query_features() {
  const std::string_view text = driver_string(GL_VERSION);
  const int version = version_number(text);
  if (version == 0) return {};
  return text.starts_with("OpenGL ES") ? es_features(version) : desktop_features(version);
}

}  // namespace glreel::capture
