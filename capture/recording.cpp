#include "capture/recording.h"

#include <cerrno>

#include "capture/settings.h"

namespace glreel::capture {
namespace {

void count_frame(Process& process) {
  if (++process.frames == settings().frames) end_program(process);
  if (settings().step_clock != nullptr) settings().step_clock();
}

}  // namespace

Recording::Recording(Thread& caller, Function function, const std::uint64_t* arguments,
                     Invoke invoke)
    : thread(caller),
      info(format::function_info(function)),
      arguments_(arguments),
      invoke_(invoke),
      program_errno_(errno) {
  call.function = function;
  call.thread = thread.number;
  for (std::size_t i = 0; i < info.parameter_count; ++i) call.arguments[i].bits = arguments[i];
}

void Recording::forward(const std::uint64_t* arguments) {
  void* driver = driver_function(call.function);
  errno = program_errno_;
  result_ = invoke_driver(thread, call.function, arguments, invoke_, driver);
  program_errno_ = errno;
}

std::uint64_t Recording::finish() {
  call.result.bits = result_;
  attach_pointer_data(*this);
  call.events = events_;
  // There is none in the child of a fork that the driver, or a callback, made during the call.
  if (Process* process = thread.process) {
    process->journal.append(call);
    if (call.ends_frame) count_frame(*process);
  }
  errno = program_errno_;
  return result_;
}

const std::uint64_t* Recording::find_argument(std::string_view name) const {
  for (std::size_t i = 0; i < info.parameter_count; ++i) {
    if (info.parameters()[i].name == name) return &arguments_[i];
  }
  return nullptr;
}

std::span<std::byte> Recording::allocate(std::size_t size) {
  return {memory_.emplace_back(std::make_unique<std::byte[]>(size)).get(), size};
}

std::span<const std::byte> Recording::copy(const std::byte* data, std::size_t size) {
  std::byte* place = memory_.emplace_back(std::make_unique_for_overwrite<std::byte[]>(size)).get();
  std::memcpy(place, data, size);
  return {place, size};
}

}  // namespace glreel::capture
