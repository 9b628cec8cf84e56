// One call on its way through the recorder, and the hooks that give some calls special care.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "capture/driver.h"
#include "capture/intercept.h"
#include "capture/thread.h"

namespace glreel::capture {

class Recording {
 public:
  Recording(Thread& caller, Function function, const std::uint64_t* arguments, Invoke invoke);

  // Calls the driver. The program's errno goes in, and what the driver leaves there comes out.
  void forward() { forward(arguments_); }
  void forward(const std::uint64_t* arguments);

  // Adds the data of the pointer arguments, writes the call to the journal and restores errno.
  std::uint64_t finish();

  template <typename T>
  [[nodiscard]] T argument(std::size_t index) const {
    return from_bits<T>(arguments_[index]);
  }
  // The argument of that name, or `absent` if the function has no such parameter.
  template <typename T>
  [[nodiscard]] T argument(std::string_view name, T absent = {}) const {
    const std::uint64_t* found = find_argument(name);
    return found != nullptr ? from_bits<T>(*found) : absent;
  }
  template <typename T>
  [[nodiscard]] T result() const {
    return from_bits<T>(result_);
  }
  template <typename T>
  void set_result(T value) {
    result_ = to_bits(value);
  }

  // What an event points to must last until finish().
  void add(const format::Event& event) { events_.push_back(event); }
  // Zeroed memory that does.
  std::span<std::byte> allocate(std::size_t size);
  std::span<const std::byte> copy(const std::byte* data, std::size_t size);

  // The current context, if the driver can be asked about it.
  [[nodiscard]] Context* context() const {
    Context* current = thread.context.get();
    return current != nullptr && current->features.is_known ? current : nullptr;
  }

  Thread& thread;
  const format::FunctionInfo& info;
  format::Call call;

 private:
  [[nodiscard]] const std::uint64_t* find_argument(std::string_view name) const;

  const std::uint64_t* arguments_;
  Invoke invoke_;
  std::uint64_t result_ = 0;
  int program_errno_;
  std::vector<format::Event> events_;
  std::vector<std::unique_ptr<std::byte[]>> memory_;
};

// Runs in place of the plain forwarding of a call. It calls forward() itself.
using Hook = void (*)(Recording&);

struct HookEntry {
  Function function;  // A canonical one, which stands for its aliases too.
  Hook hook;
};

inline Hook find_hook(std::span<const HookEntry> hooks, const format::FunctionInfo& info) {
  for (const HookEntry& entry : hooks) {
    if (entry.function == info.canonical) return entry.hook;
  }
  return nullptr;
}

// Each topic's hook for a function, or null.
Hook client_array_hook(const format::FunctionInfo& info);
Hook mapped_buffer_hook(const format::FunctionInfo& info);
Hook frame_hook(const format::FunctionInfo& info);
Hook limit_gl_hook(const format::FunctionInfo& info);
Hook glx_hook(const format::FunctionInfo& info);
Hook egl_hook(const format::FunctionInfo& info);

// Gives each pointer argument, and the result, the data that GL read or wrote through it.
void attach_pointer_data(Recording& recording);

// Whether a pointer that `binding` governs is an offset now.
bool is_buffer_bound(const Recording& recording, format::BufferBinding binding);

// Adds what the program wrote to persistent mappings since the last time.
void record_persistent_writes(Recording& recording);

// Every call that draws calls this before it is forwarded.
void prepare_to_draw(Recording& recording);

// Whether `--limit-gl` must refuse a context of this version, as a driver without it would.
bool refuses_context_version(int major);

// Marks the thread as inside the driver, in the journal, for as long as the call takes.
inline std::uint64_t invoke_driver(Thread& thread, Function function,
                                   const std::uint64_t* arguments, Invoke invoke, void* driver) {
  format::PendingCall& pending = *thread.pending;
  const std::size_t count = format::function_info(function).parameter_count;
  for (std::size_t i = 0; i < count; ++i) {
    // As a volatile store, this stays a short loop and does not become a call of memcpy.
    *static_cast<volatile std::uint64_t*>(&pending.arguments[i]) = arguments[i];
  }
  pending.function_plus_one.store(static_cast<std::uint32_t>(function) + 1,
                                  std::memory_order_release);
  const std::uint64_t result = invoke(driver, arguments);
  thread.pending->function_plus_one.store(0, std::memory_order_release);
  return result;
}

}  // namespace glreel::capture
