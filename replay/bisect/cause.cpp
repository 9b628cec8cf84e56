#include "replay/bisect/cause.h"

#include <algorithm>
#include <numeric>

#include "replay/bisect/trial.h"

namespace glreel::replay {
namespace {

constexpr std::size_t most_suspects_tried = 8;
constexpr int most_trials = 120;

// Each is a range of places in Evidence::edits.
using EditGroups = std::vector<std::pair<std::size_t, std::size_t>>;

EditSet edits_in(const EditGroups& some, std::span<const EditGroups::value_type> more = {}) {
  EditSet edits;
  for (const auto groups : {std::span(some), more}) {
    for (const auto& [begin, end] : groups) {
      for (std::size_t at = begin; at < end; ++at) edits.push_back(at);
    }
  }
  return edits;
}

class RepairSearch {
 public:
  RepairSearch(Evidence& evidence, const std::optional<Blame>& blame, std::uint64_t wrong_pixels,
               const std::function<void()>& on_trial)
      : evidence_(evidence),
        edits_(evidence.edits),
        blame_(blame),
        wrong_pixels_(wrong_pixels),
        on_trial_(on_trial),
        trial_(evidence, !blame || !blame->call || blame->is_inherited) {}

  std::optional<Repair> run(const std::vector<Clue>& clues) {
    const std::vector<std::size_t> suspects = ranked_suspects(clues);
    for (const std::size_t suspect : suspects) {
      consider(suspect, {suspect});
      if (const EditSet twins = twins_of(suspect); !is_whole() && twins.size() > 1) {
        consider(suspect, twins);
      }
      if (is_whole()) break;
    }
    if (!best_) search_all();
    if (!best_ && !suspects.empty()) return Repair{suspects.front()};
    return best_;
  }

 private:
  // The draw's own edit, then the clues' first suspects, then their second ones, and so on.
  [[nodiscard]] std::vector<std::size_t> ranked_suspects(const std::vector<Clue>& clues) const {
    std::vector<std::size_t> suspects;
    const auto add = [&](std::size_t edit) {
      if (suspects.size() < most_suspects_tried && std::ranges::count(suspects, edit) == 0) {
        suspects.push_back(edit);
      }
    };
    if (const auto own = draws_own_edit(); own && edits_[*own].change == Change::changed) add(*own);
    for (std::size_t rank = 0; rank < most_suspects_tried; ++rank) {
      for (const Clue& clue : clues) {
        if (rank < clue.suspects.size()) add(clue.suspects[rank]);
      }
    }
    return suspects;
  }

  [[nodiscard]] std::optional<std::size_t> draws_own_edit() const {
    if (!blame_ || !blame_->call || blame_->call->change == Change::same) return std::nullopt;
    const Edit& draw = *blame_->call;
    return std::ranges::find_if(
               edits_,
               [&](const Edit& edit) { return edit.good == draw.good && edit.bad == draw.bad; }) -
           edits_.begin();
  }

  // A program that is wrong in one place is wrong each time that it comes there.
  [[nodiscard]] EditSet twins_of(std::size_t edit) const {
    EditSet twins;
    for (std::size_t at = 0; at < edits_.size(); ++at) {
      if (edits_[at].signature == edits_[edit].signature) twins.push_back(at);
    }
    return twins;
  }

  [[nodiscard]] bool is_whole() const { return best_ && best_->remaining_pixels == 0; }

  void consider(std::size_t cause, const EditSet& undone) {
    const auto remaining = remaining_without(undone);
    if (remaining && (!best_ || remaining < best_->remaining_pixels)) {
      best_ = Repair{cause, undone, *remaining};
    }
  }

  // None unless undoing these repairs the blamed pixel and makes the picture better.
  std::optional<std::uint64_t> remaining_without(const EditSet& undone) {
    if (undone.empty()) return std::nullopt;
    if (undone == latest_repair_.undone) return latest_repair_.remaining_pixels;
    if (trials_++ >= most_trials) return std::nullopt;
    on_trial_();
    const Picture picture = trial_.replay_without(undone);
    if (!picture) return std::nullopt;
    const raster::Image& good = *evidence_.good_picture;
    const PictureDifference left = compare_pictures(good, *picture, {evidence_.tolerance});
    if (!left.has_one_size() || (left.differs && !(blame_ && left.pixels < wrong_pixels_)))
      return {};
    if (blame_ && color_error(pixel_at(good, blame_->pixel), pixel_at(*picture, blame_->pixel)) >
                      evidence_.tolerance) {
      return std::nullopt;
    }
    latest_repair_ = {0, undone, left.pixels};
    return left.pixels;
  }

  // All the groups together repair it. The latest group from which on they still do is needed. It
  // is kept, and the same is asked of those after it, until the kept ones are enough.
  EditGroups needed_among(std::span<const EditGroups::value_type> rest) {
    EditGroups needed;
    while (!rest.empty() && !remaining_without(edits_in(needed))) {
      std::size_t repairs = 0, fails = rest.size();
      while (fails - repairs > 1) {
        const std::size_t middle = std::midpoint(repairs, fails);
        (remaining_without(edits_in(needed, rest.subspan(middle))) ? repairs : fails) = middle;
      }
      needed.push_back(rest[repairs]);
      rest = rest.subspan(repairs + 1);
    }
    return needed;
  }

  // Adjacent edits go together at first, since half of a glBegin block or a push without its pop
  // would break the picture in a new way.
  void search_all() {
    EditGroups hunks, singles;
    for (std::size_t at = 0; at < edits_.size(); ++at) {
      if (!edits_[at].joins_previous) hunks.emplace_back(at, at);
      hunks.back().second = at + 1;
    }
    if (!remaining_without(edits_in(hunks))) return;
    const EditSet coarse = edits_in(needed_among(hunks));
    const std::optional<std::size_t> own = draws_own_edit();
    if (own && edits_[*own].change != Change::changed && std::ranges::binary_search(coarse, *own)) {
      return conclude(*own, coarse);
    }
    for (const std::size_t at : coarse) singles.emplace_back(at, at + 1);
    const EditSet fine = edits_in(needed_among(singles));
    conclude(fine.front(), fine);
  }

  // If the trials have run out, the last one that worked stands.
  void conclude(std::size_t cause, const EditSet& undone) {
    consider(cause, undone);
    if (!best_) consider(latest_repair_.undone.front(), latest_repair_.undone);
  }

  Evidence& evidence_;
  const std::vector<Edit>& edits_;
  const std::optional<Blame>& blame_;
  std::uint64_t wrong_pixels_;
  const std::function<void()>& on_trial_;
  Trial trial_;
  int trials_ = 0;
  Repair latest_repair_;
  std::optional<Repair> best_;
};

}  // namespace

std::optional<Repair> find_repair(Evidence& evidence, const std::optional<Blame>& blame,
                                  const std::vector<Clue>& clues, std::uint64_t wrong_pixels,
                                  const std::function<void()>& on_trial) {
  return RepairSearch(evidence, blame, wrong_pixels, on_trial).run(clues);
}

}  // namespace glreel::replay
