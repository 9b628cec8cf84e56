#include "format/apitrace/export_windows.h"

#include <algorithm>
#include <utility>

#include "format/apitrace/buffer_depths.h"
#include "format/call_codec.h"
#include "format/functions.h"

namespace glreel::format::apitrace {
namespace {

using Numbers = std::vector<std::int64_t>;

constexpr Pointer display = {0x1};
constexpr std::int64_t glx_rgba_type = 0x8014;
constexpr std::int64_t glx_major = 0x2091, glx_minor = 0x2092, glx_profile = 0x9126;
constexpr std::int64_t core_profile = 1, compatibility_profile = 2, es_profile = 4;

Pointer context_handle(ContextId id) { return {static_cast<std::uint64_t>(id) << 12}; }

Numbers attribute_list(const Call& call) {
  const std::span parameters = function_info(call).parameters();
  Numbers list;
  if (parameters.empty() || parameters.back().type != Type::int32) return list;
  const Value& value = call.arguments[parameters.size() - 1];
  for (ByteReader in({value.data, value.data != nullptr ? value.size : 0}); !in.at_end();)
    list.push_back(in.fixed<std::int32_t>());
  return list;
}

// Empty where a context without attributes, which has all of OpenGL, will do.
Numbers context_attributes(const Call& call, bool is_egl_on_desktop_gl) {
  constexpr std::int64_t egl_major = 0x3098, egl_minor = 0x30FB, egl_profile = 0x30FD;
  const bool is_egl = call.function == Function::eglCreateContext;
  const Numbers list = attribute_list(call);  // WGL has the same numbers as GLX.
  const std::int64_t major = attribute_value(list, is_egl ? egl_major : glx_major, 1);
  const std::int64_t minor = attribute_value(list, is_egl ? egl_minor : glx_minor, 0);
  const std::int64_t profile =
      is_egl && !is_egl_on_desktop_gl
          ? es_profile
          : attribute_value(list, is_egl ? egl_profile : glx_profile, core_profile);
  const bool has_profiles = std::pair(major, minor) >= std::pair<std::int64_t, std::int64_t>(3, 2);
  if (profile != es_profile && (!has_profiles || profile == compatibility_profile)) return {};
  return {glx_major, major, glx_minor, minor, glx_profile, profile, 0};
}

// Mesa learns a window's new size only at a swap, too late for a trace of one frame, or when it has
// to show the front buffer.
void write_size_check(Encoder& out) {
  out.write(made_up_call(Function::glPushAttrib, GL_COLOR_BUFFER_BIT));
  out.write(made_up_call(Function::glDrawBuffer, GL_FRONT));
  out.write(made_up_call(Function::glClear, 0));
  out.write(made_up_call(Function::glFlush));
  out.write(made_up_call(Function::glPopAttrib));
}

}  // namespace

void WindowExporter::follow(const Call& call) {
  constexpr std::uint64_t egl_opengl_api = 0x30A2;
  if (call.function == Function::eglBindAPI) {
    call.arguments[0].bits == egl_opengl_api ? void(threads_on_desktop_gl_.insert(call.thread))
                                             : void(threads_on_desktop_gl_.erase(call.thread));
  }
  if (call.function != Function::glViewport) return;
  const auto context = contexts_.find(state_.binding(call.thread).context);
  for (std::size_t i = 0; context != contexts_.end() && i < 4; ++i)
    context->second.viewport[i] = call.arguments[i].as<GLint>();
}

// glretrace has one format for all drawables. These answers tell a later import the real one.
void WindowExporter::write_format(const DrawableFormat& format) {
  for (const FormatAttribute& attribute : format_attributes()) {
    const GLint value = attribute.value_in(format);
    const Bytes answer = bytes_of(value);
    out_.write(made_up_call(Function::glGetIntegerv, attribute.name(Api::gl),
                            Value{0, answer.data(), answer.size()}));
  }
}

void WindowExporter::create_context(const CreateContext& event, const Call& call) {
  if (event.context == ContextId::none || contexts_.contains(event.context)) return;
  const Pointer partner =
      contexts_.contains(event.shares_with) ? context_handle(event.shares_with) : Pointer{};
  const Numbers& attributes = contexts_[event.context].attributes =
      context_attributes(call, threads_on_desktop_gl_.contains(call.thread));
  if (attributes.empty()) {
    out_.write("glXCreateNewContext",
               {{"dpy", display},
                {"config", Pointer{}},
                {"renderType", glx_rgba_type},
                {"shareList", partner},
                {"direct", 1}},
               context_handle(event.context));
  } else {
    out_.write("glXCreateContextAttribsARB",
               {{"dpy", display},
                {"config", Pointer{}},
                {"share_context", partner},
                {"direct", 1},
                {"attrib_list", attributes}},
               context_handle(event.context));
  }
}

void WindowExporter::discard(Drawable& drawable) {
  const std::int64_t handle = std::exchange(drawable.handle, 0);
  const auto uses = [&](const auto& thread) {
    return thread.second.draw == handle || thread.second.read == handle;
  };
  // glretrace frees a pbuffer at once, and keeps its windows to the end.
  if (handle != 0 && drawable.wanted.format.off_screen && std::ranges::none_of(threads_, uses))
    out_.write("glXDestroyPbuffer", {{"dpy", display}, {"pbuf", handle}});
}

// glretrace can make a window grow. For any other change it needs a new drawable.
void WindowExporter::describe(const DescribeDrawable& event) {
  Drawable& drawable = drawables_[event.drawable];
  const bool shrinks = event.width < drawable.width || event.height < drawable.height;
  const bool grows = event.width > drawable.width || event.height > drawable.height;
  if (shrinks || (grows && event.format.off_screen)) discard(drawable);
  drawable.wanted = event;
}

// A context without a drawable gets a small pbuffer, since glretrace needs one.
std::int64_t WindowExporter::handle_of(DrawableId id) {
  Drawable& drawable =
      drawables_.try_emplace(id, Drawable{{id, 1, 1, {.off_screen = true}}}).first->second;
  if (drawable.handle != 0) return drawable.handle;
  const DescribeDrawable& wanted = drawable.wanted;
  drawable = {wanted, ++last_handle_};
  if (wanted.format.off_screen) {
    drawable.width = wanted.width;
    drawable.height = wanted.height;
    const Numbers size = {glx_pbuffer_width, std::max(wanted.width, 1U), glx_pbuffer_height,
                          std::max(wanted.height, 1U), 0};
    out_.write("glXCreatePbuffer", {{"dpy", display}, {"config", Pointer{}}, {"attribList", size}},
               drawable.handle);
  }
  return drawable.handle;
}

// glretrace takes a window's size from viewports, so one is set and then taken back.
void WindowExporter::resize(Drawable& drawable, Context& context) {
  using enum Function;
  const std::uint32_t width = drawable.width = drawable.wanted.width;
  const std::uint32_t height = drawable.height = drawable.wanted.height;
  const bool is_first = !std::exchange(context.has_viewport, true);
  const bool has_stack = context.attributes.empty();
  if (!is_first && has_stack) out_.write(made_up_call(glPushAttrib, GL_VIEWPORT_BIT));
  out_.write(made_up_call(glViewport, 0, 0, width, height));
  if (is_first) {
    out_.write(made_up_call(glScissor, 0, 0, width, height));
    context.viewport = {0, 0, static_cast<GLint>(width), static_cast<GLint>(height)};
    return;
  }
  const auto [x, y, old_width, old_height] = context.viewport;
  out_.write(has_stack ? made_up_call(glPopAttrib)
                       : made_up_call(glViewport, x, y, old_width, old_height));
}

void WindowExporter::write_binding(const Binding& binding) {
  out_.write("glXMakeContextCurrent",
             {{"dpy", display},
              {"draw", binding.draw},
              {"read", binding.read},
              {"ctx", context_handle(binding.context)}},
             1);
}

void WindowExporter::catch_up(std::uint32_t thread) {
  const MakeCurrent current = state_.binding(thread);
  const ContextState* state = state_.context(thread);
  const auto context = contexts_.find(current.context);
  if (state != nullptr && (context == contexts_.end() || !drawables_.contains(current.draw)) &&
      threads_[thread].context == current.context)
    return;  // They were destroyed, and last while they are current.
  Binding wanted;
  if (state != nullptr)
    wanted = {current.context, handle_of(current.draw), handle_of(current.read)};
  if (std::exchange(threads_[thread], wanted) != wanted) write_binding(wanted);
  if (state == nullptr || context == contexts_.end() || state->is_inside_begin ||
      state->list_mode != 0 || state->draw_framebuffer != 0)
    return;
  Drawable& drawable = drawables_[current.draw];
  if (!context->second.has_viewport || drawable.width != drawable.wanted.width ||
      drawable.height != drawable.wanted.height) {
    resize(drawable, context->second);
    if (!drawable.wanted.format.off_screen && context->second.attributes.empty())
      write_size_check(out_);
  }
  if (std::exchange(drawable.stated_format, drawable.wanted.format) != drawable.wanted.format)
    write_format(drawable.wanted.format);
}

void WindowExporter::write(const Event& event, const Call& call) {
  if (const auto* created = std::get_if<CreateContext>(&event)) {
    create_context(*created, call);
  } else if (const auto* ended = std::get_if<DestroyContext>(&event)) {
    if (contexts_.erase(ended->context) != 0)
      out_.write("glXDestroyContext", {{"dpy", display}, {"ctx", context_handle(ended->context)}});
  } else if (const auto* described = std::get_if<DescribeDrawable>(&event)) {
    describe(*described);
  } else if (const auto* gone = std::get_if<DestroyDrawable>(&event)) {
    if (const auto entry = drawables_.extract(gone->drawable)) discard(entry.mapped());
  } else if (const auto* current = std::get_if<MakeCurrent>(&event)) {
    create_context({current->context}, made_up_call(Function::glFlush));
    if (current->context != ContextId::none) handle_of(current->draw);
    catch_up(call.thread);
  } else if (const auto* swap = std::get_if<Swap>(&event)) {
    if (call.ends_frame)
      out_.write("glXSwapBuffers", {{"dpy", display}, {"drawable", handle_of(swap->drawable)}});
  }
}

}  // namespace glreel::format::apitrace
