// The framebuffer configurations that GLX and EGL offer, and how a program's wishes select them.
#pragma once

#include <map>
#include <span>

#include "format/event.h"

namespace glreel::driver {

struct Config {
  int id = 0;
  format::DrawableFormat format;

  [[nodiscard]] int color_bits() const {
    return format.red_bits + format.green_bits + format.blue_bits + format.alpha_bits;
  }
};

// Leanest first. For this set, that is the order in which both GLX and EGL sort their matches.
std::span<const Config> all_configs();

// The OpenGL version that a program asks of a new context.
struct Version {
  int major = 1, minor = 0;

  // Whether Khronos has defined it, which for a forward-compatible context takes 3.0.
  [[nodiscard]] bool is_defined(bool forward_compatible) const;
  [[nodiscard]] bool is_offered() const { return major == 1; }
};

using Attributes = std::map<int, int>;

// Reads the name and value pairs that come before `end`. A null list is empty.
Attributes read_attributes(const int* list, int end);
int attribute_or(const Attributes& attributes, int name, int otherwise);

inline constexpr int dont_care = -1;  // GLX_DONT_CARE and EGL_DONT_CARE.

// An attribute of a configuration, and what asking for a value of it means.
struct Property {
  enum class Match { exact, at_least, mask, ignored };

  int value = 0;
  Match match = Match::exact;
};
using Properties = std::map<int, Property>;

// False also if one of the wanted attributes is not a property at all.
bool satisfies(const Properties& properties, const Attributes& wanted);

}  // namespace glreel::driver
