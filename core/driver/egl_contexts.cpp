// EGL's contexts.
#include "core/driver/egl.h"
#include "core/driver/procedures.h"

namespace glreel::driver::egl {
namespace {

constexpr Config no_config;

std::shared_ptr<Context> context_of(EGLDisplay display, EGLContext handle) {
  const auto& contexts = state_of(display).contexts;
  if (handle && handle == current_binding().context.get()) return current_binding().context;
  const auto found = contexts.find(handle);
  if (found == contexts.end()) throw Failure{EGL_BAD_CONTEXT};
  return found->second;
}

void check_context_attributes(const Attributes& wanted) {
  for (const auto& [name, value] : wanted) {
    const bool is_known = name == EGL_CONTEXT_MAJOR_VERSION || name == EGL_CONTEXT_MINOR_VERSION ||
                          name == EGL_CONTEXT_FLAGS_KHR ||
                          name == EGL_CONTEXT_OPENGL_PROFILE_MASK ||
                          name == EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_KHR;
    if (!is_known) throw Failure{EGL_BAD_ATTRIBUTE};
  }
  const Version version{attribute_or(wanted, EGL_CONTEXT_MAJOR_VERSION, 1),
                        attribute_or(wanted, EGL_CONTEXT_MINOR_VERSION, 0)};
  const int flags = attribute_or(wanted, EGL_CONTEXT_FLAGS_KHR, 0);
  constexpr int robust = EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR;
  constexpr int forward = EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR;
  if (flags & ~(EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR | forward | robust)) {
    throw Failure{EGL_BAD_ATTRIBUTE};
  }
  const int on_reset = attribute_or(wanted, EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_KHR,
                                    EGL_NO_RESET_NOTIFICATION);
  if (!version.is_defined(flags & forward) || !version.is_offered() || (flags & robust) ||
      on_reset != EGL_NO_RESET_NOTIFICATION) {
    throw Failure{EGL_BAD_MATCH};
  }
}

EGLContext create_context(EGLDisplay display, EGLConfig config, EGLContext share,
                          const EGLint* list) {
  DisplayState& state = state_of(display);
  if (bound_api() != EGL_OPENGL_API) {
    warn("the program asked for OpenGL ES, and only desktop OpenGL is offered");
    throw Failure{EGL_BAD_MATCH};
  }
  check_context_attributes(read_attributes(list, EGL_NONE));
  const auto context = std::make_shared<Context>(
      config ? config_of(config) : no_config, share ? context_of(display, share).get() : nullptr);
  state.contexts[context.get()] = context;
  return context.get();
}

EGLBoolean destroy_context(EGLDisplay display, EGLContext handle) {
  if (!state_of(display).contexts.erase(handle)) throw Failure{EGL_BAD_CONTEXT};
  return EGL_TRUE;
}

EGLBoolean release_thread() {
  if (has_egl_context()) make_current({});
  return EGL_TRUE;
}

EGLBoolean make_context_current(EGLDisplay display, EGLSurface draw, EGLSurface read,
                                EGLContext handle) {
  if (!handle && !draw && !read) return release_thread();
  if (!handle || !draw != !read) throw Failure{EGL_BAD_MATCH};
  Binding binding{context_of(display, handle)};
  if (is_current_elsewhere(*binding.context)) throw Failure{EGL_BAD_ACCESS};
  if (draw) {
    binding.draw = surface_of(display, draw);
    binding.read = surface_of(display, read);
    if (is_current_elsewhere(*binding.draw) || is_current_elsewhere(*binding.read)) {
      throw Failure{EGL_BAD_ACCESS};
    }
  }
  make_current(std::move(binding));
  return EGL_TRUE;
}

EGLBoolean query_context(EGLDisplay display, EGLContext handle, EGLint attribute, EGLint* value) {
  const auto context = context_of(display, handle);
  const Binding& current = current_binding();
  const int buffer = context == current.context && current.draw
                         ? current.draw->attributes.at(EGL_RENDER_BUFFER)
                         : EGL_NONE;
  return answer({{EGL_CONFIG_ID, context->config.id},
                 {EGL_CONTEXT_CLIENT_TYPE, EGL_OPENGL_API},
                 {EGL_CONTEXT_CLIENT_VERSION, 1},
                 {EGL_RENDER_BUFFER, buffer}},
                attribute, value);
}

EGLBoolean wait_client() {
  flush_current();
  return EGL_TRUE;
}

EGLBoolean wait_native(EGLint engine) {
  if (engine != EGL_CORE_NATIVE_ENGINE) throw Failure{EGL_BAD_PARAMETER};
  follow_current_drawables();
  return EGL_TRUE;
}

}  // namespace

void* find_context_function(std::string_view name) {
  return find_procedure(name, {{"eglCreateContext", guarded<create_context>},
                               {"eglDestroyContext", guarded<destroy_context>},
                               {"eglMakeCurrent", guarded<make_context_current>},
                               {"eglQueryContext", guarded<query_context>},
                               {"eglReleaseThread", guarded<release_thread>},
                               {"eglWaitClient", guarded<wait_client>},
                               {"eglWaitGL", guarded<wait_client>},
                               {"eglWaitNative", guarded<wait_native>}});
}

}  // namespace glreel::driver::egl
