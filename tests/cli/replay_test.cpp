// replay, state, textures and lint as users run them.
#include <catch2/catch.hpp>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <random>
#include <set>

#include "replay/hash.h"
#include "replay/png.h"
#include "tests/replay/builder/trace_builder.h"
#include "tests/support/files.h"
#include "tests/support/process.h"

namespace glreel::test {
namespace {

using Catch::Contains;
using FileNames = std::set<std::string>;

// A trace, t.reel, in a working folder that is also the cache, with no display.
class Replayed {
 protected:
  ScratchFolder folder;
  TraceBuilder gl{folder / "t.reel", 4, 2};

  Outcome glreel(const char* subcommand, Words options = {}) {
    if (!file_exists(folder / "t.reel")) gl.finish();
    options.insert(options.begin(), {subcommand, "t.reel"});
    return run_glreel(
        options, {{{"DISPLAY", std::nullopt}, {"XDG_CACHE_HOME", folder.path()}}, folder.path()});
  }

  void check_refused(const char* subcommand, const Words& options, const std::string& message) {
    const Outcome outcome = glreel(subcommand, options);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(message));
  }

  // Calls 3, 6 and 9 end them.
  void three_frames() {
    for (int frame = 0; frame < 3; ++frame) {
      gl.clear(frame == 0 ? 1 : 0, frame == 1 ? 1 : 0, frame == 2 ? 1 : 0);
      gl.swap();
    }
  }

  [[nodiscard]] FileNames files_in(const char* name) const {
    FileNames files;
    for (const auto& entry : std::filesystem::directory_iterator(folder / name)) {
      files.insert(entry.path().filename());
    }
    return files;
  }
};

std::string hash_of_colour(raster::Texel colour) {
  return replay::hash_text(replay::frame_hash(raster::Image(4, 2, 1, colour)));
}

TEST_CASE_METHOD(Replayed, "the state of a frame is that after its last call") {
  three_frames();
  const std::string lines = glreel("state", {"--frame", "1-", "--json"}).out;
  CHECK_THAT(lines, Contains("\"call\":9"));
  CHECK(lines == glreel("state", {"--call", "6,9", "--json"}).out);
}

TEST_CASE_METHOD(Replayed, "replay says where the pictures went") {
  three_frames();
  CHECK(glreel("replay", {"--frames", "1"}).err == "glreel: wrote frame-000001.png\n");
  CHECK(glreel("replay", {"-o", "out/"}).err == "glreel: wrote out/frame-000000.png and 2 more\n");
}

TEST_CASE("glreel links no OpenGL and no X library") {
  const Outcome libraries = run({"ldd", glreel_path()});
  CHECK_THAT(libraries.out, Contains("libpng"));
  for (const char* name : {"libGL", "libEGL", "libOpenGL", "libX", "libxcb"}) {
    CHECK_THAT(libraries.out, !Contains(name));
  }
}

TEST_CASE_METHOD(Replayed, "replay writes the frames and calls that are asked for") {
  three_frames();
  CHECK(glreel("replay", {"--frames", "0,last", "--calls", "4-5,9", "-o", "out"}).status == 0);
  CHECK(files_in("out") == FileNames{"frame-000000.png", "frame-000002.png", "call-0000000004.png",
                                     "call-0000000005.png", "call-0000000009.png"});
  CHECK(replay::read_png(folder / "out/call-0000000004.png") == raster::Image(4, 2, 1, 0xFF0000FF));
  CHECK(replay::read_png(folder / "out/call-0000000005.png") == raster::Image(4, 2, 1, 0xFF00FF00));

  CHECK(glreel("replay", {"-o", "all"}).status == 0);
  CHECK(files_in("all").size() == 3);
  CHECK(glreel("replay").out == "replayed 3 frames\n");
  CHECK(glreel("replay", {"--frames", "1"}).status == 0);
  CHECK(file_exists(folder / "frame-000001.png"));
}

TEST_CASE_METHOD(Replayed, "replay prints hashes, and times") {
  three_frames();
  CHECK(glreel("replay", {"--hash", "--frames", "1-", "--calls", "2"}).out ==
        "call 2 " + hash_of_colour(0xFF0000FF) + "\n1 " + hash_of_colour(0xFF00FF00) + "\n2 " +
            hash_of_colour(0xFFFF0000) + "\n");
  const Outcome timed = glreel("replay", {"--benchmark"});
  for (const char* word : {"3 frames", "decode", "state", "geometry", "binning", "fragments"}) {
    CHECK_THAT(timed.out, Contains(word));
  }
  CHECK(files_in("") == FileNames{"t.reel"});
}

TEST_CASE_METHOD(Replayed, "replay --recorded gives the driver's picture, not its own") {
  const Texels grey(8, 0x00808080);
  gl.add(format::Screenshot{4, 2, std::as_bytes(std::span(grey))});
  gl.swap();
  gl.swap();
  CHECK(glreel("replay", {"--recorded", "--hash"}).out == "0 " + hash_of_colour(0xFF808080) + "\n");
  check_refused("replay", {"--recorded", "--frames", "1"}, "--screenshots");
}

TEST_CASE_METHOD(Replayed, "bad requests are refused with their cause") {
  three_frames();
  check_refused("replay", {"--frames", "3"}, "last frame is 2");
  check_refused("replay", {"--calls", "1/draw"}, "no call or frame in that set");
  check_refused("replay", {"--threads", "0"}, "from 1 to");
  check_refused("replay", {"--simd", "MMX"}, "choose from");
  check_refused("replay", {"-o", "t.reel/out"}, "cannot make the folder");
  check_refused("state", {}, "either --call or --frame");
  check_refused("state", {"--call", "1", "--frame", "1"}, "either --call or --frame");
  check_refused("state", {"--frame", "3"}, "last frame is 2");
  check_refused("state", {"--call", "10"}, "last call is 9");
  check_refused("state", {"--call", "1", "--texture", "3"}, "no texture 3");
  check_refused("textures", {"--history", "3"}, "no texture 3");
  check_refused("textures", {"--history", "4294967296"}, "too large");
  check_refused("lint", {"--skip", "gl-error,typo"}, "no rule 'typo'");
}

TEST_CASE_METHOD(Replayed, "unsupported calls give status 3, but only once they are reached") {
  three_frames();
  gl(glDispatchCompute, 1, 1, 1);
  gl.swap();
  CHECK(glreel("replay", {"--hash", "--frames", "2"}).status == 0);
  for (const Outcome& outcome : {glreel("replay", {"--hash"}), glreel("state", {"--call", "last"}),
                                 glreel("textures"), glreel("lint")}) {
    CHECK(outcome.status == 3);
    CHECK(!outcome.out.empty());
    CHECK_THAT(outcome.err, Contains("glDispatchCompute: 1 time, first at call 10"));
    CHECK_THAT(outcome.err, Contains("--limit-gl"));
  }
}

TEST_CASE_METHOD(Replayed, "a cut-off or damaged trace plays as far as it is whole") {
  std::mt19937 random(1);
  Texels noise(std::size_t{512} * 512);
  for (int frame = 0; frame < 16; ++frame) {
    std::ranges::generate(noise, std::ref(random));
    gl(glTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA, 512, 512, 0, GL_RGBA, GL_UNSIGNED_BYTE, noise);
    for (int call = 0; call < 20'000; ++call) gl(glColor3f, random() % 999, random() % 999, 0);
    three_frames();
  }
  const std::string all = glreel("replay", {"--hash"}).out;
  std::string bytes = read_file(folder / "t.reel");
  const bool is_cut = GENERATE(true, false);
  if (is_cut) {
    bytes.resize(bytes.size() * 7 / 8);
  } else {
    bytes[bytes.size() * 7 / 8] ^= 1;
  }
  write_file(folder / "t.reel", bytes);

  const Outcome outcome = glreel("replay", {"--hash"});
  CHECK(outcome.status == (is_cut ? 0 : 2));
  CHECK_THAT(outcome.err, Contains(is_cut ? "cut off" : "damaged"));
  CHECK(!outcome.out.empty());
  CHECK(outcome.out.size() < all.size());
  CHECK(all.starts_with(outcome.out));
}

TEST_CASE_METHOD(Replayed, "state prints what differs from the defaults, or all as JSON") {
  gl(glEnable, GL_BLEND);
  gl.texture(7, 2, 0);
  const std::string text = glreel("state", {"--call", "last"}).out;
  CHECK_THAT(text, Contains("  color.blend = true\n") && !Contains("depth.function"));
  CHECK_THAT(text, Contains("texture 7: GL_TEXTURE_2D, 16 B, resident, complete\n"));
  CHECK_THAT(text, Contains("  min_filter = GL_NEAREST\n") && !Contains("mag_filter"));

  const std::string lines = glreel("state", {"--call", "1,4", "--json"}).out;
  const auto first = nlohmann::json::parse(lines.substr(0, lines.find('\n')));
  const auto second = nlohmann::json::parse(lines.substr(lines.find('\n')));
  CHECK(first["version"] == 1);
  CHECK(first["gl"]["depth"]["function"] == "GL_LESS");
  CHECK(first["textures"].empty());
  for (const char* key : {"name", "target", "complete", "resident", "priority", "levels"}) {
    CHECK(second["textures"].at(0).contains(key));
  }
}

TEST_CASE_METHOD(Replayed, "state exports levels, faces, slices and the framebuffer") {
  gl.clear(0, 1, 0);
  gl(glBindTexture, GL_TEXTURE_3D, 1);
  gl(glTexImage3D, GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE,
     Texels{0x11111111, 0x22222222});
  gl(glBindTexture, GL_TEXTURE_CUBE_MAP, 2);
  gl(glTexImage2D, GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 1, GL_RGB, 1, 1, 0, GL_RGB, GL_FLOAT, 0);
  CHECK(glreel("state", {"--call", "6", "--export", "all"}).status == 0);
  const std::string at = "call-0000000006-";
  CHECK(files_in("all") == FileNames{at + "color.png", at + "depth.png", at + "stencil.png",
                                     at + "texture-1-level-0-slice-0.png",
                                     at + "texture-1-level-0-slice-1.png",
                                     at + "texture-2-level-1-face-z.png"});
  CHECK(replay::read_png(folder / ("all/" + at + "color.png")).texels[0] == 0xFF00FF00);
  CHECK(replay::read_png(folder / ("all/" + at + "texture-1-level-0-slice-1.png")).texels ==
        Texels{0x22222222});
  CHECK(glreel("state", {"--call", "6", "--texture", "2", "--export", "one"}).status == 0);
  CHECK(files_in("one").size() == 1);
}

TEST_CASE_METHOD(Replayed, "textures and lint report as text and as JSON") {
  gl.texture(7, 2, 0);
  CHECK_THAT(glreel("textures").out, Contains("2x2") && Contains("GL_RGBA8"));
  CHECK_THAT(glreel("textures", {"--history", "7"}).out,
             Contains("glTexImage2D: level 0, 2x2 GL_RGBA8"));
  const auto history = nlohmann::json::parse(glreel("textures", {"--history", "7", "--json"}).out);
  CHECK(history["textures"][0]["history"][3]["action"] == "defined");

  const Outcome found = glreel("lint");
  CHECK(found.status == 1);
  CHECK_THAT(found.out, Contains("call 1 (glBindTexture), frame 0: unused-texture"));
  CHECK(nlohmann::json::parse(glreel("lint", {"--json"}).out)["findings"][0]["texture"] == 7);
  CHECK(glreel("lint", {"--skip", "unused-texture"}).status == 0);
}

}  // namespace
}  // namespace glreel::test
