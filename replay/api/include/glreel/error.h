// How libglreel reports failure.
#pragma once

#include <stdexcept>

// Marks what the shared library exports.
#define GLREEL_API __attribute__((visibility("default")))

namespace glreel {

// All that the library throws, but for std::bad_alloc. The message says what happened and where.
// It may quote a trace, so it can hold any bytes.
class GLREEL_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace glreel
