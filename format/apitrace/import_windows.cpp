#include "format/apitrace/import_windows.h"

#include <algorithm>
#include <utility>

#include "format/functions.h"

namespace glreel::format::apitrace {
namespace {

constexpr int no_argument = -1;
constexpr std::int64_t max_inferred_side = 16384;
// What glretrace gives a window that no viewport has sized.
constexpr std::uint32_t unknown_side = 32;

std::uint32_t side_of(std::int64_t size) {
  return std::clamp<std::int64_t>(size, 0, max_inferred_side);
}

std::int64_t signed_integer(Item item) { return static_cast<std::int64_t>(item.integer()); }

bool shows_without_swap(const DrawableFormat& format) {
  return format.off_screen || !format.double_buffered;
}

}  // namespace

struct WindowImporter::Rule {
  std::string_view function;  // Without a vendor's suffix.
  void (WindowImporter::*follow)(const Rule&);
  std::array<int, 3> at = {no_argument, no_argument, no_argument};
};

const WindowImporter::Rule* WindowImporter::find_rule(std::string_view function) {
  using W = WindowImporter;
  static constexpr Rule rules[] = {
      {"glXChooseVisual", &W::choose_visual},
      // The request, and the list of answers.
      {"glXChooseFBConfig", &W::choose_configs, {2, no_argument}},
      {"eglChooseConfig", &W::choose_configs, {1, 2}},
      {"wglChoosePixelFormatARB", &W::choose_configs, {1, 4}},
      {"wglChoosePixelFormatEXT", &W::choose_configs, {1, 4}},
      {"glXGetVisualFromFBConfig", &W::copy_config},
      {"glXGetConfig", &W::learn_config},
      {"glXGetFBConfigAttrib", &W::learn_config},
      {"eglGetConfigAttrib", &W::learn_config},
      // The descriptor, and the pixel format that it describes.
      {"wglChoosePixelFormat", &W::learn_descriptor, {1, no_argument}},
      {"wglDescribePixelFormat", &W::learn_descriptor, {3, 1}},
      {"wglGetPixelFormatAttribiv", &W::learn_pixel_format},
      {"wglSetPixelFormat", &W::set_pixel_format},
      // The context to share with.
      {"glXCreateContext", &W::create_context, {2}},
      {"glXCreateContextAttribs", &W::create_context, {2}},
      {"glXCreateNewContext", &W::create_context, {3}},
      {"glXCreateContextWithConfig", &W::create_context, {3}},
      {"eglCreateContext", &W::create_context, {2}},
      {"wglCreateContext", &W::create_context},
      {"wglCreateLayerContext", &W::create_context},
      {"wglCreateContextAttribs", &W::create_context, {1}},
      {"wglShareLists", &W::share_lists},
      {"glXDestroyContext", &W::destroy_context, {1}},
      {"eglDestroyContext", &W::destroy_context, {1}},
      {"wglDeleteContext", &W::destroy_context, {0}},
      {"glXCreateWindow", &W::create_window},
      {"eglCreateWindowSurface", &W::create_window},
      {"eglCreatePlatformWindowSurface", &W::create_window},
      // The attributes, or the width and the height.
      {"glXCreatePbuffer", &W::create_off_screen, {2, no_argument, no_argument}},
      {"eglCreatePbufferSurface", &W::create_off_screen, {2, no_argument, no_argument}},
      {"glXCreateGLXPbuffer", &W::create_off_screen, {no_argument, 2, 3}},
      {"wglCreatePbuffer", &W::create_off_screen, {no_argument, 2, 3}},
      {"glXCreatePixmap", &W::create_off_screen},
      {"glXCreateGLXPixmap", &W::create_off_screen},
      {"eglCreatePixmapSurface", &W::create_off_screen},
      {"eglCreatePlatformPixmapSurface", &W::create_off_screen},
      {"wglGetPbufferDC", &W::name_pbuffer},
      {"glXQueryDrawable", &W::learn_size},
      {"eglQuerySurface", &W::learn_size},
      {"glXDestroyWindow", &W::destroy_drawable, {1}},
      {"glXDestroyPixmap", &W::destroy_drawable, {1}},
      {"glXDestroyGLXPixmap", &W::destroy_drawable, {1}},
      {"glXDestroyPbuffer", &W::destroy_drawable, {1}},
      {"glXDestroyGLXPbuffer", &W::destroy_drawable, {1}},
      {"eglDestroySurface", &W::destroy_drawable, {1}},
      {"wglDestroyPbuffer", &W::destroy_drawable, {0}},
      // The drawables to draw to and to read from, and the context.
      {"glXMakeCurrent", &W::make_current, {1, 1, 2}},
      {"glXMakeContextCurrent", &W::make_current, {1, 2, 3}},
      {"glXMakeCurrentRead", &W::make_current, {1, 2, 3}},
      {"eglMakeCurrent", &W::make_current, {1, 2, 3}},
      {"eglReleaseThread", &W::make_current},
      {"wglMakeCurrent", &W::make_current, {0, 0, 1}},
      {"wglMakeContextCurrent", &W::make_current, {0, 1, 2}},
      {"glXSwapBuffers", &W::swap, {1}},
      {"glXSwapBuffersMsc", &W::swap, {1}},
      {"eglSwapBuffers", &W::swap, {1}},
      {"eglSwapBuffersWithDamage", &W::swap, {1}},
      {"wglSwapBuffers", &W::swap, {0}},
      {"wglSwapBuffersMsc", &W::swap, {0}},
      {"wglSwapLayerBuffers", &W::swap, {0}},
  };
  for (const std::string_view suffix : {"", "ARB", "EXT", "KHR", "OML", "SGI", "SGIX"}) {
    if (!function.ends_with(suffix)) continue;
    const auto* found = std::ranges::find(
        rules, function.substr(0, function.size() - suffix.size()), &Rule::function);
    if (found != std::end(rules)) return found;
  }
  return nullptr;
}

DrawableFormat WindowImporter::Drawable::format() const {
  DrawableFormat format = depths.format();
  format.off_screen = is_off_screen;
  return format;
}

Api WindowImporter::api() const {
  const char initial = raw_->function->name.front();
  return initial == 'e' ? Api::egl : initial == 'w' ? Api::wgl : Api::glx;
}

WindowImporter::Handle WindowImporter::handle(Item item) const {
  if (item.is_list()) return {Space::glx_visual, item.member("visualid").integer()};
  return {api() == Api::egl   ? Space::egl
          : api() == Api::wgl ? Space::wgl
                              : Space::glx,
          item.integer()};
}

bool WindowImporter::failed() const {
  return raw_->result_node != RawCall::absent && raw_->result().integer() == 0;
}

void WindowImporter::choose_visual(const Rule&) {
  config(raw_->result()).note_visual_request(argument(2).integers());
}

void WindowImporter::choose_configs(const Rule& rule) {
  constexpr std::size_t longest_request = 256;
  std::vector<std::int64_t> request = argument(rule.at[0]).integers();
  request.resize(std::min(request.size(), longest_request));
  const Item answers = rule.at[1] == no_argument ? raw_->result() : argument(rule.at[1]);
  answers.for_each([&](Item answer) { config(answer).note_request(api(), request); });
}

void WindowImporter::copy_config(const Rule&) { config(raw_->result()) = config(argument(1)); }

void WindowImporter::learn_config(const Rule&) {
  const bool has_worked = api() == Api::glx ? raw_->result().integer() == 0 : !failed();
  if (!has_worked || argument(3).count() == 0) return;
  config(argument(1))
      .note_answer(api(), signed_integer(argument(2)), signed_integer(argument(3).pointee()));
}

void WindowImporter::learn_descriptor(const Rule& rule) {
  const bool is_answer = rule.at[1] != no_argument;
  if (failed()) return;
  config(is_answer ? argument(rule.at[1]) : raw_->result())
      .note_descriptor(argument(rule.at[0]), is_answer);
}

void WindowImporter::learn_pixel_format(const Rule&) {
  const std::vector<std::int64_t> names = argument(4).integers(), values = argument(5).integers();
  for (std::size_t i = 0; i < std::min(names.size(), values.size()) && !failed(); ++i)
    config(argument(1)).note_answer(Api::wgl, names[i], values[i]);
}

void WindowImporter::set_pixel_format(const Rule&) {
  if (failed()) return;
  const bool is_known = configs_.contains(handle(argument(1)));
  if (!is_known) config(argument(1)).note_descriptor(argument(2), false);
  add_drawable(handle(argument(0)), config(argument(1)));
}

std::shared_ptr<WindowImporter::Context> WindowImporter::announce_context(Handle handle,
                                                                          ContextId shares_with) {
  std::shared_ptr<Context>& context = contexts_[handle];
  if (context) events_->emplace_back(DestroyContext{context->id});
  context = std::make_shared<Context>(Context{.id = ContextId{++context_count_}});
  events_->emplace_back(CreateContext{context->id, shares_with});
  return context;
}

void WindowImporter::create_context(const Rule& rule) {
  if (raw_->result().integer() == 0) return;
  const auto partner = contexts_.find(handle(argument(rule.at[0])));
  const auto context = announce_context(
      handle(raw_->result()), partner != contexts_.end() ? partner->second->id : ContextId::none);
  if (api() != Api::wgl) {
    context->depths = config(argument(1));
  } else if (const auto window = drawables_.find(handle(argument(0))); window != drawables_.end()) {
    context->depths = window->second->depths;
  }
}

// The second context may have no objects yet, so a new one can take its place.
void WindowImporter::share_lists(const Rule&) {
  const auto first = contexts_.find(handle(argument(0)));
  const auto second = contexts_.find(handle(argument(1)));
  if (failed() || first == contexts_.end() || second == contexts_.end() || first == second) return;
  const std::shared_ptr<Context> old = second->second;
  announce_context(second->first, first->second->id)->depths = old->depths;
  if (binding_->context != old) return;
  binding_->context = second->second;
  announce_binding();
}

void WindowImporter::destroy_context(const Rule& rule) {
  if (failed()) return;
  if (const auto entry = contexts_.extract(handle(argument(rule.at[0]))))
    events_->emplace_back(DestroyContext{entry.mapped()->id});
}

WindowImporter::Drawable& WindowImporter::add_drawable(Handle handle, const BufferDepths& depths) {
  remove_drawable(handle);
  return *(drawables_[handle] = std::make_shared<Drawable>(Drawable{.depths = depths}));
}

void WindowImporter::remove_drawable(Handle handle) {
  const auto entry = drawables_.extract(handle);
  if (entry && entry.mapped()->id != DrawableId::none)
    events_->emplace_back(DestroyDrawable{entry.mapped()->id});
}

void WindowImporter::create_window(const Rule&) {
  if (!failed()) add_drawable(handle(raw_->result()), config(argument(1)));
}

void WindowImporter::create_off_screen(const Rule& rule) {
  if (failed()) return;
  Handle name = handle(raw_->result());
  if (api() == Api::wgl) name.first = Space::wgl_pbuffer;
  Drawable& drawable = add_drawable(name, config(argument(1)));
  drawable.is_off_screen = true;
  const std::vector<std::int64_t> list = argument(rule.at[0]).integers();
  const bool is_egl = api() == Api::egl;
  drawable.width = side_of(attribute_value(list, is_egl ? egl_width : glx_pbuffer_width,
                                           signed_integer(argument(rule.at[1]))));
  drawable.height = side_of(attribute_value(list, is_egl ? egl_height : glx_pbuffer_height,
                                            signed_integer(argument(rule.at[2]))));
}

void WindowImporter::name_pbuffer(const Rule&) {
  const auto pbuffer = drawables_.find({Space::wgl_pbuffer, argument(0).integer()});
  if (pbuffer != drawables_.end()) drawables_[handle(raw_->result())] = pbuffer->second;
}

void WindowImporter::learn_size(const Rule&) {
  const auto found = drawables_.find(handle(argument(1)));
  const std::int64_t name = signed_integer(argument(2));
  const std::uint32_t size = side_of(signed_integer(argument(3).pointee()));
  if (failed() || found == drawables_.end() || size == 0) return;
  Drawable& drawable = *found->second;
  if (name == glx_width || name == egl_width) drawable.width = size;
  if (name == glx_height || name == egl_height) drawable.height = size;
  if (drawable.id != DrawableId::none) describe(drawable);
}

void WindowImporter::destroy_drawable(const Rule& rule) {
  Handle name = handle(argument(rule.at[0]));
  if (api() == Api::wgl) name.first = Space::wgl_pbuffer;
  if (!failed()) remove_drawable(name);
}

std::shared_ptr<WindowImporter::Drawable> WindowImporter::drawable_for(Item item,
                                                                       const Context& context) {
  if (item.integer() == 0) return nullptr;
  if (!drawables_.contains(handle(item))) add_drawable(handle(item), context.depths);
  return drawables_[handle(item)];
}

void WindowImporter::describe(Drawable& drawable) {
  if (drawable.id == DrawableId::none) drawable.id = DrawableId{++drawable_count_};
  const DescribeDrawable now = {drawable.id, drawable.width != 0 ? drawable.width : unknown_side,
                                drawable.height != 0 ? drawable.height : unknown_side,
                                drawable.format()};
  const DescribeDrawable before = std::exchange(drawable.described, now);
  if (now.drawable != before.drawable || now.width != before.width || now.height != before.height ||
      now.format != before.format)
    events_->emplace_back(now);
}

void WindowImporter::announce_binding() {
  const auto announce = [&](const std::shared_ptr<Drawable>& drawable) {
    if (drawable) describe(*drawable);
    return drawable ? drawable->id : DrawableId::none;
  };
  const MakeCurrent event = {binding_->context ? binding_->context->id : ContextId::none,
                             announce(binding_->draw), announce(binding_->read)};
  events_->emplace_back(event);
}

void WindowImporter::make_current(const Rule& rule) {
  if (failed()) return;
  *binding_ = {};
  if (const Handle name = handle(argument(rule.at[2])); name.second != 0) {
    const auto known = contexts_.find(name);
    const auto context = known != contexts_.end() ? known->second : announce_context(name, {});
    *binding_ = {context, drawable_for(argument(rule.at[0]), *context),
                 drawable_for(argument(rule.at[1]), *context)};
  }
  announce_binding();
}

// On Windows, a window can have several device contexts.
void WindowImporter::swap(const Rule& rule) {
  const auto known = drawables_.find(handle(argument(rule.at[0])));
  const auto drawable = known != drawables_.end() ? known->second : binding_->draw;
  if (drawable) {
    describe(*drawable);
    events_->emplace_back(Swap{drawable->id});
  }
  Context* context = binding_->context.get();
  const bool has_ended = context != nullptr && drawable && drawable == binding_->draw &&
                         std::exchange(context->was_frame_flushed, false) && !context->has_drawn;
  if (!has_ended) end_frame(false);
}

void WindowImporter::end_frame(bool is_flush) {
  call_->ends_frame = true;
  if (!binding_->context) return;
  binding_->context->has_drawn = false;
  binding_->context->was_frame_flushed = is_flush;
}

void WindowImporter::follow_extent(Drawable& drawable, bool is_exact, std::int64_t right,
                                   std::int64_t top) {
  const bool has_fixed_size = drawable.is_off_screen && drawable.width != 0 && drawable.height != 0;
  if (right <= 0 || top <= 0 || has_fixed_size) return;
  drawable.width = std::max(side_of(right), is_exact ? 0 : drawable.width);
  drawable.height = std::max(side_of(top), is_exact ? 0 : drawable.height);
  describe(drawable);
}

// apitrace states a drawable's size in a made-up viewport, before a context's first call. After
// that a window grows to hold each viewport, as it does in glretrace.
void WindowImporter::follow_gl(const ContextState& state) {
  Context& context = *binding_->context;
  Drawable* drawable = binding_->draw.get();
  const FunctionInfo& info = function_info(*call_);
  const bool is_first = !info.is_window_system && std::exchange(context.is_new, false);
  const bool is_executed = state.list_mode != GL_COMPILE;
  const bool is_on_drawable = drawable != nullptr && state.draw_framebuffer == 0;
  const auto at = [&](int index) -> std::int64_t { return call_->arguments[index].as<GLint>(); };
  const bool clears_nothing = info.canonical == Function::glClear && at(0) == 0;
  if (info.is_draw && is_executed && !clears_nothing) context.has_drawn = true;
  switch (info.canonical) {
    using enum Function;
    case glViewport:
      if (is_on_drawable)
        follow_extent(*drawable, is_first && raw_->is_fake, at(0) + at(2), at(1) + at(3));
      break;
    case glBlitFramebuffer:
      if (is_on_drawable)
        follow_extent(*drawable, false, std::max(at(4), at(6)), std::max(at(5), at(7)));
      break;
    case glGetBooleanv:
    case glGetIntegerv:
      if (!is_on_drawable || state.is_inside_begin || argument(1).count() != 1) break;
      drawable->depths.note_answer(Api::gl, at(0), signed_integer(argument(1).pointee()));
      describe(*drawable);
      break;
    case glFlush:
    case glFinish:
    case glReadPixels:
    case glReadnPixels:
    case glXWaitGL:
    case eglWaitGL:
    case eglWaitClient:
      if (context.has_drawn && !state.is_inside_begin &&
          (drawable == nullptr || shows_without_swap(drawable->format())))
        end_frame(true);
      break;
    case glFrameTerminatorGREMEDY:  // It does nothing but mark a frame, which a flush can do.
      call_->function = glFlush;
      call_->synthetic = true;
      if (!context.was_frame_flushed || context.has_drawn) end_frame(true);
      break;
    default: break;
  }
}

void WindowImporter::follow(const RawCall& raw, Call& call, const ContextState* state,
                            std::vector<Event>& events) {
  if (call.unfinished) return;
  raw_ = &raw;
  call_ = &call;
  events_ = &events;
  binding_ = &threads_[call.thread];
  if (function_info(call).is_window_system) {
    const auto [rule, is_new] = rules_.try_emplace(raw.function);
    if (is_new) rule->second = find_rule(raw.function->name);
    if (rule->second != nullptr) return (this->*rule->second->follow)(*rule->second);
  }
  if (state != nullptr && binding_->context) follow_gl(*state);
}

}  // namespace glreel::format::apitrace
