// A program for mock_gl.c.
// `mock_client` draws a blue frame with a yellow lower half.
// `mock_client FILE` calls glIndexi(1), glIndexi(2) and so on for ever. FILE has two ints, in which
// it keeps its process number and how many of those calls have returned.
#define EGL_NO_X11
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/gl.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

static void draw(void) {
  EGLSurface surface = eglCreatePbufferSurface(NULL, NULL, NULL);
  eglMakeCurrent(NULL, surface, surface, eglCreateContext(NULL, NULL, NULL, NULL));
  const EGLAttrib attributes[] = {EGL_SYNC_STATUS, -2, EGL_NONE};
  eglGetPlatformDisplay(0, NULL, attributes);
  glClearColor(0, 0, 1, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  // On the stack, where a 32-bit address has its top bit set.
  const GLfloat corners[] = {-1, -1, 1, -1, 1, 0, -1, 0};
  const GLubyte first[] = {0, 1, 2}, second[] = {0, 2, 3};
  const void* const lists[] = {first, second};
  const GLsizei counts[] = {3, 3};
  glColor3d(1, 1, 0);
  glVertexPointer(2, GL_FLOAT, 0, corners);
  glEnableClientState(GL_VERTEX_ARRAY);
  glMultiDrawElements(GL_TRIANGLES, counts, GL_UNSIGNED_BYTE, lists, 2);
  glFinish();
}

int main(int argc, char** argv) {
  if (argc < 2) {
    draw();
    return 0;
  }
  volatile int* report =
      mmap(NULL, 8, PROT_READ | PROT_WRITE, MAP_SHARED, open(argv[1], O_RDWR), 0);
  report[0] = getpid();
  for (int calls = 1;; ++calls) {
    glIndexi(calls);
    report[1] = calls;
    if (calls % 5000 == 0) usleep(100);
  }
}
