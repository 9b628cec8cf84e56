// GLX calls, as portable events.
#include "capture/read_back.h"
#include "capture/window_system.h"
#include "capture/x11.h"

// After our headers, because Xlib defines common words as macros.
#include <GL/glx.h>

namespace glreel::capture {
namespace {

// Queries are not recorded, so they have no place in the API table. They are in the same library.
#define GLREEL_GLX(name) \
  reinterpret_cast<decltype(&::name)>(unrecorded_function(Function::glXGetProcAddressARB, #name))

template <typename Get>
format::DrawableFormat glx_format(Get get) {
  const auto bits = [&](int attribute) {
    int value = 0;
    get(attribute, &value);
    return static_cast<std::uint8_t>(value);
  };
  return {bits(GLX_RED_SIZE),       bits(GLX_GREEN_SIZE), bits(GLX_BLUE_SIZE),
          bits(GLX_ALPHA_SIZE),     bits(GLX_DEPTH_SIZE), bits(GLX_STENCIL_SIZE),
          bits(GLX_ACCUM_RED_SIZE), bits(GLX_SAMPLES),    bits(GLX_DOUBLEBUFFER) != 0};
}

// Of the visual or the configuration that is the call's second argument.
format::DrawableFormat requested_format(const Recording& recording) {
  auto* display = recording.argument<Display*>(0);
  if (recording.argument<void*>(1) == nullptr) return {.depth_bits = 24, .stencil_bits = 8};
  if (recording.info.parameters()[1].name == "config") {
    const auto get = GLREEL_GLX(glXGetFBConfigAttrib);
    return glx_format([&](int name, int* value) {
      get(display, recording.argument<GLXFBConfig>(1), name, value);
    });
  }
  const auto get = GLREEL_GLX(glXGetConfig);
  return glx_format([&](int name, int* value) {
    get(display, recording.argument<XVisualInfo*>(1), name, value);
  });
}

Size measure_by_glx(const Drawable& drawable) {
  Size size;
  const auto query = GLREEL_GLX(glXQueryDrawable);
  query(static_cast<Display*>(drawable.display), drawable.native, GLX_WIDTH, &size.width);
  query(static_cast<Display*>(drawable.display), drawable.native, GLX_HEIGHT, &size.height);
  return size;
}

Size measure_by_x(const Drawable& drawable) {
  if (const auto size = x_drawable_size(drawable.display, drawable.native)) return *size;
  return drawable.size != Size{} || !drawable.is_plain_window ? drawable.size
                                                              : measure_by_glx(drawable);
}

template <std::size_t share_argument>
void create_glx_context(Recording& recording) {
  const bool has_attributes = recording.call.function == Function::glXCreateContextAttribsARB;
  const int* attributes = has_attributes ? recording.argument<const int*>(4) : nullptr;
  if (refuses_context_version(find_attribute(attributes, 0, GLX_CONTEXT_MAJOR_VERSION_ARB, 1)))
    return;
  recording.forward();
  if (recording.result<void*>() == nullptr) return;
  create_context(recording, recording.argument<void*>(0), recording.argument<void*>(share_argument),
                 requested_format(recording));
}

void destroy_glx_context(Recording& recording) {
  recording.forward();
  destroy_context(recording, recording.argument<void*>(1));
}

void add_glx_drawable(Recording& recording, Drawable drawable) {
  drawable.display = recording.argument<void*>(0);
  destroy_drawable(recording, recording.result<XID>());
  add_drawable(recording.result<XID>(), drawable);
}

void create_glx_window(Recording& recording) {
  recording.forward();
  if (recording.result<XID>() == None) return;
  add_glx_drawable(recording, {.native = recording.argument<XID>(2),
                               .measure = measure_by_x,
                               .format = requested_format(recording)});
}

void create_glx_pixmap(Recording& recording) {
  recording.forward();
  if (recording.result<XID>() == None) return;
  Drawable pixmap = {.native = recording.argument<XID>(2),
                     .measure = measure_by_x,
                     .format = requested_format(recording)};
  // The program may free the X pixmap and keep the GLX one.
  pixmap.size = x_drawable_size(recording.argument<void*>(0), pixmap.native).value_or(Size{});
  pixmap.format.double_buffered = false;
  pixmap.format.off_screen = true;
  const int target =
      find_attribute(recording.argument<const int*>("attrib_list"), 0, GLX_TEXTURE_TARGET_EXT, 0);
  if (target == GLX_TEXTURE_RECTANGLE_EXT) pixmap.texture_target = GL_TEXTURE_RECTANGLE;
  add_glx_drawable(recording, pixmap);
}

void create_glx_pbuffer(Recording& recording) {
  recording.forward();
  if (recording.result<XID>() == None) return;
  const auto* attributes = recording.argument<const int*>("attrib_list");
  const auto side = [&](int attribute, std::string_view parameter) -> std::uint32_t {
    return find_attribute(attributes, 0, attribute, recording.argument<int>(parameter));
  };
  Drawable pbuffer = {
      .native = recording.result<XID>(),
      .measure = [](const Drawable& fixed) { return fixed.size; },
      .size = {side(GLX_PBUFFER_WIDTH, "width"), side(GLX_PBUFFER_HEIGHT, "height")},
      .format = requested_format(recording)};
  if (find_attribute(attributes, 0, GLX_LARGEST_PBUFFER, 0) != 0) pbuffer.measure = measure_by_glx;
  pbuffer.format.off_screen = true;
  add_glx_drawable(recording, pbuffer);
}

void destroy_glx_drawable(Recording& recording) {
  recording.forward();
  destroy_drawable(recording, recording.argument<XID>(1));
}

// We do not see a plain window being destroyed, and its number may come back for another one.
std::shared_ptr<Drawable> glx_drawable(Recording& recording, XID handle, const Context* context) {
  if (handle == None || context == nullptr) return nullptr;
  void* display = recording.argument<void*>(0);
  auto known = find_drawable(handle);
  if (known && (!known->is_plain_window || known->format == context->format)) {
    known->display = display;
    return known;
  }
  destroy_drawable(recording, handle);
  return add_drawable(handle, {.display = display,
                               .native = handle,
                               .measure = measure_by_x,
                               .format = context->format,
                               .is_plain_window = true});
}

template <std::size_t read_argument>
void make_glx_current(Recording& recording) {
  recording.forward();
  if (recording.result<Bool>() == False) return;
  const auto context = find_context(recording.argument<void*>(read_argument + 1));
  auto draw = glx_drawable(recording, recording.argument<XID>(1), context.get());
  auto read = glx_drawable(recording, recording.argument<XID>(read_argument), context.get());
  if (context) context->display = recording.argument<void*>(0);
  make_current(recording, context, std::move(draw), std::move(read));
}

void swap_glx_buffers(Recording& recording) {
  swap_buffers(recording, find_drawable(recording.argument<XID>(1)));
}

void use_x_font(Recording& recording) {
  recording.forward();
  if (const Context* context = recording.context()) {
    add_glyph_lists(recording, context->display, recording.argument<Font>(0),
                    recording.argument<int>(1), recording.argument<int>(2),
                    recording.argument<GLuint>(3));
  }
}

void bind_glx_image(Recording& recording) {
  recording.forward();
  if (const auto pixmap = find_drawable(recording.argument<XID>(1)))
    add_bound_image(recording, pixmap->texture_target);
}

constexpr HookEntry glx_hooks[] = {
    {Function::glXCreateContext, create_glx_context<2>},
    {Function::glXCreateContextAttribsARB, create_glx_context<2>},
    {Function::glXCreateNewContext, create_glx_context<3>},
    {Function::glXCreateContextWithConfigSGIX, create_glx_context<3>},
    {Function::glXDestroyContext, destroy_glx_context},
    {Function::glXCreateWindow, create_glx_window},
    {Function::glXCreatePixmap, create_glx_pixmap},
    {Function::glXCreateGLXPixmap, create_glx_pixmap},
    {Function::glXCreatePbuffer, create_glx_pbuffer},
    {Function::glXCreateGLXPbufferSGIX, create_glx_pbuffer},
    {Function::glXDestroyWindow, destroy_glx_drawable},
    {Function::glXDestroyPixmap, destroy_glx_drawable},
    {Function::glXDestroyGLXPixmap, destroy_glx_drawable},
    {Function::glXDestroyPbuffer, destroy_glx_drawable},
    {Function::glXDestroyGLXPbufferSGIX, destroy_glx_drawable},
    {Function::glXMakeCurrent, make_glx_current<1>},
    {Function::glXMakeContextCurrent, make_glx_current<2>},
    {Function::glXMakeCurrentReadSGI, make_glx_current<2>},
    {Function::glXSwapBuffers, swap_glx_buffers},
    {Function::glXSwapBuffersMscOML, swap_glx_buffers},
    {Function::glXUseXFont, use_x_font},
    {Function::glXBindTexImageEXT, bind_glx_image},
    {Function::glXGetProcAddress, get_proc_address},
    {Function::glXGetProcAddressARB, get_proc_address},
};

}  // namespace

Hook glx_hook(const format::FunctionInfo& info) { return find_hook(glx_hooks, info); }

}  // namespace glreel::capture
