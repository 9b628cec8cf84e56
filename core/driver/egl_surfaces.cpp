// EGL's windows, pixmaps and pbuffers.
#include <algorithm>
#include <thread>

#include "core/driver/egl.h"
#include "core/driver/procedures.h"

namespace glreel::driver::egl {
namespace {

using Kind = Surface::Kind;

// The attributes that a surface of this kind may be created with, and their defaults.
Attributes creation_attributes(Kind kind, const EGLint* list) {
  Attributes attributes{{EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE},
                        {EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_sRGB}};
  if (kind == Kind::window) attributes[EGL_RENDER_BUFFER] = EGL_BACK_BUFFER;
  if (kind == Kind::pbuffer) {
    attributes.insert({{EGL_WIDTH, 0},
                       {EGL_HEIGHT, 0},
                       {EGL_LARGEST_PBUFFER, EGL_FALSE},
                       {EGL_TEXTURE_FORMAT, EGL_NO_TEXTURE},
                       {EGL_TEXTURE_TARGET, EGL_NO_TEXTURE},
                       {EGL_MIPMAP_TEXTURE, EGL_FALSE}});
  }
  for (const auto& [name, value] : read_attributes(list, EGL_NONE)) {
    if (!attributes.contains(name)) throw Failure{EGL_BAD_ATTRIBUTE};
    attributes[name] = value;
  }
  return attributes;
}

EGLSurface add_surface(DisplayState& state, const std::shared_ptr<Surface>& surface,
                       Attributes attributes) {
  // A window's wish for a single buffer is a hint, which is not followed.
  attributes[EGL_RENDER_BUFFER] =
      surface->kind == Kind::pixmap ? EGL_SINGLE_BUFFER : EGL_BACK_BUFFER;
  attributes.insert({{EGL_CONFIG_ID, surface->config.id},
                     {EGL_SWAP_BEHAVIOR, EGL_BUFFER_DESTROYED},
                     {EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_DEFAULT},
                     {EGL_HORIZONTAL_RESOLUTION, EGL_UNKNOWN},
                     {EGL_VERTICAL_RESOLUTION, EGL_UNKNOWN},
                     {EGL_PIXEL_ASPECT_RATIO, EGL_UNKNOWN},
                     {EGL_LARGEST_PBUFFER, EGL_FALSE},
                     {EGL_TEXTURE_FORMAT, EGL_NO_TEXTURE},
                     {EGL_TEXTURE_TARGET, EGL_NO_TEXTURE},
                     {EGL_MIPMAP_TEXTURE, EGL_FALSE},
                     {EGL_MIPMAP_LEVEL, 0}});
  surface->attributes = std::move(attributes);
  state.surfaces[surface.get()] = surface;
  return surface.get();
}

constexpr Failure bad_native(Kind kind) {
  return {kind == Kind::window ? EGL_BAD_NATIVE_WINDOW : EGL_BAD_NATIVE_PIXMAP};
}

template <Kind kind>
EGLSurface create_x_surface(EGLDisplay display, EGLConfig handle, EGLNativeWindowType drawable,
                            const EGLint* list) {
  DisplayState& state = state_of(display);
  const Config& config = config_of(handle);
  const Attributes attributes = creation_attributes(kind, list);
  if (!state.visual || !drawable) throw bad_native(kind);
  for (const auto& [other, surface] : state.surfaces) {
    if (surface->x_id() == drawable) throw Failure{EGL_BAD_ALLOC};
  }
  const auto surface = make_x_surface(kind, config, XDrawable(state.connection, drawable));
  if (!surface) throw bad_native(kind);
  return add_surface(state, surface, attributes);
}

// `native` points to an XID, which Xlib keeps in a long and XCB in 32 bits.
template <Kind kind>
EGLSurface create_platform_surface(EGLDisplay display, EGLConfig config, const void* native,
                                   const EGLint* list) {
  const bool is_xcb = state_of(display).platform == EGL_PLATFORM_XCB_EXT;
  if (!native) throw bad_native(kind);
  const EGLNativeWindowType drawable = is_xcb ? *static_cast<const std::uint32_t*>(native)
                                              : *static_cast<const unsigned long*>(native);
  return create_x_surface<kind>(display, config, drawable, list);
}

// EGL 1.5's form, which libglvnd offers whatever our version. Its list is of wider integers.
template <Kind kind>
EGLSurface create_platform_surface_wide(EGLDisplay display, EGLConfig config, const void* native,
                                        const EGLAttrib* list) {
  std::vector<EGLint> narrow;
  for (; list && *list != EGL_NONE; list += 2) narrow.insert(narrow.end(), list, list + 2);
  narrow.push_back(EGL_NONE);
  return create_platform_surface<kind>(display, config, native, narrow.data());
}

EGLSurface create_pbuffer(EGLDisplay display, EGLConfig handle, const EGLint* list) {
  DisplayState& state = state_of(display);
  const Config& config = config_of(handle);
  const Attributes wanted = creation_attributes(Kind::pbuffer, list);
  const Size size{wanted.at(EGL_WIDTH), wanted.at(EGL_HEIGHT)};
  if (size.width < 0 || size.height < 0) throw Failure{EGL_BAD_PARAMETER};
  if (wanted.at(EGL_TEXTURE_FORMAT) != EGL_NO_TEXTURE) throw Failure{EGL_BAD_ATTRIBUTE};
  if (wanted.at(EGL_TEXTURE_TARGET) != EGL_NO_TEXTURE) throw Failure{EGL_BAD_MATCH};
  if (size != size.limited() && !wanted.at(EGL_LARGEST_PBUFFER)) throw Failure{EGL_BAD_ALLOC};
  return add_surface(state,
                     std::make_shared<Surface>(Kind::pbuffer, config, size.limited(), std::nullopt),
                     wanted);
}

// Only OpenVG has client buffers.
EGLSurface create_pbuffer_from_client_buffer(EGLDisplay display, EGLenum /*type*/,
                                             EGLClientBuffer /*buffer*/, EGLConfig /*config*/,
                                             const EGLint* /*list*/) {
  state_of(display);
  throw Failure{EGL_BAD_PARAMETER};
}

// No configuration can be bound to a texture.
EGLBoolean refuse_texture_binding(EGLDisplay display, EGLSurface handle, EGLint /*buffer*/) {
  throw Failure{surface_of(display, handle)->kind == Kind::pbuffer ? EGL_BAD_MATCH
                                                                   : EGL_BAD_SURFACE};
}

EGLBoolean destroy_surface(EGLDisplay display, EGLSurface handle) {
  if (!state_of(display).surfaces.erase(handle)) throw Failure{EGL_BAD_SURFACE};
  return EGL_TRUE;
}

EGLBoolean query_surface(EGLDisplay display, EGLSurface handle, EGLint attribute, EGLint* value) {
  const auto surface = surface_of(display, handle);
  surface->follow_x_drawable();
  surface->attributes[EGL_WIDTH] = surface->size().width;
  surface->attributes[EGL_HEIGHT] = surface->size().height;
  return answer(surface->attributes, attribute, value);
}

EGLBoolean set_surface_attribute(EGLDisplay display, EGLSurface handle, EGLint attribute,
                                 EGLint value) {
  Attributes& attributes = surface_of(display, handle)->attributes;
  if (attribute == EGL_MIPMAP_LEVEL) {
    attributes[attribute] = value;
  } else if (attribute != EGL_SWAP_BEHAVIOR && attribute != EGL_MULTISAMPLE_RESOLVE) {
    throw Failure{EGL_BAD_ATTRIBUTE};
  }
  if (attributes[attribute] != value) throw Failure{EGL_BAD_MATCH};
  return EGL_TRUE;
}

EGLBoolean copy_buffers(EGLDisplay display, EGLSurface handle, EGLNativePixmapType pixmap) {
  const auto surface = surface_of(display, handle);
  const DisplayState& state = state_of(display);
  XDrawable target(state.connection, pixmap);
  const std::optional<Size> size = state.visual ? target.measure() : std::nullopt;
  if (!size) throw Failure{EGL_BAD_NATIVE_PIXMAP};
  if (*size != surface->size()) throw Failure{EGL_BAD_MATCH};
  if (const auto image = drawn_image(surface->id)) target.show(*image);
  return EGL_TRUE;
}

std::optional<std::chrono::steady_clock::time_point> swap_surface(EGLDisplay display,
                                                                  EGLSurface handle) {
  const auto surface = surface_of(display, handle);
  if (surface != current_binding().draw) throw Failure{EGL_BAD_SURFACE};
  return surface->kind == Kind::window ? surface->swap() : std::chrono::steady_clock::now();
}

EGLBoolean swap_buffers(EGLDisplay display, EGLSurface handle) {
  const auto due = guarded<swap_surface>(display, handle);
  if (due) std::this_thread::sleep_until(*due);
  return due.has_value();
}

EGLBoolean set_swap_interval(EGLDisplay display, EGLint interval) {
  state_of(display);
  if (!current_binding().context) throw Failure{EGL_BAD_CONTEXT};
  if (!current_binding().draw) throw Failure{EGL_BAD_SURFACE};
  current_binding().draw->swap_interval = std::clamp(interval, 0, max_swap_interval);
  return EGL_TRUE;
}

}  // namespace

std::shared_ptr<Surface> surface_of(EGLDisplay display, EGLSurface handle) {
  const auto& surfaces = state_of(display).surfaces;
  const auto found = surfaces.find(handle);
  if (found == surfaces.end()) throw Failure{EGL_BAD_SURFACE};
  return found->second;
}

void* find_surface_function(std::string_view name) {
  return find_procedure(
      name,
      {{"eglCreateWindowSurface", guarded<create_x_surface<Kind::window>>},
       {"eglCreatePixmapSurface", guarded<create_x_surface<Kind::pixmap>>},
       {"eglCreatePlatformWindowSurfaceEXT", guarded<create_platform_surface<Kind::window>>},
       {"eglCreatePlatformPixmapSurfaceEXT", guarded<create_platform_surface<Kind::pixmap>>},
       {"eglCreatePlatformWindowSurface", guarded<create_platform_surface_wide<Kind::window>>},
       {"eglCreatePlatformPixmapSurface", guarded<create_platform_surface_wide<Kind::pixmap>>},
       {"eglCreatePbufferSurface", guarded<create_pbuffer>},
       {"eglCreatePbufferFromClientBuffer", guarded<create_pbuffer_from_client_buffer>},
       {"eglBindTexImage", guarded<refuse_texture_binding>},
       {"eglReleaseTexImage", guarded<refuse_texture_binding>},
       {"eglDestroySurface", guarded<destroy_surface>},
       {"eglQuerySurface", guarded<query_surface>},
       {"eglSurfaceAttrib", guarded<set_surface_attribute>},
       {"eglCopyBuffers", guarded<copy_buffers>},
       {"eglSwapBuffers", swap_buffers},
       {"eglSwapInterval", guarded<set_swap_interval>}});
}

}  // namespace glreel::driver::egl
