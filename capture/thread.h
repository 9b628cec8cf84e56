// The recorder's state for each thread that calls GL, and for the process.
#pragma once

#include <atomic>
#include <memory>

#include "capture/context.h"
#include "capture/journal_writer.h"
#include "capture/readable_memory.h"

namespace glreel::capture {

// The child of a fork starts a new one, and so a trace of its own, at its first call.
struct Process {
  JournalWriter journal;
  std::atomic<std::uint32_t> threads = 0;
  std::atomic<std::uint64_t> frames = 0;
};

struct Thread {
  Process* process = nullptr;  // Null until the thread has joined this process's trace.
  format::PendingCall* pending = nullptr;
  std::uint32_t number = 0;
  // Calls that the driver makes for itself in there are not the program's.
  bool is_inside_window_system = false;

  std::shared_ptr<Context> context;
  std::shared_ptr<Drawable> draw, read;
  ReadablePages readable;
  format::PendingCall unlisted_pending;  // For when the journal has no place left.
};

extern thread_local constinit Thread* this_thread;

// Makes `this_thread`, and the process's journal if this is its first call.
Thread& join_process();

// Ends the trace, and the program with status 0.
[[noreturn]] void end_program(Process& process);

inline bool is_inside_window_system() {
  return this_thread != nullptr && this_thread->is_inside_window_system;
}

}  // namespace glreel::capture
