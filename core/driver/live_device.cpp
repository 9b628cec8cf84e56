#include "core/driver/live_device.h"

#include <pthread.h>

#include <charconv>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <set>
#include <string>
#include <utility>

#include "core/driver/objects.h"
#include "core/gl/device.h"
#include "core/gl/state.h"
#include "format/api.h"

#ifdef __SSE__
#include <xmmintrin.h>
#endif

namespace glreel::driver {
namespace {

constexpr unsigned long most_threads = 256;

// Never destroyed, since a program may still draw in its atexit handlers and other threads.
struct Live {
  std::recursive_mutex mutex;
  gl::Device* device = nullptr;  // Made at first use, and again in the child of a fork.
  const gl::State* state_at_fork = nullptr;
  format::Call call;
  std::uint64_t calls_made = 0;
  std::uint32_t threads_seen = 0;
  std::set<format::Function> reported;
  std::size_t unsupported_seen = 0;
};

Live& live();

void before_fork() {
  live().mutex.lock();
  if (live().device) live().state_at_fork = &live().device->state();
}

void after_fork_in_parent() {
  if (live().device) live().state_at_fork = nullptr;
  live().mutex.unlock();
}

// The device's threads are gone, so it is abandoned. The mutex names the parent as its owner.
void after_fork_in_child() {
  live().device = nullptr;
  std::construct_at(&live().mutex);
}

Live& live() {
  static Live& instance = []() -> Live& {
    pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
    return *new Live;
  }();
  return instance;
}

unsigned threads_asked_for() {
  const char* text = std::getenv("GLREEL_THREADS");
  if (!text) return 0;
  char* end = nullptr;
  const unsigned long threads = std::strtoul(text, &end, 10);
  if (*end == '\0' && threads >= 1 && threads <= most_threads) return threads;
  warn("GLREEL_THREADS is not a number from 1 to " + std::to_string(most_threads) +
       ", and is ignored");
  return 0;
}

texture::MemorySettings texture_memory_asked_for() {
  const char* text = std::getenv("GLREEL_TEXTURE_MEMORY");
  if (!text) return {};
  const char* end = text + std::strlen(text);
  std::uint64_t bytes = 0;
  if (const auto [stop, error] = std::from_chars(text, end, bytes);
      stop != end || error != std::errc{}) {
    warn("GLREEL_TEXTURE_MEMORY is not a whole number of bytes, and is ignored");
    return {};
  }
  const char* contiguous = std::getenv("GLREEL_TEXTURE_MEMORY_CONTIGUOUS");
  return {bytes, contiguous != nullptr && std::string_view(contiguous) == "1"};
}

void start_device() {
  // The renderer's threads inherit this mask, so the program's signals stay with its own threads.
  sigset_t all, programs;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &programs);
  live().device = new gl::Device(
      {.live = true, .threads = threads_asked_for(), .texture_memory = texture_memory_asked_for()});
  pthread_sigmask(SIG_SETMASK, &programs, nullptr);
  live().unsupported_seen = 0;
  if (live().state_at_fork) live().device->restore(*std::exchange(live().state_at_fork, nullptr));
}

gl::Device& device() {
  if (!live().device) start_device();
  return *live().device;
}

void report_unsupported() {
  for (const auto& [function, use] : device().unsupported()) {
    if (!live().reported.insert(function).second) continue;
    warn(std::string(format::function_info(function).name) +
         " is not supported, and has no effect");
  }
  live().unsupported_seen = device().unsupported().size();
}

// Returns the earlier modes. Some programs trap on NaN or flush denormals to zero.
#ifdef __SSE__
constexpr unsigned default_float_modes = _MM_MASK_MASK;
unsigned exchange_float_modes(unsigned modes) {
  const unsigned earlier = _mm_getcsr() & ~_MM_EXCEPT_MASK;
  if (earlier != modes) _mm_setcsr(modes);
  return earlier;
}
#else
constexpr unsigned default_float_modes = 0;
unsigned exchange_float_modes(unsigned modes) { return modes; }
#endif

}  // namespace

Lock::Lock() : programs_float_modes_(exchange_float_modes(default_float_modes)) {
  live().mutex.lock();
  if (live().state_at_fork) {
    start_device();
    release_other_threads();
  }
}

Lock::~Lock() {
  live().mutex.unlock();
  if (programs_float_modes_ != default_float_modes) exchange_float_modes(programs_float_modes_);
}

void warn(std::string_view message) {
  std::fprintf(stderr, "glreel: %.*s\n", static_cast<int>(message.size()), message.data());
}

std::uint32_t thread_number() {
  thread_local std::uint32_t number = 0;
  if (number == 0) number = ++live().threads_seen;
  return number;
}

std::uint64_t execute(format::Function function, std::initializer_list<std::uint64_t> arguments) {
  format::Call& call = live().call;
  call.function = function;
  call.number = format::CallNumber{live().calls_made++};
  call.thread = thread_number();
  const auto parameters = format::function_info(function).parameters();
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const std::uint64_t bits = std::data(arguments)[i];
    call.arguments[i] =
        parameters[i].kind == format::Kind::scalar
            ? format::Value{bits}
            : format::Value{0, reinterpret_cast<const std::byte*>(bits), format::unbounded};
  }
  const format::Value result = device().execute(call);
  if (device().unsupported().size() != live().unsupported_seen) report_unsupported();
  return result.bits;
}

void apply_event(const format::Event& event) { apply_event(event, thread_number()); }
void apply_event(const format::Event& event, std::uint32_t thread) {
  device().apply(event, thread);
}

std::shared_ptr<const raster::Image> front_image(format::DrawableId drawable) {
  return device().image(drawable, gl::DrawableBuffer::front);
}

std::shared_ptr<const raster::Image> drawn_image(format::DrawableId drawable) {
  const auto back = device().image(drawable, gl::DrawableBuffer::back);
  return back ? back : front_image(drawable);
}

bool take_front_damage(format::DrawableId drawable) { return device().take_front_damage(drawable); }

void copy_context_state(format::ContextId from, format::ContextId to, std::uint32_t mask) {
  device().copy_context(from, to, mask);
}

}  // namespace glreel::driver
