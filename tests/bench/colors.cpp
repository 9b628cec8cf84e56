// Calls glColor3f a million times in each frame, which shows what recording adds to a call.
#include <GL/gl.h>

#include "tests/apps/common/window.h"

int main(int argc, char** argv) {
  const auto draw = [](int /*frame*/) {
    for (int call = 0; call < 1'000'000; ++call) {
      glColor3f(static_cast<float>(call % 251) / 251, static_cast<float>(call % 241) / 241, 0.5F);
    }
  };
  return app::run(
      argc, argv, [] {}, draw);
}
