#include "capture/journal_writer.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/shm.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <memory>

#include "capture/nap.h"
#include "capture/session.h"
#include "capture/settings.h"

namespace glreel::capture {
namespace {

using format::Control;

constexpr long packer_poll_interval = 200;
constexpr unsigned polls_between_checks = 1000;
constexpr unsigned max_packer_restarts = 10;

class Descriptor {
 public:
  Descriptor(const std::string& path, int flags)
      : number_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    const int error = errno;
    if (number_ >= 0) close(number_);
    errno = error;
  }
  operator int() const { return number_; }

 private:
  int number_;
};

// A write past this would raise SIGXFSZ in the program.
std::uint64_t file_size_limit() {
  rlimit limit{};
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

// Leaves most of a nearly full disk to the trace.
std::uint32_t ring_capacity(int file) {
  struct statvfs disk {};
  std::uint64_t room = file_size_limit() / 2;
  if (fstatvfs(file, &disk) == 0 && disk.f_blocks != 0)
    room = std::min<std::uint64_t>(room, disk.f_bavail * disk.f_frsize / 4);
  return std::bit_floor(
      std::clamp<std::uint64_t>(room, format::min_ring_capacity, format::max_ring_capacity));
}

int attach_presence() {
  const int segment = shmget(IPC_PRIVATE, 1, 0444);
  if (segment < 0) return -1;
  void* address = shmat(segment, nullptr, SHM_RDONLY);
  shmctl(segment, IPC_RMID, nullptr);
  return address != MAP_FAILED && madvise(address, 1, MADV_DONTFORK) == 0 ? segment : -1;
}

void read_command_line(std::span<char> into) {
  const ssize_t size =
      read(Descriptor("/proc/self/cmdline", O_RDONLY), into.data(), into.size() - 1);
  if (size > 0) std::replace(into.begin(), into.begin() + size - 1, '\0', ' ');
}

bool write_all(int file, format::Bytes bytes, std::uint64_t offset) {
  errno = EFBIG;
  if (offset + bytes.size() > file_size_limit()) return false;
  while (!bytes.empty()) {
    const ssize_t count = pwrite(file, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (count < 0 && errno != EINTR) return false;
    bytes = bytes.subspan(std::max<ssize_t>(count, 0));
    offset += std::max<ssize_t>(count, 0);
  }
  return true;
}

}  // namespace

JournalWriter::JournalWriter()
    : trace_(claim_trace()), path_(trace_ + std::string(format::journal_suffix)) {
  if (trace_.empty()) {
    stop("create " + settings().trace, errno);
  } else if (!create_journal()) {
    stop("create " + path_, errno);
    unlink(path_.c_str());
    unlink(trace_.c_str());
  } else if (const int error = start_packer(trace_)) {
    warn("cannot start " + settings().packer + ": " + std::strerror(error));
  }
}

bool JournalWriter::create_journal() {
  unlink(path_.c_str());
  const Descriptor file(path_, O_RDWR | O_CREAT | O_EXCL);
  if (file < 0) return false;
  const std::uint32_t capacity = ring_capacity(file);
  const std::uint32_t size = format::journal_ring_offset + capacity;
  // With its blocks reserved now, a full disk cannot turn a store into SIGBUS later.
  errno = size > file_size_limit() ? EFBIG : posix_fallocate(file, 0, size);
  if (errno != 0 || !mapping_.map(file, capacity)) return false;
  auto* header =
      new (&mapping_.header()) format::JournalHeader{.api_fingerprint = format::api_fingerprint(),
                                                     .process = getpid(),
                                                     .presence = attach_presence()};
  read_command_line(header->command);
  header->capacity = capacity;
  return is_mapped_ = is_open_ = true;
}

void JournalWriter::stop(const std::string& action, int error) {
  warn("cannot " + action + ": " + std::strerror(error) +
       "; recording stops here, and the program runs on");
  is_open_ = false;
  limit_ = 0;
  if (is_mapped_) mapping_.header().is_closed = 1;
}

format::PendingCall* JournalWriter::claim_pending() {
  const std::lock_guard guard(lock_);
  auto* const unclaimed = std::ranges::find(is_pending_claimed_, false);
  if (!is_mapped_ || unclaimed == is_pending_claimed_.end()) return nullptr;
  *unclaimed = true;
  return &mapping_.header().pending[unclaimed - is_pending_claimed_.begin()];
}

void JournalWriter::release_pending(format::PendingCall* pending) {
  const std::lock_guard guard(lock_);
  pending->function_plus_one = 0;
  is_pending_claimed_[pending - mapping_.header().pending.data()] = false;
}

bool JournalWriter::has_packer() const {
  const Descriptor file(path_, O_RDONLY);
  return file >= 0 && flock(file, LOCK_SH | LOCK_NB) != 0;
}

// A packer that was killed is replaced, and the new one goes on from the last checkpoint.
bool JournalWriter::wait_for_release(std::uint64_t position) {
  const format::JournalHeader& header = mapping_.header();
  unsigned restarts = 0;
  for (unsigned polls = 1; is_open_ && header.released < position; ++polls) {
    nap(packer_poll_interval);
    if (header.is_over != 0) {
      is_open_ = false;  // The packer has said why.
    } else if (polls % polls_between_checks == 0 && !has_packer()) {
      const int error = ++restarts > max_packer_restarts ? ECHILD : start_packer(trace_);
      if (error != 0) stop("run " + settings().packer, error);
    }
  }
  return is_open_;
}

bool JournalWriter::make_ready(std::uint32_t thread, std::size_t size) {
  const int program_errno = errno;
  const std::uint64_t end = position_ + format::max_control_size + size;
  const bool has_room =
      is_open_ && wait_for_release(end - std::min<std::uint64_t>(end, mapping_.capacity()));
  errno = program_errno;
  limit_ = has_room ? mapping_.header().released + mapping_.capacity() : 0;
  if (has_room && thread != thread_) {
    std::byte* start = mapping_.at(position_);
    commit(encode_control(Control::thread, thread_ = thread, start) - start);
  }
  return has_room;
}

void JournalWriter::append(const format::Call& call) {
  const std::uint64_t size_bound = format::encoded_size_bound(call);
  if (size_bound > format::max_ring_record(mapping_.capacity()))
    return append_spilled(call, size_bound);
  append(call.thread, size_bound, [&](std::byte* out) {
    return format::encode_call(call, static_cast<std::uint16_t>(call.function), out);
  });
}

void JournalWriter::append_spilled(const format::Call& call, std::uint64_t size_bound) {
  const std::lock_guard guard(lock_);
  if (!is_open_ || !wait_for_release(spill_end_)) return;
  const std::unique_ptr<std::byte[]> record(
      size_bound <= PTRDIFF_MAX ? new (std::nothrow) std::byte[size_bound] : nullptr);
  if (record == nullptr) return stop("copy the data of a call", ENOMEM);
  const format::Bytes bytes(
      record.get(),
      format::encode_call(call, static_cast<std::uint16_t>(call.function), record.get()));
  const Descriptor file(path_, O_WRONLY);
  if (file < 0 || !write_all(file, bytes, mapping_.spill_offset()))
    return stop("write " + path_, errno);
  if (std::byte* start = reserve(call.thread, format::max_control_size)) {
    commit(encode_control(Control::spill, bytes.size(), start) - start);
    spill_end_ = position_;
  }
}

void JournalWriter::close() {
  const std::lock_guard guard(lock_);
  is_open_ = false;
  limit_ = 0;
  if (is_mapped_) mapping_.header().is_closed = 1;
}

void JournalWriter::wait_for_packer() {
  if (!is_mapped_) return;
  const format::JournalHeader& header = mapping_.header();
  constexpr unsigned polls_to_start = 5 * polls_between_checks;
  for (unsigned polls = 0; header.has_packer == 0 && header.is_over == 0 && polls < polls_to_start;
       ++polls) {
    nap(packer_poll_interval);
  }
  const Descriptor file(path_, O_RDONLY);
  if (file >= 0) flock(file, LOCK_SH);
}

}  // namespace glreel::capture
