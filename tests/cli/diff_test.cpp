// The three diffs, and diff, bisect and pixel as users run them.
#include <catch2/catch.hpp>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>
#include <random>

#include "replay/diff/pictures.h"
#include "replay/diff/sequences.h"
#include "replay/png.h"
#include "tests/replay/builder/trace_builder.h"
#include "tests/support/files.h"
#include "tests/support/process.h"

namespace glreel::test {
namespace {

using Catch::Contains;
using Sequence = std::vector<std::uint64_t>;

TEST_CASE("one wrong pixel in a million is a difference, unless it is tolerated") {
  const raster::Image first(1000, 1000, 1, 0xFF808080);
  raster::Image second(1000, 1000, 1, 0x00808080);
  second.row(989)[20] = 0xFF80808A;
  const replay::PictureDifference found = replay::compare_pictures(first, second);
  CHECK((found.differs && found.pixels == 1 && found.largest_error == 10));
  CHECK(found.bounds == replay::Box{20, 10, 1, 1});
  CHECK(found.psnr == Approx(10 * std::log10(255.0 * 255 / (100 / 3e6))));
  CHECK(replay::compare_pictures(first, second, {.error = 9}).differs);
  CHECK(!replay::compare_pictures(first, second, {.error = 10}).differs);
  CHECK(!replay::compare_pictures(first, second, {.pixels = 1}).differs);
  CHECK(replay::compare_pictures(first, second, {.error = 8, .forgiving = true}).differs);
  CHECK(replay::compare_pictures(first, raster::Image(2, 2), {.error = 255}).differs);
}

raster::Image edge_at(int column) {
  raster::Image image(16, 3, 1, 0xFF000000);
  for (int y = 0; y < 3; ++y) std::fill_n(image.row(y), column, 0xFF00C800);
  return image;
}

TEST_CASE("forgiving lets an edge move by one pixel, and no more") {
  CHECK(replay::compare_pictures(edge_at(3), edge_at(4), {.error = 8}).differs);
  CHECK(!replay::compare_pictures(edge_at(3), edge_at(4), {.forgiving = true}).differs);
  const auto moved = replay::compare_pictures(edge_at(3), edge_at(5), {8, true});
  CHECK(moved.pixels == 6);
  CHECK(moved.largest_error == 200);
  CHECK(moved.bounds == replay::Box{3, 0, 2, 3});

  raster::Image speck = edge_at(3);
  speck.row(1)[6] = 0x00090000;
  CHECK(replay::compare_pictures(edge_at(3), speck, {9, true}).pixels == 0);
  CHECK(replay::compare_pictures(edge_at(3), speck, {8, true}).pixels == 1);
  CHECK(replay::compare_pictures(speck, edge_at(3), {8, true}).pixels == 1);
}

TEST_CASE("a forgiven edge is not the largest error, and is blue in the heat map") {
  raster::Image speck = edge_at(4);
  speck.row(1)[12] = 0x00200000;
  const auto found = replay::compare_pictures(edge_at(3), speck, {8, true});
  CHECK(found.largest_error == 0x20);
  CHECK(found.worst == replay::Point{12, 1});
  const raster::Image map = replay::heat_map(edge_at(3), speck, {8, true});
  CHECK(replay::color_text(replay::pixel_at(map, {3, 1})) == "#2850be");
  CHECK_THAT(replay::color_text(replay::pixel_at(map, {12, 1})), Catch::StartsWith("#ff"));
}

// Checks that the gaps turn the first into the second, and counts the elements outside them.
std::size_t kept_by_alignment(const Sequence& first, const Sequence& second) {
  Sequence made;
  std::size_t at = 0, kept = first.size();
  for (const replay::Gap& gap : replay::find_gaps(first, second)) {
    made.insert(made.end(), first.data() + at, first.data() + gap.first_begin);
    made.insert(made.end(), second.data() + gap.second_begin, second.data() + gap.second_end);
    at = gap.first_end;
    kept -= gap.first_size();
  }
  made.insert(made.end(), first.data() + at, first.data() + first.size());
  CHECK((made == second));
  return kept;
}

std::size_t longest_common_subsequence(const Sequence& first, const Sequence& second) {
  std::vector<std::size_t> row(second.size() + 1);
  for (const std::uint64_t element : first) {
    const std::vector<std::size_t> above = row;
    for (std::size_t at = 0; at < second.size(); ++at) {
      row[at + 1] = element == second[at] ? above[at] + 1 : std::max(row[at], above[at + 1]);
    }
  }
  return row.back();
}

TEST_CASE("alignment keeps all that short sequences share, and copes with long ones") {
  std::mt19937 dice(6);
  const auto random_sequence = [&](std::size_t size, unsigned symbols) {
    Sequence sequence(size);
    std::ranges::generate(sequence, [&] { return dice() % symbols; });
    return sequence;
  };
  for (int round = 0; round < 300; ++round) {
    const Sequence first = random_sequence(dice() % 40, 4),
                   second = random_sequence(dice() % 40, 4);
    CHECK(kept_by_alignment(first, second) == longest_common_subsequence(first, second));
  }
  const Sequence one = random_sequence(1500, 4), other = random_sequence(1300, 4);
  CHECK(kept_by_alignment(one, other) > longest_common_subsequence(one, other) * 9 / 10);
  Sequence first(20000);
  std::iota(first.begin(), first.end(), 10);
  Sequence second = first;
  second.insert(second.begin() + 9000, 5000, 1);
  second.front() = second.back() = 2;
  CHECK(kept_by_alignment(first, second) == first.size() - 2);
}

// Two traces, a.reel and b.reel, in the working folder.
class Compared {
 protected:
  ScratchFolder folder;

  void write(const std::function<void(TraceBuilder&, bool)>& scene) {
    for (const bool is_b : {false, true}) {
      TraceBuilder gl(folder / (is_b ? "b.reel" : "a.reel"));
      scene(gl, is_b);
      gl.finish();
    }
  }

  // In frame 1 of 3, call 19 gives the quad of call 29 another colour.
  void write_changed_frame() {
    write([](TraceBuilder& gl, bool is_b) {
      for (int frame = 0; frame < 3; ++frame) {
        gl.clear(0, 0, 0);
        gl(glViewport, 0, 0, 4, 2);
        gl(glColor3f, 1, is_b && frame == 1, 0);
        gl.quad();
        gl.swap();
      }
    });
  }

  Outcome glreel(int status, const Words& words) {
    Outcome outcome = run_glreel(words, {{{"XDG_CACHE_HOME", folder.path()}}, folder.path()});
    INFO(outcome.out << outcome.err);
    CHECK(outcome.status == status);
    return outcome;
  }

  nlohmann::json json(int status, Words words) {
    words.emplace_back("--json");
    return nlohmann::json::parse(glreel(status, words).out);
  }
};

TEST_CASE_METHOD(Compared, "diff compares traces and folders, and writes heat maps") {
  write_changed_frame();
  CHECK(glreel(0, {"diff", "a.reel", "a.reel"}).out == "no difference in 3 frames\n");
  CHECK_THAT(glreel(1, {"diff", "a.reel", "b.reel", "-o", "maps"}).out,
             Contains("frame 1: 8 pixels differ in 4x2 at 0,14; largest error 255"));
  const raster::Image map = replay::read_png(folder / "maps/diff-000001.png");
  CHECK(replay::color_text(replay::pixel_at(map, {0, 15})) == "#ffffff");
  CHECK(replay::color_text(replay::pixel_at(map, {15, 0})) == "#000000");
  glreel(0, {"diff", "a.reel", "b.reel", "--frames", "0,last"});

  glreel(0, {"replay", "b.reel", "--frames", "0-1", "-o", "frames"});
  const auto frames = json(1, {"diff", "a.reel", "frames"})["frames"];
  CHECK(frames[0]["verdict"] == "same");
  CHECK(frames[1]["pixels"] == 8);
  CHECK(frames[2]["verdict"] == "only_in_first");
  CHECK_THAT(glreel(2, {"diff", "a.reel", "--recorded"}).err, Contains("--screenshots"));
  glreel(0, {"diff", source_path("traces/sub_image.reel"), "--recorded", "--forgiving",
             "--max-pixels", "200"});
}

TEST_CASE_METHOD(Compared, "frames in a row that one trace lacks share a line") {
  write([](TraceBuilder& gl, bool is_b) {
    for (int frame = 0; frame < (is_b ? 6 : 1); ++frame) gl.swap();
  });
  CHECK(glreel(1, {"diff", "a.reel", "b.reel", "--frames", "0-3,5"}).out ==
        "frames 1-3: only in the second\nframe 5: only in the second\n"
        "a difference in 4 of 5 frames\n");
}

TEST_CASE_METHOD(Compared, "a report that cannot be written is refused before the work") {
  write_changed_frame();
  const Outcome refused = glreel(2, {"diff", "a.reel", "b.reel", "--html", "missing/r.html"});
  CHECK(refused.out.empty());
  CHECK_THAT(refused.err, Contains("missing/r.html"));
  glreel(1, {"diff", "a.reel", "b.reel", "-o", "new", "--html", "new/r.html"});

  write_file(folder / "s.json", R"({"version": 1, "entries": [{"trace": "a.reel"}]})");
  CHECK(glreel(2, {"check", "s.json", "--update", "--junit", "missing/r.xml"}).out.empty());
  glreel(0, {"check", "s.json", "--update", "-o", "results", "--junit", "results/r.xml"});
}

TEST_CASE_METHOD(Compared, "an exact comparison with a driver points to --forgiving") {
  CHECK_THAT(glreel(1, {"diff", source_path("traces/courtyard.reel"), "--recorded"}).err,
             Contains("--forgiving"));
}

TEST_CASE_METHOD(Compared, "the HTML report holds its pictures, and names stay text") {
  write_changed_frame();
  write_file(folder / "<b>\".reel", read_file(folder / "b.reel"));
  glreel(1, {"diff", "a.reel", "<b>\".reel", "--html", "report.html"});
  const std::string page = read_file(folder / "report.html");
  CHECK((page.find("&lt;b&gt;&quot;.reel") != page.npos && page.find("<b>") == page.npos));
  // The start of every PNG, in base 64.
  CHECK(page.find("src=\"data:image/png;base64,iVBORw0KGgoAAAANSUhEUg") != page.npos);
}

TEST_CASE_METHOD(Compared, "addresses and renumbered names are no difference in calls or state") {
  write([](TraceBuilder& gl, bool is_b) {
    const GLuint name = is_b ? 40 : 1;
    gl(glGenTextures, 1, Names{name});
    gl.texture(name, 2, 0);
    gl(glVertexPointer, 2, GL_FLOAT, 0, is_b ? 0x9000 : 0x5000);
    gl(glBindBuffer, GL_ARRAY_BUFFER, name + 1);
    gl(glColorPointer, 3, GL_FLOAT, 0, 16);
    gl.swap();
    gl(glColorPointer, 3, GL_FLOAT, 0, is_b ? 32 : 16);
  });
  glreel(0, {"diff", "a.reel", "b.reel", "--calls", "--frames", "0"});
  glreel(0, {"diff", "a.reel", "b.reel", "--state", "8"});
  CHECK(json(1, {"diff", "a.reel", "b.reel", "--calls"})["changed"] == 1);
  CHECK(json(1, {"diff", "a.reel", "b.reel", "--state", "last"})["differing"] == 1);
}

TEST_CASE_METHOD(Compared, "an inserted texture or frame shifts no other, and a wrong bind shows") {
  write([](TraceBuilder& gl, bool is_b) {
    GLuint name = 0;
    for (const std::uint32_t texel : {1, 2, 3}) {
      if (texel == 1 && !is_b) continue;
      gl(glGenTextures, 1, Names{++name});
      gl.texture(name, 2, texel);
    }
    gl.swap();
    if (is_b) gl.swap();
    gl(glBindTexture, GL_TEXTURE_2D, name);
    gl.swap();
    gl(glBindTexture, GL_TEXTURE_2D, 1);
    gl.swap();
  });
  const auto report = json(1, {"diff", "a.reel", "b.reel", "--calls"});
  CHECK((report["inserted"] == 5 && report["removed"] == 0 && report["changed"] == 1));
  CHECK(report["calls"][0]["second"]["call"] == 1);
  CHECK(report["calls"][5]["second"]["text"] ==
        "glBindTexture(target = GL_TEXTURE_2D, texture = 1)");
}

TEST_CASE_METHOD(Compared, "a state diff within a trace gives the changed region of a level") {
  write([](TraceBuilder& gl, bool) {
    gl.texture(5, 8, 0);
    gl(glTexSubImage2D, GL_TEXTURE_2D, 0, 2, 3, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE,
       Texels{1, 1, 0, 0});
    gl(glEnable, GL_FOG);
  });
  const std::string text = glreel(1, {"diff", "a.reel", "--state", "3,last"}).out;
  CHECK_THAT(text, Contains("gl.fog.enabled: false -> true") &&
                       Contains("textures[5].levels[0]: 2 texels in 2x1 at 2,3") &&
                       Contains("2 differences"));
}

TEST_CASE_METHOD(Compared, "bisect and pixel report the frame, the draw and the cause") {
  write_changed_frame();
  const auto found = json(1, {"bisect", "a.reel", "b.reel"});
  CHECK((found["frame"] == 1 && found["draw_call"] == 29 && found["cause_call"] == 19));
  CHECK_THAT(glreel(1, {"bisect", "a.reel", "b.reel"}).out, Contains("the frame matches"));
  CHECK(json(0, {"bisect", "a.reel", "a.reel"})["frame"].is_null());
  CHECK(json(1, {"bisect", "b.reel", "--pixel", "1,15", "--color", "#ffff00"})["call"] == 29);
  const auto pixel = json(0, {"pixel", "b.reel", "--frame", "1", "1", "15"});
  CHECK((pixel["window_y"] == 0 && pixel["color"] == "#ffff00ff"));
  CHECK(pixel["events"][1]["call"] == 29);
  CHECK_THAT(glreel(0, {"pixel", "b.reel", "--frame", "last", "1", "15"}).out,
             Contains("primitive 0 of GL_QUADS") && Contains("at the end: #ff0000ff"));
}

TEST_CASE_METHOD(Compared, "wrong usage of diff, bisect and pixel is refused with the reason") {
  write_changed_frame();
  const std::pair<Words, const char*> cases[] = {
      {{"diff", "a.reel"}, "--recorded"},
      {{"diff", "a.reel", "."}, "holds no PNG"},
      {{"diff", "a.reel", "b.reel", "--tolerance", "256"}, "0 to 255"},
      {{"diff", "a.reel", "b.reel", "--calls", "--html", "x"}, "one of"},
      {{"diff", "a.reel", "--state", "3"}, "two calls"},
      {{"bisect", "a.reel"}, "second trace"},
      {{"bisect", "a.reel", "--pixel", "1,", "--color", "ff0000"}, "X,Y"},
      {{"bisect", "a.reel", "--pixel", "1,1", "--color", "red"}, "RRGGBB"},
      {{"pixel", "a.reel", "--frame", "0-1", "0", "0"}, "one frame"},
      {{"pixel", "a.reel", "--frame", "0", "0", "16"}, "16x16"}};
  for (const auto& [words, reason] : cases) CHECK_THAT(glreel(2, words).err, Contains(reason));
}

}  // namespace
}  // namespace glreel::test
