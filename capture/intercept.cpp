#include "capture/intercept.h"

#include <cerrno>

#include "capture/recording.h"
#include "capture/settings.h"
#include "capture/window_system.h"

namespace glreel::capture {
namespace {

// How the calls of one function are recorded. It is worked out at the first of them.
struct Route {
  std::atomic<Hook> hook;
  // Empty for a function with a hook.
  std::atomic<format::PlainShape> shape;
};

constinit Route routes[format::function_count];

void forward_only(Recording& recording) { recording.forward(); }

Hook plan_route(Function function) {
  const format::FunctionInfo& info = format::function_info(function);
  Hook hook = nullptr;
  for (const auto topic :
       {glx_hook, egl_hook, limit_gl_hook, client_array_hook, frame_hook, mapped_buffer_hook}) {
    if (hook == nullptr) hook = topic(info);
  }
  Route& route = routes[static_cast<std::size_t>(function)];
  if (hook == nullptr && !info.is_window_system) route.shape = format::plain_shape(info);
  return route.hook = hook != nullptr ? hook : forward_only;
}

// The program found our export where no GL library has one.
void report_missing(Function function) {
  static constinit std::atomic<bool> was_reported[format::function_count];
  if (was_reported[static_cast<std::size_t>(function)].exchange(true)) return;
  warn(std::string(format::function_info(function).name) +
       " was called, but no GL library provides it");
}

[[gnu::noinline]] std::uint64_t record_with_care(Function function, const std::uint64_t* arguments,
                                                 Invoke invoke) {
  const int program_errno = errno;
  void* driver = driver_function(function);
  if (driver == nullptr) report_missing(function);
  errno = program_errno;
  if (driver == nullptr) return 0;
  if (is_inside_window_system()) return invoke(driver, arguments);

  const bool is_new = this_thread == nullptr || this_thread->process == nullptr;
  Thread& thread = is_new ? join_process() : *this_thread;
  Hook hook = routes[static_cast<std::size_t>(function)].hook.load(std::memory_order_relaxed);
  if (hook == nullptr) hook = plan_route(function);
  errno = program_errno;

  Recording recording(thread, function, arguments, invoke);
  if (is_new) announce_inherited_context(recording);
  thread.is_inside_window_system = recording.info.is_window_system;
  hook(recording);
  thread.is_inside_window_system = false;
  return recording.finish();
}

}  // namespace

// A call is recorded once the driver has returned. So no lock is held while the driver blocks, and
// a bad pointer faults in the driver, as it would without us.
std::uint64_t record_call(Function function, const std::uint64_t* arguments, Invoke invoke) {
  Thread* thread = this_thread;
  const auto index = static_cast<std::size_t>(function);
  const format::PlainShape shape = routes[index].shape.load(std::memory_order_acquire);
  if (shape.record_size == 0 || thread == nullptr || thread->process == nullptr ||
      thread->is_inside_window_system ||
      (shape.array_size != 0 &&
       !thread->readable.are_known(arguments[format::function_info(function).parameter_count - 1],
                                   shape.array_size))) {
    return record_with_care(function, arguments, invoke);
  }
  Process& process = *thread->process;
  void* driver = driver_functions[index].load(std::memory_order_relaxed);
  const std::uint64_t result = invoke_driver(*thread, function, arguments, invoke, driver);
  process.journal.append(thread->number, format::max_plain_record_size, [&](std::byte* out) {
    return format::encode_plain(function, shape, arguments, result, out);
  });
  return result;
}

}  // namespace glreel::capture
