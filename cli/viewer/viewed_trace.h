// An open trace, and what the viewer keeps of it between questions. Any thread may use it.
#pragma once

#include <deque>

#include "cli/viewer/lane.h"
#include "replay/call_index.h"
#include "replay/cursor.h"
#include "replay/residency_log.h"

namespace glreel::viewer {

using replay::CallNumber;

class ViewedTrace {
 public:
  // Reads the whole trace once. Throws as format::Reader does, or if the trace has no call.
  ViewedTrace(const std::string& path, const replay::CacheOptions& cache,
              const replay::OnCallsRead& on_progress = {});

  [[nodiscard]] const std::string& path() const { return reader_.path(); }
  [[nodiscard]] const format::Summary& summary() const { return reader_.summary(); }
  [[nodiscard]] const replay::CallIndex& index() const { return index_; }

  // Reports the frame that a player has come to.
  [[nodiscard]] replay::OnProgress by_frame(const Report& report, std::string_view activity) const;

  std::shared_ptr<const replay::Moment> moment_at(CallNumber call, const Report& report);
  // These two have a player of their own, so they never move the one above. Saving checkpoints
  // plays the trace to its end, if the cache lacks them, and makes way for pictures.
  std::shared_ptr<const raster::Image> picture_aside(CallNumber call, const Report& report);
  void save_checkpoints(const Report& report);

  // Each lends a reader or a player to one caller at a time. The player may be anywhere.
  void with_reader(const std::function<void(format::Reader&)>& action);
  void with_spare_player(const std::function<void(replay::Player&)>& action);

  // All calls, or the draws, or those of either that hold the words.
  std::shared_ptr<const replay::CallList> call_list(const std::string& words, bool only_draws,
                                                    const Report& report);
  const replay::ResidencyLog& residency_log(const Report& report);

 private:
  struct Search {
    std::string words;
    bool only_draws = false;
    std::shared_ptr<const replay::CallList> found;
  };

  // Until then, each cursor looks out for those that the other saves.
  std::atomic<bool> has_all_checkpoints_;
  std::mutex reader_mutex_;
  format::Reader reader_;
  replay::CallIndex index_;
  replay::Cursor cursor_, cursor_aside_;
  std::atomic<int> pictures_waiting_ = 0;

  std::mutex spare_player_mutex_;
  std::unique_ptr<replay::Player> spare_player_;
  std::mutex searches_mutex_;
  std::deque<Search> searches_;  // The last few.
  std::mutex residency_mutex_;
  std::optional<replay::ResidencyLog> residency_log_;
};

}  // namespace glreel::viewer
