// An EGL and OpenGL 1.1 that draw nothing. It starts at once, and needs no 32-bit driver.
#include <stdint.h>

#define EXPORT __attribute__((visibility("default")))
#define RETURNS(type, name, value) \
  EXPORT type name(void) { return value; }
#define IGNORED(name) \
  EXPORT void name(void) {}

enum { vertex_array = 0x8074, array_size = 0x807A, array_type = 0x807B, gl_float = 0x1406 };

static char object;
static const void* vertices;

RETURNS(void*, eglCreateContext, &object)
RETURNS(void*, eglCreatePbufferSurface, &object)
RETURNS(void*, eglGetPlatformDisplay, &object)
RETURNS(void*, eglGetProcAddress, 0)
RETURNS(unsigned, eglMakeCurrent, 1)
RETURNS(unsigned, eglQueryAPI, 0x30A2)
RETURNS(const char*, glGetString, "1.1")
IGNORED(glClear)
IGNORED(glClearColor)
IGNORED(glColor3d)
IGNORED(glEnableClientState)
IGNORED(glFinish)
IGNORED(glIndexi)
IGNORED(glMultiDrawElements)

#pragma GCC diagnostic ignored "-Wunused-parameter"

// Every buffer has 8 bits, and every surface is 8 by 8.
EXPORT unsigned eglGetConfigAttrib(void* display, void* config, int name, int* value) {
  *value = name == 0x3031 ? 0 : 8;  // But it has no samples.
  return 1;
}

EXPORT unsigned eglQuerySurface(void* display, void* surface, int name, int* value) {
  *value = 8;
  return 1;
}

// There is one array, of pairs of floats.
EXPORT void glVertexPointer(int size, unsigned type, int stride, const void* pointer) {
  vertices = pointer;
}
EXPORT void glGetPointerv(unsigned name, const void** pointer) { *pointer = vertices; }
EXPORT uint8_t glIsEnabled(unsigned name) { return name == vertex_array; }
EXPORT void glGetIntegerv(unsigned name, int* value) {
  *value = name == array_size ? 2 : name == array_type ? gl_float : 0;
}
