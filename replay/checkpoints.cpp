#include "replay/checkpoints.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <set>

#include "format/this_build.h"
#include "format/user_cache.h"
#include "replay/background.h"
#include "replay/checkpoint_file.h"
#include "replay/hash.h"
#include "replay/revision.h"

namespace glreel::replay {

namespace fs = std::filesystem;

struct TraceFolder {
  fs::path path;
  fs::file_time_type last_use;
  std::uint64_t bytes;
};

namespace {

// Beyond the revision, each build has its own checkpoints: a fix to state that changes no sample's
// pixels must not be hidden by the states that the build before it saved.
std::uint64_t cache_key(const format::Summary& summary, const texture::MemorySettings& memory) {
  std::error_code ignored;
  const std::string identity =
      fmt::format("{} {} {} {} {} {} {}", summary.content_hash, summary.calls, renderer_revision,
                  memory.budget.value_or(texture::no_budget), memory.contiguous,
                  fs::file_size(format::code_file(), ignored),
                  fs::last_write_time(format::code_file(), ignored).time_since_epoch().count());
  return content_hash(std::as_bytes(std::span(identity)));
}

// Other processes may add and remove files at any time, so errors only shorten the list.
std::vector<fs::directory_entry> entries_of(const fs::path& folder) {
  std::vector<fs::directory_entry> entries;
  std::error_code error;
  for (fs::directory_iterator at(folder, error), end; !error && at != end; at.increment(error)) {
    entries.push_back(*at);
  }
  return entries;
}

std::uint64_t bytes_in(const fs::path& folder) {
  std::uint64_t sum = 0;
  for (const fs::directory_entry& entry : entries_of(folder)) {
    std::error_code error;
    const std::uint64_t size = entry.file_size(error);
    if (!error) sum += size;
  }
  return sum;
}

constexpr std::string_view trace_folder_prefix = "trace-";

// The least recently used comes last.
std::vector<TraceFolder> other_trace_folders(const fs::path& own) {
  std::vector<TraceFolder> folders;
  for (const fs::directory_entry& entry : entries_of(own.parent_path())) {
    const bool is_ours = entry.path().filename().string().starts_with(trace_folder_prefix);
    std::error_code ignored;
    if (is_ours && entry.path() != own) {
      folders.push_back({entry.path(), entry.last_write_time(ignored), bytes_in(entry.path())});
    }
  }
  std::ranges::sort(folders, std::ranges::greater{}, &TraceFolder::last_use);
  return folders;
}

}  // namespace

class Checkpoints::Folder {
 public:
  Folder(const CacheOptions& options, std::uint64_t key, CallNumber last_call)
      : path_(fs::path(options.folder) / (std::string(trace_folder_prefix) + hash_text(key))),
        max_bytes_(options.max_bytes),
        last_call_(last_call),
        files_(path_, key) {
    list_files();
    std::error_code ignored;
    fs::last_write_time(path_, fs::file_time_type::clock::now(), ignored);
  }

  void list_files() {
    writer_.finish();
    bytes_ = bytes_in(path_);
    for (const fs::directory_entry& entry : entries_of(path_)) {
      if (const auto name = CheckpointName::parse(entry.path().filename())) names_.insert(*name);
    }
  }

  std::optional<Need> restore(Player& player, Goal goal, Need need, const Position& beyond) {
    auto at = names_.upper_bound({goal.call, FrameNumber{Goal::never}, CheckpointKind::pixels});
    while (at != names_.begin()) {
      const CheckpointName name = *--at;
      if (beyond.started && name.call <= beyond.call) break;
      const bool has_pixels = name.kind == CheckpointKind::pixels;
      if (name.frame > goal.frame || (need == Need::pixels && !has_pixels)) continue;
      if (std::optional<Snapshot> snapshot = read(name)) {
        player.restore(std::move(*snapshot));
        if (need == Need::pixels) preload_blobs(player.reader(), name);
        return has_pixels ? Need::pixels : Need::state;
      }
      at = names_.erase(at);
    }
    return std::nullopt;
  }

  // One trace may fill half of the cache: a quarter of that at once, and the rest as it goes on.
  [[nodiscard]] bool has_room(CallNumber call) const {
    const double done =
        static_cast<double>(number(call)) / (static_cast<double>(number(last_call_)) + 1);
    return writable_ &&
           static_cast<double>(bytes_) < static_cast<double>(max_bytes_) * (1 + 3 * done) / 8;
  }

  void save(Snapshot snapshot, Need good_for, format::Reader& reader) {
    const CheckpointName name{
        snapshot.position.call, snapshot.position.frame,
        good_for == Need::pixels ? CheckpointKind::pixels : CheckpointKind::state};
    writer_.finish();
    if (!writable_ || !names_.insert(name).second) return;
    previous_ = std::exchange(latest_, std::move(snapshot));
    writer_.add(0, [this, name, before = std::exchange(gathering_for_, std::nullopt),
                    blobs = reader.take_gathered_blobs()] { write(name, before, blobs); });
    if (good_for == Need::pixels) gather_blobs(reader, name);
  }

 private:
  void gather_blobs(format::Reader& reader, const CheckpointName& name) {
    reader.gather_blobs();
    gathering_for_ = name;
  }

  void preload_blobs(format::Reader& reader, const CheckpointName& name) {
    try {
      reader.preload_blobs(files_.read_blobs(name));
      gathering_for_.reset();
    } catch (const std::exception&) {
      gather_blobs(reader, name);
    }
  }

  std::optional<Snapshot> read(const CheckpointName& name) {
    writer_.finish();
    try {
      return files_.read(name);
    } catch (const std::exception&) {
      std::error_code error;
      const std::uint64_t size = fs::file_size(path_ / name.text(), error);
      if (!error && fs::remove(path_ / name.text(), error)) bytes_ -= std::min(size, bytes_.load());
      return std::nullopt;
    }
  }

  // The blobs are those used since the checkpoint before.
  void write(const CheckpointName& name, const std::optional<CheckpointName>& before,
             std::span<const std::byte> blobs) {
    try {
      // Checkpoints show what the program drew, so they are as private as a home.
      if (fs::create_directories(path_)) fs::permissions(path_, fs::perms::owner_all);
      if (before && !blobs.empty() && bytes_ + blobs.size() < max_bytes_) {
        bytes_ += files_.write_blobs(*before, blobs);
      }
      bytes_ += files_.write(name, latest_);
      if (bytes_ > max_bytes_) {
        writable_ = false;
        fs::remove(path_ / name.text());
      } else {
        evict_others();
      }
    } catch (const std::exception&) {
      writable_ = false;
    }
  }

  void evict_others() {
    if (!others_) others_ = other_trace_folders(path_);
    std::uint64_t total = bytes_;
    for (const TraceFolder& other : *others_) total += other.bytes;
    for (; total > max_bytes_ && !others_->empty(); others_->pop_back()) {
      std::error_code ignored;
      fs::remove_all(others_->back().path, ignored);
      total -= others_->back().bytes;
    }
  }

  fs::path path_;
  std::uint64_t max_bytes_;
  CallNumber last_call_;
  std::set<CheckpointName> names_;
  std::optional<CheckpointName> gathering_for_;

  // These are the writer's while it has a job. The player's thread lets go of the snapshots, since
  // it decides by their references whether it must copy an image.
  CheckpointFiles files_;
  Snapshot latest_, previous_;
  std::optional<std::vector<TraceFolder>> others_;

  std::atomic<std::uint64_t> bytes_ = 0;
  std::atomic<bool> writable_ = true;
  BackgroundJobs writer_{1, 0};  // Last, so that it ends first.
};

std::string user_cache_folder() { return format::user_cache_folder("checkpoints"); }

Checkpoints::Checkpoints(const CacheOptions& options, const format::Summary& summary,
                         const texture::MemorySettings& memory) {
  if (options.folder.empty() || options.max_bytes == 0) return;
  folder_ = std::make_unique<Folder>(options, cache_key(summary, memory), summary.last_call);
}

Checkpoints::~Checkpoints() = default;

std::optional<Need> Checkpoints::restore(Player& player, Goal goal, Need need,
                                         const Position& beyond) {
  return folder_ ? folder_->restore(player, goal, need, beyond) : std::nullopt;
}

void Checkpoints::look_again() {
  if (folder_) folder_->list_files();
}

bool Checkpoints::has_room(CallNumber call) const { return folder_ && folder_->has_room(call); }

void Checkpoints::save(Snapshot snapshot, Need good_for, format::Reader& reader) {
  if (folder_) folder_->save(std::move(snapshot), good_for, reader);
}

}  // namespace glreel::replay
