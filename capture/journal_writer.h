// The program's side of the journal. It keeps no descriptor open and installs no signal handler.
// Whatever goes wrong, it says so once and drops the calls that follow: the program runs on.
#pragma once

#include <mutex>
#include <string>

#include "capture/biased_lock.h"
#include "format/call_codec.h"
#include "format/journal.h"

namespace glreel::capture {

class JournalWriter {
 public:
  // Claims a trace, makes its journal and starts the packer.
  JournalWriter();

  // A place in the journal for a thread's call in progress, or null if there is none left.
  format::PendingCall* claim_pending();
  void release_pending(format::PendingCall* pending);

  void append(const format::Call& call);

  // `encode` writes one record of at most `size_bound` bytes, which is small, and returns its end.
  template <typename Encode>
  void append(std::uint32_t thread, std::size_t size_bound, Encode encode) {
    const std::lock_guard guard(lock_);
    if (std::byte* start = reserve(thread, size_bound)) commit(encode(start) - start);
  }

  // Ends the trace here. Calls that other threads are inside are left out.
  void close();
  void wait_for_packer();

 private:
  std::byte* reserve(std::uint32_t thread, std::size_t size) {
    const bool is_ready = position_ + size <= limit_ && thread == thread_;
    return is_ready || make_ready(thread, size) ? mapping_.at(position_) : nullptr;
  }
  void commit(std::size_t size) {
    mapping_.header().committed.store(position_ += size, std::memory_order_release);
  }

  bool create_journal();
  bool make_ready(std::uint32_t thread, std::size_t size);
  bool wait_for_release(std::uint64_t position);
  [[nodiscard]] bool has_packer() const;
  void append_spilled(const format::Call& call, std::uint64_t size_bound);
  void stop(const std::string& action, int error);

  BiasedLock lock_;
  format::JournalMapping mapping_;
  std::uint64_t position_ = 0;
  std::uint64_t limit_ = 0;      // The ring is known to be free up to here.
  std::uint64_t spill_end_ = 0;  // The room after the ring is free once this is released.
  std::uint32_t thread_ = 0;
  bool is_mapped_ = false, is_open_ = false;
  std::string trace_, path_;
  std::array<bool, std::tuple_size_v<decltype(format::JournalHeader::pending)>>
      is_pending_claimed_{};
};

}  // namespace glreel::capture
