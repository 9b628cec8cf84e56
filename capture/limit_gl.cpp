// `record --limit-gl`: the program sees only the version and the extensions that glreel replays.
#include "capture/recording.h"
#include "capture/settings.h"

namespace glreel::capture {
namespace {

// The current context if it is to be limited, with the strings that it shows.
Context* limited_context(const Recording& recording) {
  Context* context = recording.context();
  if (context == nullptr || !context->features.pixel_transfer || context->is_inside_begin)
    return nullptr;
  if (!context->version_string.empty()) return context;
  const format::GlVersion version = format::supported_version();
  context->version_string =
      std::to_string(version.major) + "." + std::to_string(version.minor) + " (limited by glreel)";
  for (const std::string_view name : format::supported_extensions()) {
    if (!driver_has_extension(name)) continue;
    context->extensions.emplace_back(name);
    context->extension_string.append(name).append(" ");
  }
  return context;
}

void get_limited_string(Recording& recording) {
  const Context* context = limited_context(recording);
  const auto name = recording.argument<GLenum>(0);
  if (context != nullptr && name == GL_SHADING_LANGUAGE_VERSION) {
    const std::uint64_t invalid_name = 0;  // So that the driver raises the error that is due.
    return recording.forward(&invalid_name);
  }
  recording.forward();
  if (context == nullptr) return;
  if (name == GL_VERSION) recording.set_result(context->version_string.c_str());
  if (name == GL_EXTENSIONS) recording.set_result(context->extension_string.c_str());
}

void get_limited_indexed_string(Recording& recording) {
  const Context* context = limited_context(recording);
  if (context == nullptr || recording.argument<GLenum>(0) != GL_EXTENSIONS)
    return recording.forward();
  const auto index = recording.argument<GLuint>(1);
  const bool is_valid = index < context->extensions.size();
  const std::uint64_t arguments[] = {GL_EXTENSIONS, is_valid ? index : UINT32_MAX};
  recording.forward(arguments);
  if (is_valid && recording.result<void*>() != nullptr)
    recording.set_result(context->extensions[index].c_str());
}

template <typename T>
void get_limited_number(Recording& recording) {
  recording.forward();
  const auto pname = recording.argument<GLenum>(0);
  if (pname != GL_MAJOR_VERSION && pname != GL_MINOR_VERSION && pname != GL_NUM_EXTENSIONS) return;
  const Context* context = limited_context(recording);
  T* value = recording.argument<T*>(1);
  if (context == nullptr || value == nullptr) return;
  const format::GlVersion version = format::supported_version();
  *value = static_cast<T>(pname == GL_MAJOR_VERSION   ? version.major
                          : pname == GL_MINOR_VERSION ? version.minor
                                                      : context->extensions.size());
}

constexpr HookEntry limit_hooks[] = {
    {Function::glGetString, get_limited_string},
    {Function::glGetStringi, get_limited_indexed_string},
    {Function::glGetIntegerv, get_limited_number<GLint>},
    {Function::glGetInteger64v, get_limited_number<GLint64>},
    {Function::glGetFloatv, get_limited_number<GLfloat>},
    {Function::glGetDoublev, get_limited_number<GLdouble>},
};

}  // namespace

// Toolkits ask for 2.1 when they mean any old context, so only the later versions are refused.
bool refuses_context_version(int major) {
  if (!settings().limit_gl || major < 3) return false;
  static constinit std::atomic<bool> was_told;
  if (!was_told.exchange(true)) {
    warn("--limit-gl refused the program an OpenGL " + std::to_string(major) +
         " context; it may fall back to an older one");
  }
  return true;
}

Hook limit_gl_hook(const format::FunctionInfo& info) {
  return settings().limit_gl ? find_hook(limit_hooks, info) : nullptr;
}

}  // namespace glreel::capture
