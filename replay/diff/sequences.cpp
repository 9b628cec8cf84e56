#include "replay/diff/sequences.h"

#include <algorithm>
#include <cstdlib>
#include <tuple>

namespace glreel::replay {
namespace {

constexpr int most_edits_searched = 400;
constexpr int most_anchor_rounds = 3;

struct Anchor {
  std::size_t first, second;
};

// The longest series of these, which rise in `first`, that also rises in `second`.
std::vector<Anchor> longest_rising(const std::vector<Anchor>& anchors) {
  std::vector<std::size_t> ends, before(anchors.size());  // `ends` by the length of the series.
  for (std::size_t at = 0; at < anchors.size(); ++at) {
    const auto place = std::ranges::lower_bound(ends, anchors[at].second, {},
                                                [&](auto end) { return anchors[end].second; });
    if (place != ends.begin()) before[at] = place[-1];
    (place != ends.end() ? *place : ends.emplace_back()) = at;
  }
  std::vector<Anchor> series(ends.size());
  for (std::size_t length = ends.size(), at = length != 0 ? ends.back() : 0; length != 0;
       at = before[at]) {
    series[--length] = anchors[at];
  }
  return series;
}

class GapFinder {
 public:
  GapFinder(std::span<const std::uint64_t> first, std::span<const std::uint64_t> second)
      : first_(first), second_(second) {}

  std::vector<Gap> run() {
    align({0, first_.size(), 0, second_.size()}, most_anchor_rounds);
    return std::move(gaps_);
  }

 private:
  // A path of some number of edits ends on the diagonal x - y.
  struct PathEnd {
    int edits = 0, diagonal = 0;
    bool is_complete = false;
  };

  void align(Gap rest, int anchor_rounds) {
    for (trim(rest); rest.first_size() != 0 && rest.second_size() != 0; trim(rest)) {
      const PathEnd end = search(rest);
      if (!end.is_complete && anchor_rounds != 0) {
        if (split_at_anchors(rest, anchor_rounds - 1)) return;
        anchor_rounds = 0;
      }
      follow(end, rest);
    }
    add(rest);
  }

  void trim(Gap& gap) const {
    const auto has_both = [&] { return gap.first_size() != 0 && gap.second_size() != 0; };
    while (has_both() && first_[gap.first_begin] == second_[gap.second_begin]) {
      ++gap.first_begin, ++gap.second_begin;
    }
    while (has_both() && first_[gap.first_end - 1] == second_[gap.second_end - 1]) {
      --gap.first_end, --gap.second_end;
    }
  }

  // The furthest x on a diagonal after so many edits, or -1 if there is no such path.
  [[nodiscard]] std::ptrdiff_t reach(int edits, int diagonal) const {
    if (std::abs(diagonal) > edits) return -1;
    return reach_[(edits * (edits + 1) + diagonal + edits) / 2];
  }

  // The best last edit of such a path: the diagonal that it comes from, and the x that it gives.
  [[nodiscard]] std::pair<int, std::ptrdiff_t> last_edit(const Gap& gap, int edits,
                                                         int diagonal) const {
    const auto width = static_cast<std::ptrdiff_t>(gap.first_size());
    const auto height = static_cast<std::ptrdiff_t>(gap.second_size());
    std::ptrdiff_t removing = reach(edits - 1, diagonal - 1);
    std::ptrdiff_t inserting = reach(edits - 1, diagonal + 1);
    removing = removing >= 0 && removing < width ? removing + 1 : -1;
    if (inserting - diagonal > height) inserting = -1;
    return {removing > inserting ? diagonal - 1 : diagonal + 1, std::max(removing, inserting)};
  }

  // Myers' greedy search. When it gives up, the path that came furthest is the answer.
  PathEnd search(const Gap& gap) {
    const auto ones = first_.subspan(gap.first_begin, gap.first_size());
    const auto others = second_.subspan(gap.second_begin, gap.second_size());
    reach_.assign(1, 0);
    PathEnd best;
    std::pair<std::ptrdiff_t, int> best_score{0, 0};
    for (int edits = 1; edits <= most_edits_searched; ++edits) {
      for (int diagonal = -edits; diagonal <= edits; diagonal += 2) {
        std::ptrdiff_t x = last_edit(gap, edits, diagonal).second, y = x - diagonal;
        while (x >= 0 && x < std::ssize(ones) && y < std::ssize(others) && ones[x] == others[y]) {
          ++x, ++y;
        }
        reach_.push_back(x);
        if (x == std::ssize(ones) && y == std::ssize(others)) return {edits, diagonal, true};
        const std::pair score{x + y, -std::abs(diagonal)};
        if (x >= 0 && score > best_score) best_score = score, best = {edits, diagonal};
      }
    }
    return best;
  }

  // Adds the path's gaps, and takes what it covers off `rest`.
  void follow(PathEnd end, Gap& rest) {
    std::vector<Gap> backwards;
    for (int edits = end.edits, diagonal = end.diagonal; edits != 0; --edits) {
      const auto [from, x] = last_edit(rest, edits, diagonal);
      const std::size_t one = rest.first_begin + x, other = rest.second_begin + x - diagonal;
      backwards.push_back(from < diagonal ? Gap{one - 1, one, other, other}
                                          : Gap{one, one, other - 1, other});
      diagonal = from;
    }
    std::for_each(backwards.rbegin(), backwards.rend(), [&](const Gap& gap) { add(gap); });
    rest.first_begin += reach(end.edits, end.diagonal);
    rest.second_begin += reach(end.edits, end.diagonal) - end.diagonal;
  }

  [[nodiscard]] std::vector<Anchor> unique_matches(const Gap& gap) const {
    std::vector<std::tuple<std::uint64_t, bool, std::size_t>> all;  // Value, side and place.
    for (auto at = gap.first_begin; at < gap.first_end; ++at) all.emplace_back(first_[at], 0, at);
    for (auto at = gap.second_begin; at < gap.second_end; ++at)
      all.emplace_back(second_[at], 1, at);
    std::ranges::sort(all);
    std::vector<Anchor> matches;
    for (std::size_t at = 0, end = 0; at < all.size(); at = end) {
      while (end < all.size() && get<0>(all[end]) == get<0>(all[at])) ++end;
      if (end - at == 2 && get<1>(all[at]) != get<1>(all[at + 1])) {
        matches.push_back({get<2>(all[at]), get<2>(all[at + 1])});
      }
    }
    std::ranges::sort(matches, {}, &Anchor::first);
    return matches;
  }

  bool split_at_anchors(Gap rest, int anchor_rounds) {
    const std::vector<Anchor> anchors = longest_rising(unique_matches(rest));
    if (anchors.empty()) return false;
    for (const Anchor& anchor : anchors) {
      align({rest.first_begin, anchor.first, rest.second_begin, anchor.second}, anchor_rounds);
      rest.first_begin = anchor.first + 1;
      rest.second_begin = anchor.second + 1;
    }
    align(rest, anchor_rounds);
    return true;
  }

  void add(const Gap& gap) {
    if (gap.first_size() == 0 && gap.second_size() == 0) return;
    if (gaps_.empty() || gaps_.back().first_end != gap.first_begin) return gaps_.push_back(gap);
    gaps_.back().first_end = gap.first_end;
    gaps_.back().second_end = gap.second_end;
  }

  std::span<const std::uint64_t> first_, second_;
  std::vector<std::ptrdiff_t> reach_;
  std::vector<Gap> gaps_;
};

}  // namespace

std::vector<Gap> find_gaps(std::span<const std::uint64_t> first,
                           std::span<const std::uint64_t> second) {
  return GapFinder(first, second).run();
}

}  // namespace glreel::replay
