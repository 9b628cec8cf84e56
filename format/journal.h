// The journal: a file, TRACE.journal, that a recorded program and its packer both map. The program
// adds records to a ring, and the packer turns them into the trace.
//
// A call that returned is always in the ring or in the trace file: `committed` moves only past
// whole records, and `released` only past what is in the file. So either process may be killed at
// any moment. The layout is the same for 32-bit and 64-bit programs.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "format/call.h"

namespace glreel::format {

inline constexpr std::string_view journal_suffix = ".journal";
inline constexpr std::array<char, 8> journal_magic = {'R', 'E', 'E', 'L', 'J', 'R', 'N', '1'};

// The call that a thread is inside. If the program dies, it ends the trace, marked unfinished.
struct alignas(64) PendingCall {
  std::atomic<std::uint32_t> function_plus_one = 0;  // 0 between calls.
  std::uint32_t thread = 0;
  std::array<std::uint64_t, max_arguments> arguments{};
};

// How far the trace file had come when it held everything before `position`.
struct alignas(8) JournalCheckpoint {
  std::uint64_t position = 0;
  std::uint64_t file_size = 0;
  std::uint64_t content_hash = 0;
  std::uint32_t thread = 0;
};

struct JournalHeader {
  std::array<char, 8> magic = journal_magic;
  std::uint32_t api_fingerprint = 0;  // Records hold the function numbers of that build.
  std::uint32_t capacity = 0;         // Of the ring: a power of two.
  std::int32_t process = 0;
  // A System V segment that only the program has attached, or -1. The kernel removes it at exit and
  // at exec, and unlike a descriptor it cannot be closed by accident.
  std::int32_t presence = -1;
  std::array<char, 2048> command{};

  // Written by the program. Positions count all the bytes that ever went through the ring.
  alignas(64) std::atomic<std::uint64_t> committed = 0;
  std::atomic<std::uint32_t> is_closed = 0;  // No more records will come, and none is pending.

  // Written by the packer.
  alignas(64) std::atomic<std::uint64_t> released = 0;
  std::atomic<std::uint32_t> has_packer = 0;
  std::atomic<std::uint32_t> is_over = 0;  // The trace is finished, or cannot be written.
  std::atomic<std::uint32_t> current_checkpoint = 0;
  std::array<JournalCheckpoint, 2> checkpoints{};

  std::array<PendingCall, 240> pending{};
};

// The file holds the header, then the ring, then at most one record that is too large for the ring.
inline constexpr std::size_t journal_ring_offset = std::size_t{64} << 10;
static_assert(sizeof(JournalHeader) <= journal_ring_offset);
static_assert(sizeof(PendingCall) == 256 && offsetof(JournalHeader, pending) == 2304);
inline constexpr std::uint32_t min_ring_capacity = std::uint32_t{64} << 10;
inline constexpr std::uint32_t max_ring_capacity = std::uint32_t{64} << 20;

// A record in the ring takes at most a quarter of it, and the packer holds back at most half, so
// neither waits for the other for ever.
constexpr std::size_t max_ring_record(std::uint32_t capacity) { return capacity / 4; }
constexpr std::size_t max_unreleased(std::uint32_t capacity) { return capacity / 2; }

// Maps a journal with its ring twice in a row, so that no record wraps around. Children of a fork
// do not inherit the mapping. The packer holds an exclusive flock on the file while it works.
class JournalMapping {
 public:
  JournalMapping() = default;
  JournalMapping(const JournalMapping&) = delete;
  JournalMapping& operator=(const JournalMapping&) = delete;
  ~JournalMapping();

  // False on failure, with errno set.
  bool map(int descriptor, std::uint32_t capacity);

  [[nodiscard]] JournalHeader& header() const { return *reinterpret_cast<JournalHeader*>(base_); }
  [[nodiscard]] std::uint32_t capacity() const { return capacity_; }
  [[nodiscard]] std::byte* at(std::uint64_t position) const {
    return base_ + journal_ring_offset + (position & (capacity_ - 1));
  }
  [[nodiscard]] std::uint64_t spill_offset() const { return journal_ring_offset + capacity_; }

 private:
  [[nodiscard]] std::size_t size() const {
    return journal_ring_offset + std::size_t{2} * capacity_;
  }

  std::byte* base_ = nullptr;
  std::uint32_t capacity_ = 0;
};

}  // namespace glreel::format
