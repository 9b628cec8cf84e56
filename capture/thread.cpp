#include "capture/thread.h"

#include <pthread.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "capture/settings.h"
#include "capture/window_system.h"

namespace glreel::capture {

thread_local constinit Thread* this_thread = nullptr;

namespace {

constinit std::mutex process_lock;
constinit Process* this_process = nullptr;
constinit pthread_key_t thread_exit_key{};

void leave_process(void* /*thread*/) {
  const std::unique_ptr<Thread> thread(std::exchange(this_thread, nullptr));
  if (thread->process != nullptr && thread->pending != &thread->unlisted_pending) {
    thread->process->journal.release_pending(thread->pending);
  }
}

void before_fork() {
  process_lock.lock();
  window_system_lock().lock();
}

void after_fork() {
  window_system_lock().unlock();
  process_lock.unlock();
}

// The parent's journal is not mapped here.
void after_fork_in_child() {
  this_process = nullptr;
  if (this_thread != nullptr) {
    this_thread->process = nullptr;
    this_thread->pending = &this_thread->unlisted_pending;
  }
  forget_announcements();
  after_fork();
}

void register_handlers() {
  pthread_key_create(&thread_exit_key, leave_process);
  pthread_atfork(before_fork, after_fork, after_fork_in_child);
}

// Without `glreel record` to wait for the packer, the trace must be whole when the program is gone.
void finish_trace(Process& process) {
  process.journal.close();
  if (settings().session.empty()) process.journal.wait_for_packer();
}

// A handler that is registered during exit runs after all other libraries' destructors.
[[gnu::destructor]] void finish_trace_at_exit() {
  if (this_process == nullptr || !settings().session.empty()) return;
  on_exit(
      [](int, void*) {
        if (this_process != nullptr) finish_trace(*this_process);
      },
      nullptr);
}

}  // namespace

Thread& join_process() {
  static constinit pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, register_handlers);
  if (this_thread == nullptr) pthread_setspecific(thread_exit_key, this_thread = new Thread);
  Thread& thread = *this_thread;

  const std::lock_guard guard(process_lock);
  if (this_process == nullptr) this_process = new Process;
  thread.process = this_process;
  thread.number = this_process->threads++;
  thread.pending = this_process->journal.claim_pending();
  if (thread.pending == nullptr) thread.pending = &thread.unlisted_pending;
  thread.pending->thread = thread.number;
  return thread;
}

// Exit handlers would run in the middle of a frame that the program believes it is drawing.
void end_program(Process& process) {
  finish_trace(process);
  std::fflush(stdout);
  std::fflush(stderr);
  _exit(0);
}

}  // namespace glreel::capture
