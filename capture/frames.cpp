// Where frames end, and when a drawable's size is looked at again.
#include "capture/read_back.h"
#include "capture/recording.h"
#include "capture/window_system.h"

namespace glreel::capture {
namespace {

// Each costs a round trip to the X server.
constexpr int max_measurements_in_frame = 4;

void measure_current_drawables(Recording& recording) {
  const Thread& thread = recording.thread;
  if (thread.draw) describe(recording, *thread.draw);
  if (thread.read && thread.read != thread.draw) describe(recording, *thread.read);
}

bool shows_without_swap(const Drawable* drawable) {
  return drawable == nullptr || drawable->format.off_screen || !drawable->format.double_buffered;
}

void end_frame(Recording& recording, bool is_flush) {
  recording.call.ends_frame = true;
  recording.thread.readable.forget();
  if (recording.thread.draw) recording.thread.draw->measurements_in_frame = 0;
  if (Context* context = recording.context()) {
    context->has_drawn = false;
    context->was_frame_flushed = is_flush;
  }
}

void flush_drawing(Recording& recording) {
  record_persistent_writes(recording);
  recording.forward();
  const Context* context = recording.context();
  if (context == nullptr || !context->has_drawn || context->is_inside_begin ||
      !shows_without_swap(recording.thread.draw.get()))
    return;
  add_screenshot(recording);
  end_frame(recording, true);
}

void draw(Recording& recording) {
  prepare_to_draw(recording);
  recording.forward();
}

// A program that learns of a new size says so with its viewport.
void set_viewport(Recording& recording) {
  recording.forward();
  Drawable* drawable = recording.thread.draw.get();
  const Size size = {recording.argument<std::uint32_t>(2), recording.argument<std::uint32_t>(3)};
  if (drawable == nullptr || drawable->format.off_screen || size == drawable->size) return;
  if (drawable->measurements_in_frame++ < max_measurements_in_frame)
    measure_current_drawables(recording);
}

void start_or_end_list(Recording& recording) {
  recording.forward();
  Context* context = recording.context();
  if (context == nullptr || !context->features.pixel_transfer || context->is_inside_begin) return;
  context->is_compiling_list =
      get_integer(GL_LIST_INDEX) != 0 && get_integer(GL_LIST_MODE) == GL_COMPILE;
}

constexpr HookEntry frame_hooks[] = {
    {Function::glFlush, flush_drawing},       {Function::glFinish, flush_drawing},
    {Function::glReadPixels, flush_drawing},  {Function::glReadnPixels, flush_drawing},
    {Function::glXWaitGL, flush_drawing},     {Function::eglWaitGL, flush_drawing},
    {Function::eglWaitClient, flush_drawing}, {Function::glViewport, set_viewport},
    {Function::glNewList, start_or_end_list}, {Function::glEndList, start_or_end_list},
};

}  // namespace

void prepare_to_draw(Recording& recording) {
  Context* context = recording.context();
  if (context == nullptr) return;
  record_persistent_writes(recording);
  if (context->has_drawn || context->is_compiling_list) return;
  context->has_drawn = true;
  const Drawable* drawable = recording.thread.draw.get();
  if (drawable != nullptr && !drawable->format.off_screen) measure_current_drawables(recording);
}

void swap_buffers(Recording& recording, const std::shared_ptr<Drawable>& drawable) {
  const Context* context = recording.context();
  const bool is_current = context != nullptr && drawable == recording.thread.draw;
  const bool has_ended = is_current && context->was_frame_flushed && !context->has_drawn &&
                         shows_without_swap(drawable.get());
  if (drawable && drawable->id == format::DrawableId::none) describe(recording, *drawable);
  if (is_current && !has_ended) add_screenshot(recording);
  recording.forward();
  if (drawable) recording.add(format::Swap{drawable->id});
  if (has_ended) {
    recording.context()->was_frame_flushed = false;
  } else {
    end_frame(recording, false);
  }
}

Hook frame_hook(const format::FunctionInfo& info) {
  return info.is_draw ? draw : find_hook(frame_hooks, info);
}

}  // namespace glreel::capture
