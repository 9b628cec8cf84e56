#include "core/raster/simd_target.h"

#include <hwy/targets.h>
#include <strings.h>

#include <iterator>
#include <stdexcept>

#include "core/raster/renderer.h"

namespace glreel::raster {
namespace {

struct SimdTarget {
  const char* name;
  std::int64_t bit;
};

#define GLREEL_DESCRIBE(NAME) {#NAME, HWY_##NAME},
constexpr SimdTarget compiled[] = {GLREEL_SIMD_TARGETS(GLREEL_DESCRIBE)};

bool runs_here(const SimdTarget& target) { return (hwy::SupportedTargets() & target.bit) != 0; }

std::size_t best_target() {
  for (std::size_t i = 0; i < std::size(compiled); ++i) {
    if (runs_here(compiled[i])) return i;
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
    if (runs_here(target)) names.emplace_back(target.name);
  }
  return names;
}

bool select_simd_target(std::string_view name) {
  for (std::size_t i = 0; i < std::size(compiled); ++i) {
    if (runs_here(compiled[i]) && strcasecmp(compiled[i].name, std::string(name).c_str()) == 0) {
      selection() = i;
      return true;
    }
  }
  return false;
}

}  // namespace glreel::raster
