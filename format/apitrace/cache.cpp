#include "format/apitrace/cache.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include <algorithm>
#include <filesystem>

#include "format/apitrace/import.h"
#include "format/text_writing.h"
#include "format/this_build.h"
#include "format/user_cache.h"

namespace glreel::format::apitrace {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t max_cached_bytes = std::uint64_t{2} << 30;

// A new state of the file gets a new name, and so does a new glreel.
std::string cached_name(const std::string& source) {
  std::string identity = source;  // Messages in the copy name the file as it was given.
  for (const char* path : {source.c_str(), code_file()}) {
    struct stat status {};
    stat(path, &status);
    identity += as_text(bytes_of(std::array<std::int64_t, 5>{
        static_cast<std::int64_t>(status.st_dev), static_cast<std::int64_t>(status.st_ino),
        status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec}));
  }
  std::string name;
  append_number(name, XXH3_64bits(identity.data(), identity.size()), 16);
  return name + ".reel";
}

// The least recently used go first. Other processes may be at it too, so errors are ignored.
void make_room(const fs::path& kept) {
  std::error_code error, ignored;
  std::vector<std::pair<fs::file_time_type, fs::path>> files;
  for (fs::directory_iterator at(kept.parent_path(), error), end; !error && at != end;
       at.increment(error))
    files.emplace_back(at->last_write_time(ignored), at->path());
  std::ranges::sort(files, std::ranges::greater{});
  std::uint64_t total = 0;
  for (const auto& [time, path] : files) {
    const std::uint64_t size = fs::file_size(path, error);
    total += error ? 0 : size;
    if (total > max_cached_bytes && path != kept) fs::remove(path, ignored);
  }
}

bool is_whole(const std::string& copy) {
  try {
    const Reader reader(copy);
    return reader.summary().complete;
  } catch (const std::runtime_error&) {
    return false;
  }
}

bool starts_with_a_call(const std::string& path) {
  try {
    Parser parser(path);
    const RawCall* first = parser.next();
    return first != nullptr && !first->function->name.empty();
  } catch (const TraceError&) {
    return false;
  }
}

}  // namespace

bool is_apitrace_file(const std::string& path) {
  std::array<std::byte, 4> start{};
  const std::size_t size = File(path, O_RDONLY | O_NONBLOCK).read_at(0, start);
  if (size == 0 || as_text(start) == "\x89REE") return false;
  return path.ends_with(".trace") || starts_with_a_call(path);
}

ImportedCopy::ImportedCopy(const std::string& source) {
  const std::string folder = user_cache_folder("imports");
  std::error_code ignored;
  fs::create_directories(folder, ignored);
  if (access(folder.c_str(), W_OK | X_OK) == 0) {
    path_ = folder + "/" + cached_name(source);
    if (!is_whole(path_)) import_trace(source, path_);
    fs::last_write_time(path_, fs::file_time_type::clock::now(), ignored);
    make_room(path_);
    return;
  }
  temporary_folder_ = fs::temp_directory_path() / "glreel-import-XXXXXX";
  if (mkdtemp(temporary_folder_.data()) == nullptr)
    throw std::system_error(errno, std::generic_category(), "cannot create " + temporary_folder_);
  path_ = temporary_folder_ + "/imported.reel";
  try {
    import_trace(source, path_);
  } catch (...) {
    rmdir(temporary_folder_.c_str());
    throw;
  }
}

ImportedCopy::~ImportedCopy() {
  if (temporary_folder_.empty()) return;
  unlink(path_.c_str());
  rmdir(temporary_folder_.c_str());
}

}  // namespace glreel::format::apitrace
