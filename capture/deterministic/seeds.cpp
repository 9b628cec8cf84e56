// What programs seed their random numbers with, besides the clock. The generators are left alone,
// so a seed that the program chose on purpose keeps its meaning.
//
// Only the executable of a graphical program gets fixed values. Its libraries make keys and
// temporary names from the same sources, as do the scripts around it.
#include <sys/auxv.h>
#include <sys/random.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstdint>
#include <span>

#include "capture/deterministic/interpose.h"

namespace glreel::capture {
namespace {

// Above the kernel's limit, so that it never names another process.
constexpr pid_t fixed_process = 5'000'000;

constinit pid_t graphical_process = 0;  // The real number, if this process is such a program.
constinit const void* executable = nullptr;

const void* object_of(const void* address) {
  Dl_info info{};
  return dladdr(address, &info) != 0 ? info.dli_fbase : nullptr;
}

[[gnu::constructor]] void look_at_program() {
  constexpr std::array signs = {"glClear",  "eglInitialize", "XOpenDisplay", "wl_display_connect",
                                "SDL_Init", "glfwInit"};
  if (std::ranges::any_of(signs,
                          [](const char* name) { return dlsym(RTLD_DEFAULT, name) != nullptr; }))
    graphical_process = GLREEL_NEXT(getpid)();
  dlerror();
  executable = object_of(reinterpret_cast<const void*>(getauxval(AT_PHDR)));
}

bool gets_fixed_values(const void* caller) {
  return graphical_process != 0 && object_of(caller) == executable;
}

// SplitMix64.
std::uint32_t next_random() {
  constexpr std::uint64_t step = 0x9E3779B97F4A7C15;
  static constinit std::atomic<std::uint64_t> state = 0;
  std::uint64_t bits = state += step;
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
  return ((bits ^ bits >> 27) * 0x94D049BB133111EB) >> 32;
}

void fill_randomly(void* memory, std::size_t size) {
  std::ranges::generate(std::span(static_cast<std::uint8_t*>(memory), size), next_random);
}

}  // namespace

// The child of a fork has its real number, by which the program tells it from the parent.
GLREEL_STAND_IN(pid_t, getpid, ()) {
  const pid_t real = GLREEL_NEXT(getpid)();
  return real == graphical_process && gets_fixed_values(__builtin_return_address(0)) ? fixed_process
                                                                                     : real;
}

GLREEL_STAND_IN(int, kill, (pid_t process, int signal)) {
  return GLREEL_NEXT(kill)(
      process == fixed_process && graphical_process != 0 ? graphical_process : process, signal);
}

GLREEL_STAND_IN(ssize_t, getrandom, (void* memory, std::size_t size, unsigned flags)) {
  const ssize_t filled = GLREEL_NEXT(getrandom)(memory, size, flags);
  if (filled > 0 && gets_fixed_values(__builtin_return_address(0))) fill_randomly(memory, filled);
  return filled;
}

GLREEL_STAND_IN(int, getentropy, (void* memory, std::size_t size)) {
  const int result = GLREEL_NEXT(getentropy)(memory, size);
  if (result == 0 && gets_fixed_values(__builtin_return_address(0))) fill_randomly(memory, size);
  return result;
}

// std::random_device::_M_getval(), which would ask the processor.
GLREEL_STAND_IN(unsigned, _ZNSt13random_device9_M_getvalEv, (void* /*device*/)) {
  unsigned value = 0;
  if (gets_fixed_values(__builtin_return_address(0)) ||
      GLREEL_NEXT(getentropy)(&value, sizeof value) != 0)
    return next_random();
  return value;
}

}  // namespace glreel::capture
