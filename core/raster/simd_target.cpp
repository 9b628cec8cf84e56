#include "core/raster/simd_target.h"

#include <strings.h>

#include <iterator>
#include <stdexcept>

#include "core/raster/renderer.h"

namespace glreel::raster {
namespace {

// Highway's library can tell too, but loading it calibrates a timer for 4 ms in every process.
#ifdef __x86_64__
bool has_SSSE3() { return __builtin_cpu_supports("ssse3"); }
bool has_SSE4() {
  return __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul") &&
         __builtin_cpu_supports("aes");
}
bool has_AVX2() {
  return has_SSE4() && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
         __builtin_cpu_supports("fma");
}
#else
bool has_NEON() { return true; }
#endif

struct SimdTarget {
  const char* name;
  bool (*runs_here)();
};

#define GLREEL_DESCRIBE(NAME) {#NAME, has_##NAME},
constexpr SimdTarget compiled[] = {GLREEL_SIMD_TARGETS(GLREEL_DESCRIBE)};

std::size_t best_target() {
  for (std::size_t i = 0; i < std::size(compiled); ++i) {
    if (compiled[i].runs_here()) return i;
  }
  throw std::runtime_error(std::string("the renderer needs a processor with ") +
                           std::rbegin(compiled)->name);
}

std::size_t& selection() {
  static std::size_t index = best_target();
  return index;
}

}  // namespace

std::size_t selected_simd_target() { return selection(); }

std::vector<std::string> simd_targets() {
  std::vector<std::string> names;
  for (const SimdTarget& target : compiled) {
    if (target.runs_here()) names.emplace_back(target.name);
  }
  return names;
}

bool select_simd_target(std::string_view name) {
  for (std::size_t i = 0; i < std::size(compiled); ++i) {
    if (compiled[i].runs_here() && strcasecmp(compiled[i].name, std::string(name).c_str()) == 0) {
      selection() = i;
      return true;
    }
  }
  return false;
}

}  // namespace glreel::raster
