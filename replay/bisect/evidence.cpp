#include "replay/bisect/evidence.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace glreel::replay {
namespace {

// An object that only the good trace makes gets a name that no driver gives out.
constexpr std::uint32_t spare_names = 0x40000000;

Edit edit_of(const AlignedCall& call) {
  std::uint64_t signature = 0;
  for (const AlignedSide* side : {&call.first, &call.second}) {
    signature = signature * 31 + (side->digest ? side->digest->key : 0);
    for (const ObjectName& name : side->names) signature = signature * 31 + name.name;
  }
  return {.good = call.first.call,
          .bad = call.second.call,
          .frame = static_cast<std::uint32_t>(call.second.frame),
          .signature = static_cast<std::uint32_t>(signature),
          .change = call.change,
          .keeps_addresses = call.change == Change::changed && call.first.digest->has_address &&
                             call.second.digest->has_address};
}

void add_edit(Evidence& evidence, const Edit& edit, const AlignedCall& call,
              const NamePairs& names) {
  if (evidence.edits.size() == Evidence::most_edits) {
    throw std::runtime_error(fmt::format(
        "more than {} calls differ before the end of frame {}; record both with --deterministic",
        Evidence::most_edits, number(evidence.frame())));
  }
  for (const ObjectName& name : call.first.names) {
    evidence.renamed[evidence.edits.size()].push_back(
        names.in_second(name).value_or(name.name | spare_names));
  }
  evidence.edits.push_back(edit);
}

}  // namespace

const Landmark& Evidence::landmark_before(const Edit& edit) const {
  return std::ranges::upper_bound(landmarks, FrameNumber{edit.frame}, {}, &Landmark::frame)[-1];
}

void Evidence::rewind_to(const Landmark& landmark) {
  players.good.restore(landmark.snapshots.good);
  players.bad.restore(landmark.snapshots.bad);
}

void collect_edits(Evidence& evidence) {
  bool follows_edit = false;
  int frame_ends = 0;
  const auto on_call = [&](const AlignedCall& call, const NamePairs& names) {
    const bool is_edit = call.change != Change::same;
    const bool joins_previous = std::exchange(follows_edit, is_edit);
    const bool is_in_frame = call.second.frame == evidence.frame();
    if (!is_edit && !is_in_frame) return true;
    Edit edit = edit_of(call);
    edit.joins_previous = joins_previous;
    if (is_edit) add_edit(evidence, edit, call, names);
    if (!is_in_frame) return true;
    const format::FunctionInfo& info = format::function_info(call.function());
    if (info.is_draw || info.is_window_system) evidence.draws.push_back(edit);
    frame_ends += call.first.digest && call.first.call == evidence.players.good.position().call;
    frame_ends += call.second.digest && call.second.call == evidence.players.bad.position().call;
    return frame_ends < 2;
  };
  evidence.names = align_calls(evidence.players.good.path(), evidence.players.bad.path(),
                               FramePairing::by_number, on_call);
}

}  // namespace glreel::replay
