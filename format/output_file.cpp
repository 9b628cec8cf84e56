#include "format/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <system_error>

namespace glreel::format {
namespace {

File open_temporary(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) return {path, O_WRONLY};
  static std::atomic<unsigned> serial;
  const std::string suffix =
      "." + std::to_string(getpid()) + "-" + std::to_string(serial++) + ".tmp";
  try {
    return {path + suffix, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW};
  } catch (const std::system_error& error) {
    throw std::system_error(error.code(), "cannot create " + path);
  }
}

}  // namespace

File::File(std::string path, int flags)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail("open");
}

File::~File() {
  if (descriptor_ >= 0) close(descriptor_);
}

void File::fail(const char* action) const {
  const int error = errno;
  throw std::system_error(error, std::generic_category(),
                          std::string("cannot ") + action + " " + path_);
}

std::uint64_t File::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail("read");
  return status.st_size;
}

std::size_t File::read_at(std::uint64_t offset, std::span<std::byte> into) const {
  std::size_t done = 0;
  while (done < into.size()) {
    const ssize_t count = pread(descriptor_, into.data() + done, into.size() - done,
                                static_cast<off_t>(offset + done));
    if (count == 0) break;
    if (count < 0 && errno == ESPIPE) {
      throw std::system_error(ESPIPE, std::generic_category(),
                              path_ + " is a pipe or a terminal; save it to a file first");
    }
    if (count < 0 && errno != EINTR) fail("read");
    if (count > 0) done += count;
  }
  return done;
}

std::string File::read_text(std::size_t limit) const {
  std::string text;
  std::array<char, 16384> piece{};
  while (const ssize_t count = read(descriptor_, piece.data(), piece.size())) {
    if (count < 0 && errno != EINTR) fail("read");
    if (count > 0) text.append(piece.data(), count);
    if (text.size() > limit) {
      errno = EFBIG;
      fail("read");
    }
  }
  return text;
}

void File::write(Bytes bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail("write");
    if (count > 0) bytes = bytes.subspan(count);
  }
}

void File::truncate(std::uint64_t size) {
  const auto end = static_cast<off_t>(size);
  if (ftruncate(descriptor_, end) != 0 || lseek(descriptor_, end, SEEK_SET) < 0) fail("write");
}

OutputFile::OutputFile(std::string path)
    : path_(std::move(path)), file_(open_temporary(path_)), is_pending_(file_.path() != path_) {}

OutputFile::~OutputFile() {
  if (is_pending_) unlink(file_.path().c_str());
}

void OutputFile::commit() {
  if (is_pending_ && std::rename(file_.path().c_str(), path_.c_str()) != 0) {
    const int error = errno;
    throw std::system_error(error, std::generic_category(), "cannot create " + path_);
  }
  is_pending_ = false;
}

}  // namespace glreel::format
