// Seeking, by checkpoints and by skipping pixels, against a straight replay.
#include "replay/seeker.h"

#include <catch2/catch.hpp>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <random>

#include "core/raster/renderer.h"
#include "replay/hash.h"
#include "replay/state_report.h"
#include "tests/replay/builder/trace_builder.h"
#include "tests/support/files.h"

namespace glreel::test {
namespace {

namespace fs = std::filesystem;
using replay::Need;

// A program that keeps pixels in every way that there is, and spends many of its calls between
// glBegin and glEnd and in the making of display lists.
class RandomProgram {
 public:
  RandomProgram(const std::string& path, unsigned seed, bool keeps_pixels)
      : gl_(path, 80, 70), random_(seed) {
    for (GLuint name = 1; name <= 3; ++name) gl_.texture(name, 8, random_());
    gl_(glEnable, GL_TEXTURE_2D);
    gl_(glEnableClientState, GL_VERTEX_ARRAY);
    gl_(glBlendFunc, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    for (int step = 0; step < 120; ++step) {
      const int choice = below(12);
      if (choice < 2 && keeps_pixels) {
        keep_pixels();
      } else if (choice == 2) {
        compile_list();
      } else if (choice == 3) {
        gl_.swap();
      } else {
        act();
      }
    }
    gl_.finish();
  }

 private:
  int below(int limit) { return static_cast<int>(random_() % limit); }
  float unit() { return static_cast<float>(below(256)) / 255; }

  // Large enough for a trace to keep it apart from the call.
  void draw_from_memory() {
    constexpr std::uint64_t address = 0x1000;
    std::vector<float> positions(48);
    for (float& coordinate : positions) coordinate = 2 * unit() - 1;
    std::vector<GLuint> indices(24);
    for (GLuint& index : indices) index = below(24);
    gl_(glVertexPointer, 2, GL_FLOAT, 0, address);
    gl_.add(format::ClientMemory{address, std::as_bytes(std::span(positions))});
    gl_(glDrawElements, GL_TRIANGLES, indices.size(), GL_UNSIGNED_INT, indices);
  }

  void draw() {
    if (below(4) == 0) return draw_from_memory();
    gl_(glBegin, below(GL_POLYGON + 1));
    for (int left = 3 + below(6); left > 0; --left) {
      if (below(2) == 0) gl_(glColor4f, unit(), unit(), unit(), unit());
      if (below(6) == 0)
        gl_(glMaterialfv, GL_FRONT, GL_EMISSION, std::array{unit(), 0.F, 0.F, 1.F});
      gl_(glTexCoord2f, unit(), unit());
      gl_(glVertex3f, 2 * unit() - 1, 2 * unit() - 1, unit());
    }
    gl_(glEnd);
  }

  void act() {
    constexpr std::array<GLenum, 5> switches{GL_BLEND, GL_DEPTH_TEST, GL_LIGHTING,
                                             GL_COLOR_MATERIAL, GL_TEXTURE_2D};
    switch (below(14)) {
      case 0: gl_(below(2) == 0 ? glEnable : glDisable, switches[below(5)]); break;
      case 1: gl_(glBindTexture, GL_TEXTURE_2D, 1 + below(3)); break;
      case 2:
        gl_(glTexSubImage2D, GL_TEXTURE_2D, 0, below(4), below(4), 5, 5, GL_RGBA, GL_UNSIGNED_BYTE,
            Texels(25, random_()));
        break;
      case 3: gl_(glRotatef, below(90), 0, 0, 1); break;
      case 4: below(2) == 0 ? gl_(glPushAttrib, GL_ALL_ATTRIB_BITS) : gl_(glPopAttrib); break;
      case 5: gl_(glCallList, 1 + below(2)); break;
      case 6:
        below(3) == 0 ? gl_.clear(unit(), unit(), unit()) : gl_(glDispatchCompute, 1, 1, 1);
        break;
      default: draw();
    }
  }

  // List 2 may call list 1, but no list calls itself.
  void compile_list() {
    const int name = 1 + below(2);
    gl_(glNewList, name, below(2) == 0 ? GL_COMPILE : GL_COMPILE_AND_EXECUTE);
    draw();
    if (name == 2) gl_(glCallList, 1);
    gl_(glBindTexture, GL_TEXTURE_2D, 1 + below(3));
    draw();
    gl_(glEndList);
  }

  void keep_pixels() {
    switch (below(4)) {
      case 0: gl_(glCopyTexSubImage2D, GL_TEXTURE_2D, 0, 0, 0, 36, 30, 8, 8); break;
      case 1:
        gl_(glBindFramebuffer, GL_FRAMEBUFFER, 1);
        gl_(glFramebufferTexture2D, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
            1 + below(3), 0);
        draw();
        gl_(glBindFramebuffer, GL_FRAMEBUFFER, 0);
        break;
      case 2:
        gl_(glBeginQuery, GL_SAMPLES_PASSED, 1);
        draw();
        gl_(glEndQuery, GL_SAMPLES_PASSED);
        break;
      default:
        gl_(glBindBuffer, GL_PIXEL_PACK_BUFFER, 1);
        gl_(glBufferData, GL_PIXEL_PACK_BUFFER, 256, 0, GL_STREAM_READ);
        gl_(glReadPixels, 36, 30, 8, 8, GL_RGBA, GL_UNSIGNED_BYTE, 0);
    }
  }

  TraceBuilder gl_;
  std::mt19937 random_;
};

replay::Json answers(replay::Player& player, Need need) {
  replay::Json all = replay::state_report(player.device().state(), player.position());
  for (const auto& [name, use] : player.unsupported()) all[name] = {use.count, use.first};
  if (need == Need::state) return all;
  const gl::FramebufferImages images = player.device().draw_framebuffer();
  const auto front = player.device().image(TraceBuilder::window, gl::DrawableBuffer::front);
  for (const auto& image : {images.color, images.depth, front, player.picture()}) {
    all["pixels"].push_back(image ? replay::content_hash(std::as_bytes(std::span(image->texels)))
                                  : 0);
  }
  return all;
}

// Returns the answers.
replay::Json check_seek(replay::Player& player, replay::Seeker& seeker, std::uint64_t call,
                        Need need) {
  replay::Player straight(player.path(), 1);
  REQUIRE(straight.run_to({format::CallNumber{call}}));
  REQUIRE(seeker.go_to({format::CallNumber{call}}, need));
  replay::Json expected = answers(straight, need);
  std::string differences;
  replay::for_each_difference(
      expected, answers(player, need),
      [&](const std::string& path, const auto&, const auto&) { differences += path + " "; });
  INFO("at call " << call << (need == Need::pixels ? ", with pixels" : ""));
  CHECK_THAT(differences, Catch::Equals(""));
  return expected;
}

struct CachedTrace {
  explicit CachedTrace(unsigned seed, bool keeps_pixels = true) {
    const RandomProgram program(path, seed, keeps_pixels);
    last = replay::number(format::Reader(path).summary().last_call);
  }

  // As a new process would. Returns how often it stopped to consider a checkpoint on the way.
  int check(std::uint64_t call, Need need) const {
    int stops = 0;
    replay::Player player(path, 2);
    replay::Seeker seeker(player, cache, [&](const replay::Position&) { ++stops; });
    check_seek(player, seeker, call, need);
    return stops;
  }

  ScratchFolder folder;
  std::string path = folder / "t.reel";
  replay::CacheOptions cache{.folder = folder / "cache", .spacing = {}};
  std::uint64_t last = 0;
};

std::vector<fs::path> files_under(const std::string& folder) {
  std::vector<fs::path> files;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) files.push_back(entry.path());
  }
  std::ranges::sort(files);
  return files;
}

std::uint64_t bytes_under(const std::string& folder) {
  std::uint64_t sum = 0;
  for (const fs::path& file : files_under(folder)) sum += fs::file_size(file);
  return sum;
}

TEST_CASE("state and pixels reached by seeking are those of a straight replay") {
  int inside_begin = 0, inside_list = 0;
  for (unsigned seed = 0; seed < 6; ++seed) {
    INFO("seed " << seed);
    CachedTrace trace(seed);
    if (seed == 0) trace.cache.folder.clear();
    std::mt19937 random(seed);
    for (int process = 0; process < 3; ++process) {
      replay::Player player(trace.path, 2);
      replay::Seeker seeker(player, trace.cache);
      for (int jump = 0; jump < 8; ++jump) {
        const std::uint64_t call = random() % (trace.last + 1);
        const replay::Json found =
            check_seek(player, seeker, call, random() % 2 == 0 ? Need::state : Need::pixels);
        inside_begin += found["gl"]["immediate"]["inside_begin"] == true ? 1 : 0;
        inside_list += found["gl"]["open_list"]["name"] != 0 ? 1 : 0;
      }
    }
  }
  CHECK(inside_begin > 20);
  CHECK(inside_list > 10);
}

TEST_CASE("a warm cache spares the calls before the goal") {
  const CachedTrace trace(1, false);
  CHECK(trace.check(trace.last, Need::state) > 20);
  CHECK(trace.check(trace.last / 2, Need::state) == 0);
  CHECK(trace.check(trace.last, Need::pixels) > 20);
  CHECK(trace.check(trace.last / 2, Need::pixels) == 0);
}

TEST_CASE("a question about state draws nothing unless pixels were kept") {
  const bool keeps_pixels = GENERATE(false, true);
  const CachedTrace trace(2, keeps_pixels);
  replay::Player player(trace.path);
  replay::Seeker seeker(player, {});
  check_seek(player, seeker, trace.last, Need::state);
  CHECK((player.device().renderer().fragment_seconds() > 0) == keeps_pixels);
}

TEST_CASE("checkpoints that are damaged, cut, swapped or deleted change no answer") {
  const CachedTrace trace(3);
  std::mt19937 random(3);
  for (int round = 0; round < 12; ++round) {
    trace.check(trace.last, Need::pixels);
    const std::vector<fs::path> files = files_under(trace.cache.folder);
    REQUIRE(files.size() > 20);
    const std::string another = read_file(files[0]);
    for (const fs::path& file : files) {
      if (random() % 3 != 0) continue;
      std::string bytes = read_file(file);
      if (round % 4 == 0 && !bytes.empty()) bytes[random() % bytes.size()] ^= 0x10;
      if (round % 4 == 1) bytes.resize(random() % (bytes.size() + 1));
      write_file(file, round % 4 == 2 ? another : bytes);
      if (round % 4 == 3) fs::remove(file);
    }
    trace.check(random() % trace.last, round % 2 == 0 ? Need::pixels : Need::state);
  }
}

TEST_CASE("a cache folder that cannot be made is done without") {
  CachedTrace trace(4);
  trace.cache.folder = trace.path + "/cache";
  trace.check(trace.last, Need::pixels);
}

TEST_CASE("the cache stays within its size, at the cost of the traces used longest ago") {
  const ScratchFolder cache;
  constexpr std::uint64_t limit = 600'000;
  write_file(cache / "not ours", "");
  fs::path first_file;
  for (unsigned seed = 0; seed < 6; ++seed) {
    CachedTrace trace(seed);
    trace.cache = {cache.path(), limit, {}};
    trace.check(trace.last, Need::pixels);
    if (seed == 0) first_file = files_under(cache.path()).back();
    CHECK(bytes_under(cache.path()) <= limit);
    CHECK(trace.check(trace.last, Need::pixels) < 8);
  }
  CHECK_FALSE(fs::exists(first_file));
  CHECK(file_exists(cache / "not ours"));
}

TEST_CASE("checkpoints share the images that have not changed") {
  const ScratchFolder folder;
  TraceBuilder gl(folder / "t.reel");
  Texels noise(std::size_t{256} * 256);
  std::ranges::generate(noise, std::mt19937(1));
  gl(glTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA, 256, 256, 0, GL_RGBA, GL_UNSIGNED_BYTE, noise);
  for (int frame = 0; frame < 60; ++frame) gl.quad();
  gl.finish();
  for (const std::uint64_t call : {300, 600}) {
    replay::Player player(folder / "t.reel");
    replay::Seeker seeker(player, {.folder = folder / "cache", .spacing = {}});
    REQUIRE(seeker.go_to({format::CallNumber{call}}, Need::pixels));
  }
  CHECK(files_under(folder / "cache").size() > 15);
  CHECK(bytes_under(folder / "cache") < 2 * noise.size() * sizeof noise[0]);
}

}  // namespace
}  // namespace glreel::test
