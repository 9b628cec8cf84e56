#include "replay/bisect/bisect.h"

#include <algorithm>

#include "replay/bisect/cause.h"

namespace glreel::replay {
namespace {

constexpr std::size_t most_landmarks = 8;
constexpr std::size_t most_others_listed = 10;

// The landmarks stay few and evenly spread, apart from the latest, which is always there.
void add_landmark(Evidence& evidence, FrameNumber frame, std::uint64_t& spacing) {
  std::vector<Landmark>& landmarks = evidence.landmarks;
  if (landmarks.size() > most_landmarks) spacing *= 2;
  std::erase_if(landmarks, [&](const Landmark& each) { return number(each.frame) % spacing != 0; });
  landmarks.push_back({frame, {evidence.players.good.snapshot(), evidence.players.bad.snapshot()}});
}

// Every frame is looked at, since a difference may be gone in the next. Gives the bad picture.
Picture find_differing_frame(Evidence& evidence, const BisectOptions& options, Bisection& result) {
  const auto good = rendered_frames(evidence.players.good);
  const auto bad = rendered_frames(evidence.players.bad);
  std::uint64_t spacing = 1;
  for (std::uint64_t at = 0; at < std::min(good->end(), bad->end()); ++at) {
    if (options.frames && at > options.frames->last()) break;
    const FrameNumber frame{at};
    add_landmark(evidence, frame, spacing);
    const Picture one = good->picture(frame);
    Picture other = bad->picture(frame);
    if (options.on_progress) options.on_progress(evidence.players.bad.position());
    if ((options.frames && !options.frames->contains(frame)) || (!one && !other)) continue;
    ++result.frames_compared;
    const FrameComparison comparison =
        compare_frame(frame, one.get(), other.get(), {options.tolerance});
    if (!comparison.differs()) continue;
    result.frame = comparison;
    evidence.good_picture = one;
    evidence.swapped = evidence.players.bad.position().swapped;
    return other;
  }
  return nullptr;
}

CallChange described(const Edit& edit, ChangeDescriber& describer) {
  const FrameNumber frame{edit.frame};
  CallChange change{edit.change, {edit.good, frame}, {edit.bad, frame}};
  describer.describe(change);
  return change;
}

BisectCause cause_of(const Repair& repair, const Evidence& evidence, ChangeDescriber& describer) {
  BisectCause cause{.call = described(evidence.edits[repair.cause], describer),
                    .confirmed = !repair.undone.empty(),
                    .undone = repair.undone.size(),
                    .remaining_pixels = repair.remaining_pixels};
  for (const std::size_t at : repair.undone) {
    if (at == repair.cause || cause.others.size() == most_others_listed) continue;
    cause.others.push_back(described(evidence.edits[at], describer));
  }
  return cause;
}

// It was set by the cause if that is among its suspects, or else by the latest of them.
StateDifference attributed(const Clue& clue, const std::optional<Repair>& repair,
                           const Evidence& evidence) {
  StateDifference difference = clue.difference;
  if (clue.suspects.empty()) return difference;
  const bool is_cause = repair && std::ranges::count(clue.suspects, repair->cause) != 0;
  difference.set_by =
      evidence.edits[is_cause ? repair->cause : std::ranges::max(clue.suspects)].bad;
  return difference;
}

}  // namespace

Bisection bisect(Player& good, Player& bad, const BisectOptions& options) {
  Bisection result;
  Evidence evidence{{good, bad}, options.tolerance};
  const Picture bad_picture = find_differing_frame(evidence, options, result);
  if (!bad_picture || !evidence.good_picture) return result;
  const Landmark end{evidence.frame(), {good.snapshot(), bad.snapshot()}};
  collect_edits(evidence);
  result.differing_calls = evidence.edits.size();

  std::optional<Blame> blame;
  if (result.frame->difference.has_one_size()) blame = blame_draw(evidence, *bad_picture);
  const std::vector<Clue> clues = blame ? find_clues(evidence, *blame) : std::vector<Clue>();
  const std::optional<Repair> repair =
      find_repair(evidence, blame, clues, result.frame->difference.pixels, [&] {
        ++result.trials;
        if (options.on_trial) options.on_trial(result.trials);
      });
  evidence.rewind_to(end);

  ChangeDescriber describer(good.path(), bad.path());
  if (repair) result.cause = cause_of(*repair, evidence, describer);
  for (const Clue& clue : clues) result.state.push_back(attributed(clue, repair, evidence));
  if (!blame || !blame->call) return result;
  result.draw = {described(*blame->call, describer),
                 blame->index,
                 blame->list,
                 blame->pixel,
                 pixel_at(*evidence.good_picture, blame->pixel),
                 pixel_at(*bad_picture, blame->pixel)};
  return result;
}

}  // namespace glreel::replay
