// EGL calls, as portable events. A query resets the EGL error, so each follows a call that worked.
#define EGL_NO_X11
#include <EGL/egl.h>

#include "capture/read_back.h"
#include "capture/window_system.h"

namespace glreel::capture {
namespace {

#define GLREEL_EGL(name) \
  reinterpret_cast<decltype(&::name)>(unrecorded_function(Function::eglGetProcAddress, #name))

Size measure_surface(const Drawable& drawable) {
  static const auto query = GLREEL_EGL(eglQuerySurface);
  auto* surface = reinterpret_cast<EGLSurface>(drawable.native);
  EGLint width = 0, height = 0;
  if (query(drawable.display, surface, EGL_WIDTH, &width) == EGL_FALSE ||
      query(drawable.display, surface, EGL_HEIGHT, &height) == EGL_FALSE) {
    return drawable.size;
  }
  return {static_cast<std::uint32_t>(width), static_cast<std::uint32_t>(height)};
}

void create_egl_context(Recording& recording) {
  const EGLint major = find_attribute<EGLint>(recording.argument<const EGLint*>(3), EGL_NONE,
                                              EGL_CONTEXT_MAJOR_VERSION, 1);
  if (GLREEL_EGL(eglQueryAPI)() == EGL_OPENGL_API && refuses_context_version(major)) return;
  recording.forward();
  if (recording.result<EGLContext>() == EGL_NO_CONTEXT) return;
  create_context(recording, recording.argument<EGLDisplay>(0), recording.argument<EGLContext>(2),
                 {});
}

void destroy_egl_context(Recording& recording) {
  recording.forward();
  if (recording.result<EGLBoolean>() != EGL_FALSE)
    destroy_context(recording, recording.argument<EGLContext>(1));
}

template <bool is_window>
void create_surface(Recording& recording) {
  recording.forward();
  const auto handle = recording.result<DrawableHandle>();
  if (handle == 0) return;
  auto* display = recording.argument<EGLDisplay>(0);
  const auto get = GLREEL_EGL(eglGetConfigAttrib);
  const auto bits = [&](EGLint attribute) {
    EGLint value = 0;
    get(display, recording.argument<EGLConfig>(1), attribute, &value);
    return static_cast<std::uint8_t>(value);
  };
  const format::DrawableFormat format = {bits(EGL_RED_SIZE),
                                         bits(EGL_GREEN_SIZE),
                                         bits(EGL_BLUE_SIZE),
                                         bits(EGL_ALPHA_SIZE),
                                         bits(EGL_DEPTH_SIZE),
                                         bits(EGL_STENCIL_SIZE),
                                         0,
                                         bits(EGL_SAMPLES),
                                         is_window,
                                         !is_window};
  destroy_drawable(recording, handle);
  add_drawable(
      handle, {.display = display, .native = handle, .measure = measure_surface, .format = format});
}

void destroy_surface(Recording& recording) {
  recording.forward();
  if (recording.result<EGLBoolean>() != EGL_FALSE)
    destroy_drawable(recording, recording.argument<DrawableHandle>(1));
}

// Drivers differ on whether GL sees a pbuffer's one buffer as the front or the back.
void learn_buffering(Drawable& drawable) {
  if (drawable.id != format::DrawableId::none || !drawable.format.off_screen) return;
  const Features features = query_features();
  if (!features.is_known || features.is_es ||
      (features.framebuffers && get_integer(GL_FRAMEBUFFER_BINDING) != 0))
    return;
  drawable.format.double_buffered = get_integer(GL_DOUBLEBUFFER) != 0;
}

void make_egl_current(Recording& recording) {
  recording.forward();
  if (recording.result<EGLBoolean>() == EGL_FALSE) return;
  auto draw = find_drawable(recording.argument<DrawableHandle>(1));
  if (draw) learn_buffering(*draw);
  make_current(recording, find_context(recording.argument<EGLContext>(3)), std::move(draw),
               find_drawable(recording.argument<DrawableHandle>(2)));
}

void release_egl_thread(Recording& recording) {
  const bool had_context = GLREEL_EGL(eglGetCurrentContext)() != EGL_NO_CONTEXT;
  recording.forward();
  if (had_context) make_current(recording, nullptr, nullptr, nullptr);
}

void terminate_display(Recording& recording) {
  recording.forward();
  destroy_all_of_display(recording, recording.argument<EGLDisplay>(0));
}

void swap_egl_buffers(Recording& recording) {
  const auto surface = find_drawable(recording.argument<DrawableHandle>(1));
  surface ? swap_buffers(recording, surface) : recording.forward();
}

void bind_egl_image(Recording& recording) {
  recording.forward();
  if (recording.result<EGLBoolean>() != EGL_FALSE) add_bound_image(recording, GL_TEXTURE_2D);
}

constexpr HookEntry egl_hooks[] = {
    {Function::eglCreateContext, create_egl_context},
    {Function::eglDestroyContext, destroy_egl_context},
    {Function::eglCreateWindowSurface, create_surface<true>},
    {Function::eglCreatePlatformWindowSurface, create_surface<true>},
    {Function::eglCreatePlatformWindowSurfaceEXT, create_surface<true>},
    {Function::eglCreatePbufferSurface, create_surface<false>},
    {Function::eglCreatePixmapSurface, create_surface<false>},
    {Function::eglCreatePlatformPixmapSurface, create_surface<false>},
    {Function::eglCreatePlatformPixmapSurfaceEXT, create_surface<false>},
    {Function::eglDestroySurface, destroy_surface},
    {Function::eglMakeCurrent, make_egl_current},
    {Function::eglReleaseThread, release_egl_thread},
    {Function::eglTerminate, terminate_display},
    {Function::eglSwapBuffers, swap_egl_buffers},
    {Function::eglSwapBuffersWithDamageEXT, swap_egl_buffers},
    {Function::eglSwapBuffersWithDamageKHR, swap_egl_buffers},
    {Function::eglBindTexImage, bind_egl_image},
    {Function::eglGetProcAddress, get_proc_address},
};

}  // namespace

Hook egl_hook(const format::FunctionInfo& info) { return find_hook(egl_hooks, info); }

}  // namespace glreel::capture
