// The residency model: cases worked on paper, a naive reference, and its log of a trace.
#include <algorithm>
#include <catch2/catch.hpp>
#include <random>

#include "replay/residency_sweep.h"
#include "replay/seeker.h"
#include "replay/texture_objects.h"
#include "tests/replay/builder/trace_builder.h"
#include "tests/support/files.h"

namespace glreel::test {
namespace {

using replay::LogIndex;
using replay::Policy;
using replay::ResidencyLog;
using replay::Traffic;

// One call. Textures are numbered from 0.
struct Deed {
  enum Kind : std::uint8_t { draw, respecify, prioritize } kind = draw;
  std::vector<LogIndex> textures;
  int size = 0;
  float priority = 0;
};

struct Workload {
  std::vector<int> sizes;
  std::vector<Deed> deeds;

  // "AB C" draws with textures 0 and 1 together, then with 2.
  Workload& draws(const std::string& words) {
    deeds.emplace_back();
    for (const char letter : words) {
      if (letter == ' ') {
        deeds.emplace_back();
      } else {
        deeds.back().textures.push_back(letter - 'A');
      }
    }
    return *this;
  }
  Workload& then(const Deed& deed) {
    deeds.push_back(deed);
    return *this;
  }

  [[nodiscard]] ResidencyLog log() const {
    replay::ResidencyLogBuilder builder;
    std::vector<int> now = sizes;
    for (std::size_t call = 0; call < deeds.size(); ++call) {
      const auto& [kind, textures, size, priority] = deeds[call];
      if (kind == Deed::prioritize) builder.prioritize(textures[0], priority);
      if (kind == Deed::respecify) {
        builder.release(format::CallNumber{call}, textures[0], texture::MoveKind::respecified);
        now[textures[0]] = size;
      }
      if (kind != Deed::draw) continue;
      std::vector<replay::ResidencyLogBuilder::Sampled> sampled(textures.size());
      for (std::size_t at = 0; at < textures.size(); ++at) {
        sampled[at] = {textures[at], static_cast<std::uint64_t>(now[textures[at]])};
      }
      builder.draw(format::CallNumber{call}, sampled);
    }
    return builder.finish(std::vector<replay::TextureLife>(sizes.size()), {});
  }

  [[nodiscard]] replay::Residency run(int budget, Policy policy = Policy::priority,
                                      bool contiguous = false) const {
    return simulate(log(), {budget, contiguous}, policy);
  }
};

// "B>C" for each eviction of B to make room for C, by call and then by texture.
std::string evictions_of(const replay::Residency& residency) {
  std::multimap<format::CallNumber, std::string> found;
  for (std::size_t at = 0; at < residency.textures.size(); ++at) {
    for (const replay::Interval& interval : residency.textures[at].intervals) {
      if (!interval.end || interval.end->why != texture::MoveKind::evicted) continue;
      found.emplace(interval.end->call,
                    std::string{static_cast<char>('A' + at), '>',
                                static_cast<char>('A' + interval.end->evicted_for)});
    }
  }
  std::string text;
  for (const auto& [call, word] : found) text += (text.empty() ? "" : " ") + word;
  return text;
}

// The rules as the manual gives them, on a memory with an owner for each byte.
class NaiveMemory {
 public:
  NaiveMemory(const Workload& workload, int budget, Policy policy, bool contiguous)
      : deeds_(workload.deeds), policy_(policy), contiguous_(contiguous), owners_(budget, nobody) {
    for (const int size : workload.sizes) textures_.push_back({size});
    for (; now_ < deeds_.size(); ++now_) {
      const Deed& deed = deeds_[now_];
      Texture& first = textures_[deed.textures[0]];
      if (deed.kind == Deed::prioritize) first.priority = deed.priority;
      if (deed.kind == Deed::respecify) {
        std::ranges::replace(owners_, deed.textures[0], nobody);
        first = {deed.size, first.priority};
      }
      if (deed.kind != Deed::draw) continue;
      for (const LogIndex each : deed.textures) use(each);
    }
  }

  Traffic traffic;

 private:
  static constexpr LogIndex nobody = 99;
  using Owners = std::vector<LogIndex>;

  struct Texture {
    int size = 0;
    double priority = 1, last_use = 0;
    bool was_sent = false;
  };

  [[nodiscard]] bool is_in(std::size_t deed, LogIndex texture) const {
    return std::ranges::count(deeds_[deed].textures, texture) != 0;
  }

  [[nodiscard]] bool has_room(const Owners& owners, int size) const {
    return contiguous_ ? !std::ranges::search_n(owners, size, nobody).empty()
                       : std::ranges::count(owners, nobody) >= size;
  }

  [[nodiscard]] std::pair<double, double> rank(LogIndex texture) const {
    const Texture& each = textures_[texture];
    if (policy_ == Policy::priority) return {each.priority, each.last_use};
    if (policy_ == Policy::lru) return {0, each.last_use};
    if (policy_ == Policy::mru) return {0, -each.last_use};
    for (std::size_t later = now_; later < deeds_.size(); ++later) {
      if (!is_in(later, texture) || deeds_[later].kind == Deed::prioritize) continue;
      if (deeds_[later].kind == Deed::respecify) break;
      return {-static_cast<double>(later), each.last_use};
    }
    return {-1e9, each.last_use};
  }

  void evict(int size) {
    Owners others;
    for (const LogIndex owner : owners_) {
      if (owner != nobody && !is_in(now_, owner)) others.push_back(owner);
    }
    ++traffic.evictions;
    if (std::ranges::count(owners_, nobody) >= size) ++traffic.fragmentation_evictions;
    const LogIndex victim = std::ranges::min(others, {}, [&](LogIndex each) { return rank(each); });
    std::ranges::replace(owners_, victim, nobody);
  }

  void use(LogIndex texture) {
    Texture& used = textures_[texture];
    used.last_use = ++clock_;
    if (std::ranges::count(owners_, texture) != 0) {
      ++traffic.hits;
      return;
    }
    ++traffic.misses;
    traffic.bytes_loaded += used.size;
    if (std::exchange(used.was_sent, true)) {
      ++traffic.reloads;
      traffic.bytes_reloaded += used.size;
    }
    Owners emptied = owners_;
    std::ranges::replace_if(
        emptied, [&](LogIndex each) { return !is_in(now_, each); }, nobody);
    if (!has_room(emptied, used.size)) {
      ++traffic.streamed;
      return;
    }
    while (!has_room(owners_, used.size)) evict(used.size);
    auto at =
        contiguous_ ? std::ranges::search_n(owners_, used.size, nobody).begin() : owners_.begin();
    for (int byte = 0; byte < used.size; ++byte)
      *(at = std::find(at, owners_.end(), nobody)) = texture;
  }

  const std::vector<Deed>& deeds_;
  Policy policy_;
  bool contiguous_;
  Owners owners_;
  std::vector<Texture> textures_;
  std::size_t now_ = 0;
  double clock_ = 0;
};

// Its draws drift from the first textures to the last, so that some fall out of use.
Workload random_workload(unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](unsigned limit) { return static_cast<int>(random() % limit); };
  constexpr int textures = 10, deeds = 40, in_use = 4;
  Workload workload;
  for (int at = 0; at < textures; ++at) workload.sizes.push_back(1 + below(6));
  for (int at = 0; at < deeds; ++at) {
    const auto some = [&] {
      return static_cast<LogIndex>(at * (textures - in_use + 1) / deeds + below(in_use));
    };
    const int choice = below(10);
    Deed deed{choice == 0   ? Deed::respecify
              : choice == 1 ? Deed::prioritize
                            : Deed::draw,
              {some()},
              1 + below(6),
              static_cast<float>(below(3)) / 2};
    for (int more = deed.kind == Deed::draw ? below(3) : 0; more > 0; --more) {
      const LogIndex other = some();
      if (std::ranges::count(deed.textures, other) == 0) deed.textures.push_back(other);
    }
    workload.then(deed);
    if (below(8) == 0) workload.then(deed);
  }
  return workload;
}

// A size becomes the width of a row of 4-byte texels. Texture n has the name n, so that the
// first is the default one. Returns the call that ends each deed.
std::vector<format::CallNumber> write_workload(const Workload& workload, const std::string& path) {
  TraceBuilder gl(path);
  const auto define = [&](GLuint name, int size) {
    gl(glBindTexture, GL_TEXTURE_2D, name);
    gl(glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    return gl(glTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA8, size, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
              Texels(size, 0xFF808080 + 12 * name));
  };
  for (GLuint name = 0; name < workload.sizes.size(); ++name) define(name, workload.sizes[name]);
  std::vector<format::CallNumber> ends;
  for (const auto& [kind, textures, size, priority] : workload.deeds) {
    for (std::size_t unit = 0; unit < 3; ++unit) {
      gl(glActiveTexture, GL_TEXTURE0 + unit);
      gl(unit < textures.size() ? glEnable : glDisable, GL_TEXTURE_2D);
      gl(glBindTexture, GL_TEXTURE_2D, textures[unit < textures.size() ? unit : 0]);
    }
    ends.push_back(kind == Deed::draw ? gl.quad()
                   : kind == Deed::respecify
                       ? define(textures[0], size)
                       : gl(glTexParameterf, GL_TEXTURE_2D, GL_TEXTURE_PRIORITY, priority));
  }
  gl.finish();
  return ends;
}

Names residents_in(const gl::State& state) {
  Names names;
  for (const replay::TextureEntry& entry : replay::texture_objects(state)) {
    if (entry.resident) names.push_back(entry.name);
  }
  return names;
}

Names residents_at(format::CallNumber call, const ResidencyLog& log,
                   const replay::Residency& residency) {
  Names names;
  for (std::size_t at = 0; at < log.textures.size(); ++at) {
    for (const replay::Interval& stay : residency.textures[at].intervals) {
      if (stay.call <= call && (!stay.end || call < stay.end->call))
        names.push_back(log.textures[at].name);
    }
  }
  return names;
}

}  // namespace

TEST_CASE("among equal priorities the least recently used is evicted") {
  const Workload workload = Workload{{1, 1, 1, 1}}.draws("A B C A D B");
  CHECK(evictions_of(workload.run(3)) == "B>D C>B");
  CHECK(workload.run(3).total == Traffic{.hits = 1,
                                         .misses = 5,
                                         .reloads = 1,
                                         .evictions = 2,
                                         .bytes_loaded = 5,
                                         .bytes_reloaded = 1});
  // Within a draw, the lower unit counts as the earlier use.
  CHECK(evictions_of(Workload{{1, 1, 1}}.draws("A BA C").run(2)) == "B>C");
}

TEST_CASE("the lowest priority is evicted first, unless the draw needs it") {
  Workload workload = Workload{{1, 1, 1, 1}}.draws("A B C").then({Deed::prioritize, {2}, 0, 0.5F});
  CHECK(evictions_of(Workload(workload).draws("D").run(3)) == "C>D");
  CHECK(evictions_of(Workload(workload).draws("D").run(3, Policy::lru)) == "A>D");
  CHECK(evictions_of(workload.draws("DC").run(3)) == "A>D");
}

TEST_CASE("a cycle that is one texture too long defeats LRU, and not MRU") {
  const Workload cycle = Workload{{1, 1, 1}}.draws("A B C A B C");
  CHECK(evictions_of(cycle.run(2, Policy::lru)) == "A>C B>A C>B A>C");
  CHECK(evictions_of(cycle.run(2, Policy::mru)) == "B>C A>B");
  CHECK(evictions_of(Workload{{1, 1, 1, 1}}.draws("A B C D C A B").run(3, Policy::furthest)) ==
        "B>D D>B");
}

TEST_CASE("a texture that cannot fit is paid for at each use, and evicts nothing") {
  const replay::Residency oversize = Workload{{2, 5}}.draws("A B B A B").run(4);
  CHECK(oversize.total == Traffic{.hits = 1,
                                  .misses = 4,
                                  .reloads = 2,
                                  .streamed = 3,
                                  .bytes_loaded = 17,
                                  .bytes_reloaded = 10});
  CHECK(oversize.textures[1].intervals.empty());
  CHECK(oversize.frames.at(0).working_set_bytes == 7);
  CHECK(oversize.frames.at(0).resident_bytes == 2);
  CHECK(Workload{{3, 3}}.draws("AB AB").run(4).textures[1].traffic.streamed == 2);
}

// A and C go, and D needs two bytes of the four: .BB. has no such gap, and ..BB has.
TEST_CASE("in contiguous memory one order of binds fits and another does not") {
  const auto after = [](const std::string& order, bool contiguous) {
    return Workload{{1, 2, 1, 2}}
        .draws(order)
        .then({Deed::respecify, {0}, 1})
        .then({Deed::respecify, {2}, 1})
        .draws("D B")
        .run(4, Policy::priority, contiguous);
  };
  CHECK(evictions_of(after("A C B", true)).empty());
  CHECK(evictions_of(after("A B C", false)).empty());
  const replay::Residency fragmented = after("A B C", true);
  CHECK(evictions_of(fragmented) == "B>D");
  CHECK(fragmented.total.fragmentation_evictions == 1);
  CHECK(fragmented.textures[1].intervals.at(0).offset == 1);
  CHECK(fragmented.textures[1].intervals.at(1).offset == 2);
}

// With 1 byte, B cannot fit and leaves A alone. With 2 it evicts A, and with 3 both fit.
TEST_CASE("more memory can mean more loads") {
  const Workload workload = Workload{{1, 2}}.draws("A B A");
  CHECK(workload.run(2).total.reloads == 1);
  CHECK(smallest_budget_without_reload(workload.log(), false, Policy::lru).bytes == 1);
  CHECK(budget_for_everything(workload.log(), false) == 3);
}

TEST_CASE("the model and its search agree with a naive reference on random workloads") {
  const Policy policy = GENERATE(from_range(replay::all_policies));
  const bool contiguous = GENERATE(false, true);
  for (unsigned seed = 0; seed < 12; ++seed) {
    const Workload workload = random_workload(seed);
    const ResidencyLog log = workload.log();
    const auto everything = static_cast<int>(budget_for_everything(log, contiguous));
    std::optional<std::uint64_t> smallest;
    for (int budget = everything; budget >= 0; --budget) {
      CAPTURE(policy_name(policy), contiguous, seed, budget);
      const Traffic expected = NaiveMemory(workload, budget, policy, contiguous).traffic;
      REQUIRE(simulate(log, {budget, contiguous}, policy).total == expected);
      REQUIRE(total_traffic(log, {budget, contiguous}, policy) == expected);
      if (budget == everything) CHECK(expected.evictions + expected.streamed == 0);
      if (expected.reloads == 0) smallest = budget;
    }
    CAPTURE(policy_name(policy), contiguous, seed);
    CHECK(smallest_budget_without_reload(log, contiguous, policy).bytes == smallest);
  }
}

// A must outlast the four small ones. The search starts at 10001, with room for one of them.
TEST_CASE("a search that is cut short gives a budget that needs no reload, and says so") {
  const ResidencyLog pinned = Workload{{10000, 1, 1, 1, 1}}.draws("A B B C C D D E E A").log();
  CHECK(smallest_budget_without_reload(pinned, false, Policy::lru).bytes == 10004);
  const replay::SmallestBudget rough =
      smallest_budget_without_reload(pinned, false, Policy::lru, 0);
  CHECK_FALSE(rough.is_exact);
  CHECK(rough.bytes == 10001 + 10001 / 256);
}

TEST_CASE("a replay, a checkpoint and a simulation of the log have the same textures resident") {
  const unsigned seed = GENERATE(1U, 2U, 3U);
  const ScratchFolder folder;
  const Workload workload = random_workload(seed);
  const std::vector<format::CallNumber> ends = write_workload(workload, folder / "t.reel");
  replay::Player logged(folder / "t.reel", 1), unlimited(folder / "t.reel", 1);
  const ResidencyLog log = log_residency(logged);
  unlimited.run_to({});

  // All settings have one cache, and later seekers find what earlier ones saved.
  for (const auto& [budget, contiguous] :
       {std::pair{9, false}, {9, true}, {14, false}, {9, false}}) {
    const texture::MemorySettings memory{4 * budget, contiguous};
    const replay::Residency residency = simulate(log, memory, Policy::priority);
    CHECK(residency.total.misses ==
          NaiveMemory(workload, budget, Policy::priority, contiguous).traffic.misses);
    replay::Player straight(folder / "t.reel", 1), sought(folder / "t.reel", 1);
    straight.set_texture_memory(memory);
    sought.set_texture_memory(memory);
    replay::Seeker seeker(sought, {.folder = folder / "cache", .spacing = {}});
    for (std::size_t at = 0; at < ends.size(); ++at) {
      CAPTURE(seed, budget, contiguous, at);
      REQUIRE(straight.run_to({ends[at]}));
      REQUIRE(residents_in(straight.device().state()) == residents_at(ends[at], log, residency));
      if (at % 8 != 0) continue;
      const format::CallNumber backwards = ends[ends.size() - 1 - at];
      REQUIRE(seeker.go_to({backwards}, replay::Need::state));
      REQUIRE(residents_in(sought.device().state()) == residents_at(backwards, log, residency));
    }
    CHECK(straight.picture()->texels == unlimited.picture()->texels);
  }
}

TEST_CASE("the log has each frame's draws, and the driver's answers beside the model's") {
  const ScratchFolder folder;
  TraceBuilder gl(folder / "t.reel");
  gl(glEnable, GL_TEXTURE_2D);
  for (const GLuint name : {1, 2}) {
    gl.texture(name, 4, 0);
    gl.quad();
    gl.quad();
  }
  gl.swap();
  const Names both{1, 2};
  const std::vector<GLboolean> answers{GL_FALSE, GL_FALSE};
  gl(glAreTexturesResident, 2, both, answers);
  format::Call all = TraceBuilder::make(glAreTexturesResident, {2, both, answers});
  all.result = format::Value::of(GL_TRUE);
  gl.write(all);
  gl(glAreTexturesResident, 2, Names{1, 9}, answers);  // An error, and so no answer.
  gl(glDeleteTextures, 1, Names{2});
  gl.texture(2, 2, 0);
  gl(glGetTexParameterfv, GL_TEXTURE_2D, GL_TEXTURE_RESIDENT, std::vector{1.0F});
  gl.quad();
  gl.finish();

  replay::Player player(folder / "t.reel", 1);
  const ResidencyLog log = log_residency(player);
  const replay::Residency residency = simulate(log, {64}, Policy::priority);
  std::vector<bool> recorded;
  recorded.reserve(log.questions.size());
  for (const ResidencyLog::Question& question : log.questions)
    recorded.push_back(question.recorded);
  CHECK(recorded == std::vector{false, false, true, true, true});
  CHECK(residency.answers == std::vector{false, true, false, true, false});
  REQUIRE(residency.frames.size() == 2);
  CHECK(residency.frames[0].working_set == 2);
  CHECK(residency.frames[0].traffic ==
        Traffic{.hits = 2, .misses = 2, .evictions = 1, .bytes_loaded = 128});
  CHECK(residency.frames[1].traffic == Traffic{.misses = 1, .bytes_loaded = 16});
  CHECK(residency.frames[1].resident_bytes == 16);
}

}  // namespace glreel::test
