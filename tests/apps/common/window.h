// The window and the frame loop of a sample program.
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>

namespace app {

inline constexpr int window_width = 320, window_height = 240;

// Opens a double-buffered GLX window and calls `set_up`. Then, for each frame, clears the window,
// resets the modelview matrix, calls `draw` and swaps. The only argument is the number of frames,
// 3 by default. Returns the program's exit status, which is 1 after any GL error.
int run(int argc, char** argv, void (*set_up)(), void (*draw)(int frame));

}  // namespace app
