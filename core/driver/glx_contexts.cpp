// GLX's contexts.
#include "core/driver/glx.h"
#include "core/driver/procedures.h"

namespace glreel::driver::glx {
namespace {

thread_local Display* display_of_current = nullptr;

// A context may be used with any connection to its server, so they are not kept by display.
std::map<const void*, std::shared_ptr<Context>>& contexts() {
  static auto& all = *new std::map<const void*, std::shared_ptr<Context>>;
  return all;
}

std::shared_ptr<Context> context_of(Display* display, GLXContext handle) {
  if (handle && static_cast<void*>(handle) == current_binding().context.get()) {
    return current_binding().context;  // It may have been destroyed while current.
  }
  const auto found = contexts().find(handle);
  if (found == contexts().end()) throw Failure(display, Error::bad_context);
  return found->second;
}

GLXContext add_context(Display* display, const FbConfig& config, GLXContext share) {
  const auto context =
      std::make_shared<Context>(*config.config, share ? context_of(display, share).get() : nullptr);
  context->screen = config.screen;
  contexts()[context.get()] = context;
  return reinterpret_cast<GLXContext>(context.get());
}

GLXContext create_context(Display* display, XVisualInfo* visual, GLXContext share,
                          Bool /*direct*/) {
  return add_context(display, config_of(display, visual), share);
}

GLXContext create_new_context(Display* display, GLXFBConfig config, int render_type,
                              GLXContext share, Bool /*direct*/) {
  if (render_type == GLX_COLOR_INDEX_TYPE) throw Failure(display, BadMatch);
  if (render_type != GLX_RGBA_TYPE) throw Failure(display, BadValue);
  return add_context(display, config_of(display, config), share);
}

void check_context_attribute(Display* display, int name, int value) {
  switch (name) {
    case GLX_CONTEXT_MAJOR_VERSION_ARB:
    case GLX_CONTEXT_MINOR_VERSION_ARB:
    case GLX_RENDER_TYPE: return;
    case GLX_CONTEXT_PROFILE_MASK_ARB:
      if (value == GLX_CONTEXT_CORE_PROFILE_BIT_ARB) return;  // Ignored before OpenGL 3.2.
      if (value == GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB) return;
      throw Failure(display, Error::bad_profile);
    case GLX_CONTEXT_FLAGS_ARB:
      if (value & ~(GLX_CONTEXT_DEBUG_BIT_ARB | GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB)) break;
      return;
    default: break;
  }
  throw Failure(display, BadValue);
}

GLXContext create_context_with_attributes(Display* display, GLXFBConfig config, GLXContext share,
                                          Bool direct, const int* list) {
  const Attributes wanted = read_attributes(list, None);
  for (const auto& [name, value] : wanted) check_context_attribute(display, name, value);
  const Version version{attribute_or(wanted, GLX_CONTEXT_MAJOR_VERSION_ARB, 1),
                        attribute_or(wanted, GLX_CONTEXT_MINOR_VERSION_ARB, 0)};
  const int flags = attribute_or(wanted, GLX_CONTEXT_FLAGS_ARB, 0);
  if (!version.is_defined(flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB)) {
    throw Failure(display, BadMatch);
  }
  if (!version.is_offered()) throw Failure(display, Error::bad_fb_config);
  return create_new_context(display, config, attribute_or(wanted, GLX_RENDER_TYPE, GLX_RGBA_TYPE),
                            share, direct);
}

void destroy_context(Display* display, GLXContext handle) {
  if (!contexts().erase(handle)) throw Failure(display, Error::bad_context);
}

Bool make_context_current(Display* display, GLXDrawable draw, GLXDrawable read, GLXContext handle) {
  Binding binding;
  if (handle) {
    binding.context = context_of(display, handle);
    if (is_current_elsewhere(*binding.context)) throw Failure(display, BadAccess);
    if (draw == None || read == None) throw Failure(display, BadMatch);
    binding.draw = surface_of(display, draw, binding.context->config);
    binding.read = surface_of(display, read, binding.context->config);
  }
  make_current(std::move(binding));
  display_of_current = handle ? display : nullptr;
  return True;
}

Bool make_drawable_current(Display* display, GLXDrawable drawable, GLXContext handle) {
  return make_context_current(display, drawable, drawable, handle);
}

void copy_context(Display* display, GLXContext from, GLXContext to, unsigned long mask) {
  const auto source = context_of(display, from), target = context_of(display, to);
  if (source->screen != target->screen) throw Failure(display, BadMatch);
  if (target == current_binding().context || is_current_elsewhere(*target)) {
    throw Failure(display, BadAccess);
  }
  if (source == current_binding().context) flush_current();
  copy_context_state(source->id, target->id, mask);
}

Bool is_direct(Display* display, GLXContext handle) {
  context_of(display, handle);
  return True;
}

int query_context(Display* display, GLXContext handle, int attribute, int* value) {
  const auto context = context_of(display, handle);
  const Attributes answers{{GLX_FBCONFIG_ID, context->config.id},
                           {GLX_RENDER_TYPE, GLX_RGBA_TYPE},
                           {GLX_SCREEN, context->screen}};
  if (!answers.contains(attribute)) return GLX_BAD_ATTRIBUTE;
  *value = answers.at(attribute);
  return Success;
}

}  // namespace

Display* current_display() { return display_of_current; }

void* find_context_function(std::string_view name) {
  return find_procedure(
      name, {{"glXCreateContext", guarded<create_context, 3>},
             {"glXCreateNewContext", guarded<create_new_context, 24>},
             {"glXCreateContextAttribsARB", guarded<create_context_with_attributes, 34>},
             {"glXDestroyContext", guarded<destroy_context, 4>},
             {"glXMakeCurrent", guarded<make_drawable_current, 5>},
             {"glXMakeContextCurrent", guarded<make_context_current, 26>},
             {"glXCopyContext", guarded<copy_context, 10>},
             {"glXIsDirect", guarded<is_direct, 6>},
             {"glXQueryContext", guarded<query_context, 25>},
             {"glXWaitGL", guarded<flush_current>},
             {"glXWaitX", guarded<follow_current_drawables>}});
}

}  // namespace glreel::driver::glx
