#include "cli/viewer/viewed_trace.h"

namespace glreel::viewer {
namespace {

constexpr std::size_t remembered_searches = 4;

struct MakeWay {};

}  // namespace

ViewedTrace::ViewedTrace(const std::string& path, const replay::CacheOptions& cache,
                         const replay::OnCallsRead& on_progress)
    : has_all_checkpoints_(cache.folder.empty() || cache.max_bytes == 0),
      reader_(path),
      index_(replay::index_calls(reader_, on_progress)),
      cursor_(path, cache),
      cursor_aside_(path, cache) {
  if (index_.calls.size() != 0) return;
  throw std::runtime_error(index_.damage.empty() ? path + " has no call to show" : index_.damage);
}

replay::OnProgress ViewedTrace::by_frame(const Report& report, std::string_view activity) const {
  return [report, activity, frames = index_.frames.size()](const replay::Position& at) {
    report(activity, replay::number(at.frame), frames);
  };
}

std::shared_ptr<const replay::Moment> ViewedTrace::moment_at(CallNumber call,
                                                             const Report& report) {
  return cursor_.moment_at(call, [&](const replay::Position& at) {
    report("Replaying", replay::number(at.call), replay::number(call));
    if (!has_all_checkpoints_) cursor_aside_.notice_new_checkpoints();
  });
}

std::shared_ptr<const raster::Image> ViewedTrace::picture_aside(CallNumber call,
                                                                const Report& report) {
  ++pictures_waiting_;
  const std::unique_ptr<std::atomic<int>, void (*)(std::atomic<int>*)> done(
      &pictures_waiting_, [](std::atomic<int>* waiting) {
        --*waiting;
        waiting->notify_all();
      });
  report("Drawing thumbnails", 0, 0);
  return cursor_aside_.picture_at(call, [&](const replay::Position& at) {
    if (!has_all_checkpoints_) cursor_.notice_new_checkpoints();
    report("Drawing thumbnails", replay::number(at.call), replay::number(call));
  });
}

void ViewedTrace::save_checkpoints(const Report& report) {
  const replay::OnProgress tell = by_frame(report, "Saving checkpoints");
  while (!has_all_checkpoints_) {
    try {
      cursor_aside_.picture_at(index_.frames.back().last, [&](const replay::Position& at) {
        cursor_.notice_new_checkpoints();
        tell(at);
        if (pictures_waiting_ != 0) throw MakeWay{};
      });
      has_all_checkpoints_ = true;
    } catch (const MakeWay&) {
      while (const int waiting = pictures_waiting_) pictures_waiting_.wait(waiting);
    }
  }
}

void ViewedTrace::with_reader(const std::function<void(format::Reader&)>& action) {
  const std::scoped_lock lock(reader_mutex_);
  action(reader_);
}

void ViewedTrace::with_spare_player(const std::function<void(replay::Player&)>& action) {
  const std::scoped_lock lock(spare_player_mutex_);
  if (!spare_player_) spare_player_ = std::make_unique<replay::Player>(path());
  action(*spare_player_);
}

std::shared_ptr<const replay::CallList> ViewedTrace::call_list(const std::string& words,
                                                               bool only_draws,
                                                               const Report& report) {
  const replay::CallList& among = only_draws ? index_.draws : index_.calls;
  if (words.empty()) return {std::shared_ptr<void>(), &among};
  const std::scoped_lock lock(searches_mutex_);
  for (const Search& search : searches_) {
    if (search.words == words && search.only_draws == only_draws) return search.found;
  }
  format::Reader reader(path());
  auto found = std::make_shared<const replay::CallList>(replay::search_calls(
      reader, words, among,
      [&](std::uint64_t read) { report("Searching", read, index_.calls.size()); }));
  if (searches_.size() == remembered_searches) searches_.pop_front();
  searches_.push_back({words, only_draws, found});
  return found;
}

const replay::ResidencyLog& ViewedTrace::residency_log(const Report& report) {
  const std::scoped_lock lock(residency_mutex_);
  if (!residency_log_) {
    replay::Player player(path(), 1);
    residency_log_ = replay::log_residency(player, by_frame(report, "Following texture use"));
  }
  return *residency_log_;
}

}  // namespace glreel::viewer
