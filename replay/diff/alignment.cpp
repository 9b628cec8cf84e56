#include "replay/diff/alignment.h"

#include <algorithm>

#include "replay/diff/sequences.h"

namespace glreel::replay {
namespace {

// A longer frame is aligned in parts that overlap by half.
constexpr std::size_t window_calls = 1 << 19;
constexpr std::size_t window_names = 1 << 22;
constexpr std::size_t most_frames_passed_over = 4096;
constexpr std::size_t most_slide_steps = 256;

// The calls of one trace that wait to be aligned. All are of one frame.
class CallWindow {
 public:
  explicit CallWindow(const std::string& path) : reader_(path) {}

  void fill() {
    while (!has_frame_end_ && calls.size() < window_calls && names_.size() < window_names) {
      const format::Call* call = reader_.next();
      if (call) calls.push_back(digester_.digest(*call, names_));
      is_at_end_ = !call;
      has_frame_end_ = !call || call->ends_frame;
    }
  }

  // Forgets the calls that were taken. True if that ends the frame.
  bool drop_taken() {
    const std::uint32_t names = taken < calls.size() ? calls[taken].names_begin : names_.size();
    calls.erase(calls.begin(), calls.begin() + std::exchange(taken, 0));
    names_.erase(names_.begin(), names_.begin() + names);
    for (CallDigest& call : calls) call.names_begin -= names, call.names_end -= names;
    return has_frame_end_ && calls.empty();
  }

  void next_frame() {
    if (!is_at_end_) ++frame;
    has_frame_end_ = is_at_end_;
  }

  AlignedSide take() {
    const CallDigest& call = calls[taken++];
    next_number_ = CallNumber{number(call.number) + 1};
    return {&call, call.number, FrameNumber{frame},
            std::span(names_).subspan(call.names_begin, call.names_end - call.names_begin)};
  }
  [[nodiscard]] AlignedSide lack() const { return {nullptr, next_number_, FrameNumber{frame}}; }

  [[nodiscard]] bool wants_refill() const { return !has_frame_end_ && taken > calls.size() / 2; }
  [[nodiscard]] bool is_at_end() const { return is_at_end_; }
  [[nodiscard]] std::uint64_t frames() const { return reader_.summary().frames; }

  template <typename Value>
  [[nodiscard]] std::vector<std::uint64_t> values(Value CallDigest::*member, std::size_t begin,
                                                  std::size_t end) const {
    std::vector<std::uint64_t> all(end - begin);
    for (auto at = begin; at < end; ++at) {
      all[at - begin] = static_cast<std::uint64_t>(calls[at].*member);
    }
    return all;
  }

  std::vector<CallDigest> calls;
  std::size_t taken = 0;
  std::uint64_t frame = 0;

 private:
  format::Reader reader_;
  CallDigester digester_;
  std::vector<ObjectName> names_;
  CallNumber next_number_{};
  bool has_frame_end_ = false, is_at_end_ = false;
};

std::vector<std::uint64_t> keys_of_frames(const std::string& path) {
  format::Reader reader(path);
  CallDigester digester;
  std::vector<ObjectName> names;
  std::vector<std::uint64_t> keys{0};
  while (const format::Call* call = reader.next()) {
    names.clear();
    keys.back() = keys.back() * 0x100000001B3 + digester.digest(*call, names).key;
    if (call->ends_frame) keys.push_back(0);
  }
  keys.pop_back();
  return keys;
}

// How many frames of `longer` to pass over so that one equals the shorter trace's.
std::size_t frames_to_pass(std::span<const std::uint64_t> longer, std::uint64_t longer_at,
                           std::span<const std::uint64_t> shorter, std::uint64_t shorter_at) {
  if (shorter_at >= shorter.size() || longer_at >= longer.size()) return 0;
  const std::size_t left = longer.size() - longer_at, needed = shorter.size() - shorter_at;
  for (std::size_t count = 0; count + needed <= left && count < most_frames_passed_over; ++count) {
    if (longer[longer_at + count] == shorter[shorter_at]) return count;
  }
  return 0;
}

// How well a call opens a block of calls that belong together.
int opening_rank(const CallDigest& call) {
  if (call.creates_names) return 2;
  const std::string_view name = format::function_info(call.function).name;
  return name == "glBegin" || name == "glNewList" || name.starts_with("glPush");
}

// A block that only one side has can often sit in several places. It goes where it opens best, so
// that an inserted texture keeps its own glGenTextures. It stays within [least, most).
std::ptrdiff_t best_slide(const std::vector<CallDigest>& calls, std::size_t begin, std::size_t end,
                          std::size_t least, std::size_t most) {
  std::size_t best = begin;
  const auto consider = [&](std::size_t at) {
    if (opening_rank(calls[at]) > opening_rank(calls[best])) best = at;
  };
  for (std::size_t step = 1; step <= std::min(begin - least, most_slide_steps) &&
                             calls[begin - step].key == calls[end - step].key;
       ++step) {
    consider(begin - step);
  }
  for (std::size_t step = 0; step < std::min(most - end, most_slide_steps) &&
                             calls[begin + step].key == calls[end + step].key;
       ++step) {
    consider(begin + step + 1);
  }
  return static_cast<std::ptrdiff_t>(best - begin);
}

class CallAligner {
 public:
  CallAligner(const std::string& first, const std::string& second, FramePairing pairing,
              const OnAlignedCall& on_call)
      : first_(first), second_(second), on_call_(on_call) {
    if (pairing == FramePairing::by_number || first_.frames() == second_.frames()) return;
    first_frames_ = keys_of_frames(first);
    second_frames_ = keys_of_frames(second);
  }

  NamePairs run() {
    while (goes_on_ && !(first_.is_at_end() && second_.is_at_end())) {
      pass_over(first_, frames_to_pass(first_frames_, first_.frame, second_frames_, second_.frame));
      pass_over(second_,
                frames_to_pass(second_frames_, second_.frame, first_frames_, first_.frame));
      align_frame();
    }
    return std::move(names_);
  }

 private:
  void pass_over(CallWindow& side, std::size_t frames) {
    for (; goes_on_ && frames != 0; --frames, side.next_frame()) {
      do {
        side.fill();
        while (goes_on_ && side.taken < side.calls.size()) give_alone(side);
      } while (goes_on_ && !side.drop_taken());
    }
  }

  void align_frame() {
    for (bool is_done = false; goes_on_ && !is_done;) {
      first_.fill();
      second_.fill();
      std::vector<Gap> gaps = find_gaps(first_.values(&CallDigest::key, 0, first_.calls.size()),
                                        second_.values(&CallDigest::key, 0, second_.calls.size()));
      slide(gaps);
      for (const Gap& gap : gaps) {
        give_pairs(gap.first_begin);
        if (can_give()) give_gap(gap);
      }
      give_pairs(first_.calls.size());
      is_done = first_.drop_taken();
      is_done = second_.drop_taken() && is_done;
    }
    first_.next_frame();
    second_.next_frame();
  }

  void slide(std::vector<Gap>& gaps) const {
    const Gap start, end{first_.calls.size(), 0, second_.calls.size(), 0};
    for (std::size_t at = 0; at < gaps.size(); ++at) {
      Gap& gap = gaps[at];
      if (gap.first_size() != 0 && gap.second_size() != 0) continue;
      const Gap& before = at != 0 ? gaps[at - 1] : start;
      const Gap& after = at + 1 < gaps.size() ? gaps[at + 1] : end;
      const std::ptrdiff_t by = gap.first_size() != 0
                                    ? best_slide(first_.calls, gap.first_begin, gap.first_end,
                                                 before.first_end, after.first_begin)
                                    : best_slide(second_.calls, gap.second_begin, gap.second_end,
                                                 before.second_end, after.second_begin);
      gap = {gap.first_begin + by, gap.first_end + by, gap.second_begin + by, gap.second_end + by};
    }
  }

  // Within a gap, calls of the same function are paired.
  void give_gap(const Gap& gap) {
    const auto function = &CallDigest::function;
    for (const Gap& part : find_gaps(first_.values(function, gap.first_begin, gap.first_end),
                                     second_.values(function, gap.second_begin, gap.second_end))) {
      give_pairs(gap.first_begin + part.first_begin);
      while (can_give() && first_.taken < gap.first_begin + part.first_end) give_alone(first_);
      while (can_give() && second_.taken < gap.second_begin + part.second_end) give_alone(second_);
    }
    give_pairs(gap.first_end);
  }

  [[nodiscard]] bool can_give() const {
    return goes_on_ && !first_.wants_refill() && !second_.wants_refill();
  }

  void give_pairs(std::size_t first_end) {
    while (can_give() && first_.taken < first_end) {
      AlignedCall call{Change::changed, first_.take(), second_.take()};
      if (call.first.digest->key == call.second.digest->key && names_agree(call)) {
        call.change = Change::same;
      }
      give(call);
    }
  }

  void give_alone(CallWindow& side) {
    give(&side == &first_ ? AlignedCall{Change::removed, first_.take(), second_.lack()}
                          : AlignedCall{Change::inserted, first_.lack(), second_.take()});
  }

  bool names_agree(const AlignedCall& call) {
    return call.first.digest->creates_names ||
           std::ranges::equal(call.first.names, call.second.names,
                              [&](auto one, auto other) { return names_.use(one, other); });
  }

  void give(const AlignedCall& call) {
    if ((call.first.digest ? call.first : call.second).digest->creates_names) {
      names_.create(call.first.names, call.second.names);
    }
    goes_on_ = on_call_(call, names_);
  }

  CallWindow first_, second_;
  std::vector<std::uint64_t> first_frames_, second_frames_;  // If frames are paired by content.
  const OnAlignedCall& on_call_;
  NamePairs names_;
  bool goes_on_ = true;
};

}  // namespace

std::string_view change_name(Change change) {
  constexpr std::string_view names[] = {"same", "changed", "removed", "inserted"};
  return names[static_cast<std::size_t>(change)];
}

NamePairs align_calls(const std::string& first, const std::string& second, FramePairing pairing,
                      const OnAlignedCall& on_call) {
  return CallAligner(first, second, pairing, on_call).run();
}

}  // namespace glreel::replay
