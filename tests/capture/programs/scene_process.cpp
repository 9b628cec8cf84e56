// Scenes about frames, threads, and the ways in which a process lives and ends.
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csetjmp>
#include <csignal>
#include <cstdio>
#include <thread>

#include "tests/capture/programs/scenes.h"

namespace scenes {
namespace {

void draw_for_ever() {
  for (;;) draw_frame();
}

void die_after_100_frames() {
  for (int frame = 0; frame < 100; ++frame) draw_frame();
  raise(SIGKILL);
}

// Tells its process number, and after each thousand calls how many have returned.
void count_for_ever() {
  std::printf("%d\n", getpid());
  for (int calls = 1;; ++calls) {
    glIndexi(calls);
    if (calls % 1000 != 0) continue;
    std::printf("%d\n", calls);
    std::fflush(stdout);
  }
}

void count_to_a_million() {
  for (int i = 0; i < 1'000'000; ++i) glColor4d(i, i * 0.37, 0, 1);
  draw_frame();
}

void fault_in_driver() { glColor3fv(reinterpret_cast<GLfloat*>(before_guard_page(1) + 1)); }

void recover_from_faults() {
  static sigjmp_buf recovery;
  std::signal(SIGSEGV, [](int) { siglongjmp(recovery, 1); });
  for (static int frame = 0; frame < 3; ++frame) {
    if (sigsetjmp(recovery, 1) == 0) fault_in_driver();
    draw_frame();
  }
}

void draw_in_threads() {
  const auto count = [](GLXContext shared) {
    open_view(true, shared);
    for (int i = 0; i < 50'000; ++i) glIndexi(i);
  };
  const std::jthread first(count, view.context), second(count, nullptr);
  for (int i = 0; i < 50'000; ++i) glIndexi(i);
}

void never_swap() {
  view = open_view(false);
  for (int frame = 0; frame < 3; ++frame) {
    glClear(GL_COLOR_BUFFER_BIT);
    glFlush();
    glFinish();
  }
  glNewList(1, GL_COMPILE);
  glRecti(0, 0, 1, 1);
  glEndList();
  glFlush();
}

void resize_without_viewport() {
  draw_frame();
  XResizeWindow(view.display, view.window, 64, 48);
  draw_frame();
  XDestroyWindow(view.display, view.window);
}

// Each process makes a call that the others do not.
void fork_and_exec() {
  glIndexi(1);
  if (fork() == 0) _exit(0);
  if (fork() == 0) {
    glIndexi(2);
    _exit(0);
  }
  while (wait(nullptr) > 0) {
  }
  glIndexi(3);
  expect(chdir("/") == 0, "to change the folder");
  execl("/proc/self/exe", arguments[0], "strings", nullptr);
}

void mind_own_business() {
  expect(waitpid(-1, nullptr, WNOHANG | __WALL) < 0, "to have no child");
  errno = EDOM;
  glColor3f(1, 1, 1);
  glLoadMatrixf(reinterpret_cast<GLfloat*>(before_guard_page(64)));
  expect(errno == EDOM, "errno to stay");
  closefrom(STDERR_FILENO + 1);
  glIndexi(1);
  std::puts("output");
  std::fflush(stdout);
  _exit(42);
}

void draw_at_exit() {
  std::atexit([] { glIndexi(9); });
  draw_frame();
}

}  // namespace

std::span<const Scene> process_scenes() {
  static constexpr Scene list[] = {
      {"endless", draw_for_ever},           {"killed", die_after_100_frames},
      {"counting", count_for_ever},         {"million", count_to_a_million},
      {"fault", fault_in_driver},           {"recovering", recover_from_faults},
      {"threads", draw_in_threads},         {"single-buffered", never_swap},
      {"resized", resize_without_viewport}, {"fork", fork_and_exec},
      {"discreet", mind_own_business},      {"at-exit", draw_at_exit}};
  return list;
}

}  // namespace scenes
