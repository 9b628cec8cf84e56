// The traces in traces/ against the driver's screenshots and their expected frames.
#include <catch2/catch.hpp>
#include <filesystem>
#include <map>
#include <sstream>

#include "core/raster/renderer.h"
#include "replay/diff/pictures.h"
#include "replay/hash.h"
#include "replay/png.h"
#include "replay/revision.h"
#include "replay/selection.h"
#include "tests/support/files.h"

namespace glreel::test {
namespace {

using FrameHashes = std::vector<std::string>;

std::vector<std::string> stems_in(const char* folder, const char* extension) {
  std::vector<std::string> stems;
  for (const auto& entry : std::filesystem::directory_iterator(source_path(folder))) {
    if (entry.path().extension() == extension) stems.push_back(entry.path().stem());
  }
  REQUIRE(!stems.empty());
  return stems;
}

std::string sample_path(const std::string& name) { return source_path("traces/" + name + ".reel"); }

// Only those of this revision, by the trace's name.
std::map<std::string, FrameHashes> expected_hashes() {
  std::map<std::string, FrameHashes> hashes;
  std::istringstream lines(read_file(source_path("traces/hashes.txt")));
  int revision = 0, frame = 0;
  for (std::string name, hash; lines >> revision >> name >> frame >> hash;) {
    if (revision == replay::renderer_revision) hashes[name].push_back(hash);
  }
  return hashes;
}

FrameHashes rendered_hashes(const std::string& name, unsigned threads) {
  FrameHashes hashes;
  replay::Player player(sample_path(name), threads);
  while (player.run_to({.frame = format::FrameNumber{hashes.size()}})) {
    hashes.push_back(replay::hash_text(replay::frame_hash(*player.picture())));
  }
  return hashes;
}

TEST_CASE("each sample program's trace replays as the real driver drew it") {
  for (const std::string& name : stems_in("tests/apps", ".cpp")) {
    INFO(name << "; traces/refresh.py --record makes a trace for a new program");
    replay::Player player(sample_path(name));
    const format::FrameNumber last{player.summary().frames - 1};
    REQUIRE(player.run_to({.frame = last}));
    CHECK(player.unsupported().empty());

    format::Reader reader(sample_path(name));
    const std::optional<raster::Image> driver = replay::recorded_picture(reader, last);
    REQUIRE(driver);
    const auto background = std::ranges::count(driver->texels, driver->texels.back());
    const std::size_t drawn = driver->texels.size() - background;
    CHECK(drawn > driver->texels.size() / 20);
    CHECK(replay::compare_pictures(*driver, *player.picture(), {.error = 8, .forgiving = true})
              .pixels <= drawn / 100);
  }
}

TEST_CASE("frames are the expected ones for any thread count and SIMD target") {
  const auto expected = expected_hashes();
  const std::vector<std::string> targets = raster::simd_targets();
  // The best target comes last, so that it stays selected.
  for (auto target = targets.rbegin(); target != targets.rend(); ++target) {
    REQUIRE(raster::select_simd_target(*target));
    for (const std::string& name : stems_in("traces", ".reel")) {
      for (const unsigned threads : {1, 2, 5}) {
        INFO(name << " with " << *target << " on " << threads
                  << " threads; if the change is meant, run traces/refresh.py");
        REQUIRE(expected.contains(name));
        CHECK(rendered_hashes(name, threads) == expected.at(name));
      }
    }
  }
}

TEST_CASE("frames are the expected ones without the fast paths") {
  const auto expected = expected_hashes();
  raster::allow_fast_paths(false);
  for (const std::string& name : stems_in("traces", ".reel")) {
    INFO(name);
    CHECK(rendered_hashes(name, 2) == expected.at(name));
  }
  raster::allow_fast_paths(true);
}

TEST_CASE("the expected pictures change only together with the renderer's revision") {
  const auto expected = expected_hashes();
  for (const std::string& name : stems_in("traces", ".reel")) {
    INFO(name << "; traces/refresh.py renews the pictures, the hashes and the revision together");
    REQUIRE(expected.contains(name));
    const raster::Image picture = replay::read_png(source_path("traces/expected/" + name + ".png"));
    CHECK(replay::hash_text(replay::frame_hash(picture)) == expected.at(name).back());
  }
}

}  // namespace
}  // namespace glreel::test
