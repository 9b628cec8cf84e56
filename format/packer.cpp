#include "format/packer.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/shm.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <system_error>
#include <thread>

#include "format/call_stream.h"
#include "format/chunk_writer.h"
#include "format/functions.h"
#include "format/journal.h"

namespace glreel::format {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

// Before its first checkpoint a trace holds only its header and the program's command line.
constexpr std::uint64_t max_size_before_checkpoint = 4096;

class Journal {
 public:
  explicit Journal(const std::string& trace) : file_(trace + std::string(journal_suffix), O_RDWR) {
    std::array<std::byte, offsetof(JournalHeader, process)> start{};
    file_.read_at(0, start);
    ByteReader in(start);
    if (in.fixed<std::array<char, 8>>() != journal_magic) refuse("is not a journal");
    if (in.fixed<std::uint32_t>() != api_fingerprint()) refuse("is from another version of glreel");
    const auto capacity = in.fixed<std::uint32_t>();
    if (!std::has_single_bit(capacity) || capacity < min_ring_capacity ||
        capacity > max_ring_capacity || file_.size() < journal_ring_offset + capacity) {
      refuse("is damaged");
    }
    if (!mapping.map(file_.descriptor(), capacity)) {
      throw std::system_error(errno, std::generic_category(), "cannot map " + file_.path());
    }
  }

  [[noreturn]] void refuse(const char* cause) const {
    throw TraceError(file_.path() + " " + cause);
  }

  // Waits for any other packer. False if that one saw the journal to its end.
  bool lock() {
    while (flock(file_.descriptor(), LOCK_EX) != 0 && errno == EINTR) {
    }
    return mapping.header().is_over == 0;
  }

  [[nodiscard]] bool is_program_running() const {
    const JournalHeader& header = mapping.header();
    if (header.is_closed != 0 || header.process <= 0) return false;
    if (header.presence < 0) return kill(header.process, 0) == 0 || errno == EPERM;
    shmid_ds segment{};
    return shmctl(header.presence, IPC_STAT, &segment) == 0 && segment.shm_cpid == header.process;
  }

  void read_spill(std::uint64_t size, Buffer& into) const {
    if (size > file_.size() - mapping.spill_offset()) refuse("is cut off");
    into.reset(size);
    file_.read_at(mapping.spill_offset(), into.bytes());
  }

  void end() {
    unlink(file_.path().c_str());
    mapping.header().is_over = 1;
  }

  JournalMapping mapping;

 private:
  File file_;
};

class Packer {
 public:
  Packer(Journal& journal, const std::string& trace)
      : journal_(journal), header_(journal.mapping.header()), file_(trace, O_WRONLY) {
    const JournalCheckpoint start = header_.checkpoints[header_.current_checkpoint % 2];
    position_ = start.position;
    call_.thread = start.thread;
    if (start.file_size == 0) {
      start_trace();
    } else {
      resume_trace(start);
    }
    checkpoint();
  }

  void run() {
    for (auto pause = 1ms;; pause = std::min(2 * pause, 8ms)) {
      const bool is_running = journal_.is_program_running();
      const std::uint64_t end = header_.committed.load(std::memory_order_acquire);
      if (end - position_ > journal_.mapping.capacity()) journal_.refuse("is damaged");
      const bool was_busy = end - position_ > journal_.mapping.capacity() / 16;
      while (position_ < end) pack_next(end);
      if (!is_running) break;
      if (was_busy) {
        pause = 1ms;
      } else {
        std::this_thread::sleep_for(pause);
      }
    }
    if (header_.is_closed == 0) write_unfinished_calls();
    writer_->finish();
  }

 private:
  void start_trace() {
    if (file_.size() > max_size_before_checkpoint) journal_.refuse("belongs to another trace");
    file_.truncate(0);
    const auto& command = header_.command;
    writer_.emplace(file_,
                    Properties{{"command", {command.begin(), std::ranges::find(command, 0)}}});
  }

  void resume_trace(const JournalCheckpoint& start) {
    const CallStream written(file_.path(), start.file_size);
    const Catalog& catalog = written.catalog();
    if (catalog.end() != start.file_size || catalog.last_is_cut || !catalog.damage.empty() ||
        catalog.content_hash() != start.content_hash) {
      journal_.refuse("belongs to another trace, or the trace is damaged");
    }
    file_.truncate(start.file_size);
    writer_.emplace(file_, catalog);
  }

  // The checkpoint that is not current is filled in first, so a kill leaves one that is whole.
  void checkpoint() {
    const Catalog& catalog = writer_->catalog();
    const std::uint32_t spare = (header_.current_checkpoint + 1) % 2;
    header_.checkpoints[spare] = {position_, catalog.end(), catalog.content_hash(), call_.thread};
    header_.current_checkpoint = spare;
    header_.released = released_ = position_;
  }

  void flush() {
    // A program that fills a chunk this fast does little but make calls, and would wait for us.
    constexpr auto hurried_interval = 20ms;
    const bool is_behind = header_.committed - position_ > journal_.mapping.capacity() / 16;
    writer_->set_hurry(is_behind && Clock::now() - last_flush_ < hurried_interval);
    writer_->flush();
    checkpoint();
    last_flush_ = Clock::now();
  }

  void pack_next(std::uint64_t end) {
    const Bytes records(journal_.mapping.at(position_), end - position_);
    const std::size_t plain_size = writer_->write_plain(records, call_.thread);
    position_ += plain_size;
    const bool was_spilled = plain_size == 0 && pack_record(records);
    if (was_spilled || writer_->is_full() ||
        position_ - released_ >= max_unreleased(journal_.mapping.capacity()))
      flush();
  }

  // True if the record lay after the ring, where the program needs the room back.
  bool pack_record(Bytes records) {
    ByteReader in(records);
    ByteReader operand = in;
    const auto control = operand.fixed<Control>();
    if (control == Control::thread) {
      call_.thread = operand.varint();
      in = operand;
    } else if (control == Control::spill) {
      Buffer spill;
      journal_.read_spill(operand.varint(), spill);
      ByteReader spilled(spill.bytes());
      pack_call(spilled);
      in = operand;
    } else {
      pack_call(in);
    }
    position_ += in.position() - records.data();
    return control == Control::spill;
  }

  void pack_call(ByteReader& in) {
    if (!decoder_.decode(in, call_)) journal_.refuse("is damaged");
    writer_->write(call_);
  }

  void write_unfinished_calls() {
    for (const PendingCall& pending : header_.pending) {
      const std::uint32_t function = pending.function_plus_one - 1;
      if (function >= static_cast<std::uint32_t>(Function::unknown)) continue;
      Call call = {.function = static_cast<Function>(function),
                   .thread = pending.thread,
                   .unfinished = true};
      for (std::size_t i = 0; i < max_arguments; ++i) call.arguments[i].bits = pending.arguments[i];
      writer_->write(call);
    }
  }

  Journal& journal_;
  JournalHeader& header_;
  File file_;
  std::optional<ChunkWriter> writer_;
  CallDecoder decoder_;
  Call call_;
  std::uint64_t position_ = 0, released_ = 0;
  Clock::time_point last_flush_;
};

bool is_finished(const std::string& trace) {
  const File file(trace, O_RDONLY);
  ChunkLoader loader(file);
  return file.size() > sizeof(FileHeader) && read_catalog(loader, file.size()).complete;
}

}  // namespace

void pack_journal(const std::string& trace) {
  Journal journal(trace);
  if (!journal.lock()) return;
  journal.mapping.header().has_packer = 1;
  try {
    Packer(journal, trace).run();
  } catch (...) {
    journal.end();
    throw;
  }
  journal.end();
}

bool settle_journal(const std::string& trace) {
  std::optional<Journal> journal;
  try {
    journal.emplace(trace);
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::no_such_file_or_directory) return true;
    throw;
  }
  if (journal->is_program_running()) return false;
  if (!journal->lock()) return true;
  if (!is_finished(trace)) Packer(*journal, trace).run();
  journal->end();
  return true;
}

}  // namespace glreel::format
