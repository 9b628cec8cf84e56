#include "replay/trim/trim.h"

#include <catch2/catch.hpp>

#include "replay/hash.h"
#include "replay/selection.h"
#include "replay/trim/rebuild.h"
#include "tests/replay/builder/trace_builder.h"
#include "tests/replay/trim/random_program.h"
#include "tests/replay/trim/state_facts.h"
#include "tests/support/files.h"
#include "tests/support/process.h"

namespace glreel::test {
namespace {

using Catch::Contains;
using replay::CallNumber;
using replay::FrameNumber;
using replay::Player;
using Hashes = std::vector<std::uint64_t>;

Hashes hashes_of(const std::string& trace, const std::string& set = "*") {
  Player player(trace, 1);
  const format::CallSet frames = replay::parse_frames(set, player.summary());
  Hashes hashes;
  for (std::uint64_t frame = 0; player.run_to({.frame = FrameNumber{frame}}); ++frame) {
    if (frames.contains(FrameNumber{frame}))
      hashes.push_back(replay::frame_hash(*player.picture()));
  }
  return hashes;
}

// A trace, and what a trim makes of it.
struct Trimming {
  void trim(const std::string& set) const {
    Player player(original, 1);
    replay::trim(player, replay::parse_frames(set, player.summary()), trimmed, {.threads = 1});
    CHECK(hashes_of(trimmed) == hashes_of(original, set));
  }

  // Before the first call that the program made.
  [[nodiscard]] gl::State rebuilt_state() const {
    format::Reader reader(trimmed);
    Player player(trimmed, 1);
    while (reader.next()->synthetic) player.step();
    return player.device().state();
  }

  [[nodiscard]] std::uint64_t calls_of(std::string_view name) const {
    const format::Reader reader(trimmed);
    for (const auto& [function, calls] : reader.summary().functions) {
      if (function->name == name) return calls;
    }
    return 0;
  }

  [[nodiscard]] raster::Texel last_pixel() const {
    Player player(trimmed, 1);
    player.run_to({});
    return player.picture()->texels[0];
  }

  ScratchFolder folder;
  std::string original = folder / "original.reel", trimmed = folder / "trimmed.reel";
};

template <typename Map>
std::vector<GLuint> names_in(const Map& map) {
  std::vector<GLuint> names;
  names.reserve(map.size());
  for (const auto& entry : map) names.push_back(entry.first);
  return names;
}

// Returns how many calls rebuild the state. The original's calls up to `end` follow them.
std::uint64_t write_from_state(const Trimming& files, const gl::State& state, std::uint64_t cut,
                               std::uint64_t end) {
  format::Writer writer(files.trimmed);
  replay::trimming::Rebuilder rebuilder(writer);
  rebuilder.rebuild(state);
  format::Reader reader(files.original);
  reader.seek(CallNumber{cut + 1});
  for (std::uint64_t call = cut; call < end; ++call) rebuilder.copy(*reader.next());
  writer.finish();
  return format::Reader(files.trimmed).summary().calls - (end - cut);
}

TEST_CASE("Ordinary calls rebuild the whole state at any call, and it goes on alike") {
  constexpr std::uint64_t calls_between_cuts = 401;
  std::set<const Field*> changed, ignored;
  for (unsigned seed = 1; seed <= 8; ++seed) {
    const Trimming files;
    write_random_program(files.original, seed, 30);
    Player original(files.original, 1);
    original.run_to({CallNumber{0}});
    Facts expected = facts_of(original.device().state(), changed);
    for (std::uint64_t cut = 0, end = calls_between_cuts; end < original.summary().calls;
         cut = end, end += calls_between_cuts) {
      INFO("seed " << seed << ", cut after call " << cut);
      const std::uint64_t made_up = write_from_state(files, original.device().state(), cut, end);
      Player rebuilt(files.trimmed, 1);
      for (std::uint64_t call = 0; call < made_up; ++call) rebuilt.step();
      CHECK_THAT(differences_between(expected, facts_of(rebuilt.device().state(), ignored)),
                 Catch::Equals(std::string()));
      for (const auto& [id, context] : rebuilt.device().state().contexts)
        CHECK(context.error == GL_NO_ERROR);

      original.run_to({CallNumber{end}});
      rebuilt.run_to({});
      expected = facts_of(original.device().state(), changed);
      CHECK_THAT(differences_between(expected, facts_of(rebuilt.device().state(), ignored)),
                 Catch::Equals(std::string()));
    }
  }
  // A new field comes up here until the random program changes it, and then above until it is
  // rebuilt.
  const std::set<std::string> untested = fields_never_changed(changed);
  CAPTURE(untested);
  CHECK(untested.empty());
}

TEST_CASE("Any frames of a random program keep their pictures") {
  for (unsigned seed = 100; seed < 106; ++seed) {
    INFO("seed " << seed);
    const Trimming files;
    write_random_program(files.original, seed, 30);
    files.trim(seed % 2 == 0 ? "1-/3" : "0,4-6,11,20-25/2,last");
  }
}

TEST_CASE("A texture that was copied from the framebuffer long before keeps its texels") {
  const Trimming files;
  TraceBuilder gl(files.original);
  gl.clear(1, 0, 1);
  gl.texture(5, 4, 0);
  gl(glCopyTexSubImage2D, GL_TEXTURE_2D, 0, 0, 0, 0, 0, 4, 4);
  for (int frame = 0; frame < 1000; ++frame) {
    gl.clear(0, 1, 0);
    gl.swap();
  }
  gl(glEnable, GL_TEXTURE_2D);
  gl.quad();
  gl.swap();
  gl.finish();

  files.trim("1000");
  CHECK(files.last_pixel() == 0xFFFF00FF);
  CHECK(files.calls_of("glCopyTexSubImage2D") == 0);
  CHECK(format::Reader(files.trimmed).summary().calls < 50);
}

TEST_CASE("Only the objects that the frames use are kept") {
  const Trimming files;
  TraceBuilder gl(files.original);
  for (GLuint name = 1; name <= 6; ++name) {
    gl.texture(name, 2, 0xFF000000 + name);
    gl(glBindBuffer, GL_ARRAY_BUFFER, name);
    gl(glBindFramebufferEXT, GL_FRAMEBUFFER, name);
    gl(glFramebufferTexture2DEXT, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, name, 0);
    gl(glNewList, name, GL_COMPILE);
    name == 2 ? gl(glCallList, 4) : gl(glBindTexture, GL_TEXTURE_2D, name - 1);
    gl(glEndList);
  }
  gl(glBindBuffer, GL_ARRAY_BUFFER, 0);
  gl(glBindFramebufferEXT, GL_FRAMEBUFFER, 0);
  gl(glEnable, GL_TEXTURE_2D);
  gl(glListBase, 1);
  gl.add(format::CreateContext{format::ContextId{2}});
  gl.add(format::DescribeDrawable{format::DrawableId{2}, 4, 4});
  gl.swap();  // Texture 6 is left bound.
  gl(glCallLists, 1, GL_UNSIGNED_BYTE, std::array<GLubyte, 1>{1});
  gl.quad();
  gl(glDeleteTextures, 1, Names{5});
  gl(glBindBuffer, GL_ARRAY_BUFFER, 2);
  gl(glBindFramebufferEXT, GL_READ_FRAMEBUFFER, 1);
  gl.swap();
  gl.finish();

  files.trim("1");
  CHECK(files.last_pixel() == 0xFF000003);
  const gl::State state = files.rebuilt_state();
  REQUIRE(state.contexts.size() == 1);
  CHECK(state.drawables.size() == 1);
  const gl::ShareGroup& shared = state.share_groups.begin()->second;
  CHECK(names_in(shared.lists) == Names{2, 4});
  CHECK(names_in(shared.textures.names) == Names{1, 3});
  CHECK(names_in(shared.buffers.names) == Names{2});
  CHECK(names_in(shared.framebuffers.names) == Names{1});
}

TEST_CASE("A buffer's old pixels are stored only if the frames show them") {
  const Trimming files;
  TraceBuilder gl(files.original);
  gl(glEnable, GL_DEPTH_TEST);
  gl(glRectf, -1, -1, 0, 0);
  gl.swap();
  gl(glClear, GL_DEPTH_BUFFER_BIT);
  gl(glRectf, 0, 0, 1, 1);
  gl.swap();
  gl(glClear, GL_COLOR_BUFFER_BIT);
  gl.quad();
  gl.swap();
  gl.clear(0, 0, 0);
  gl(glRectf, 0, 0, 1, 1);
  gl.swap();
  gl.finish();

  for (const auto& [frame, buffers] : {std::pair{"1", 1U}, {"2", 1}, {"3", 0}}) {
    files.trim(frame);
    CHECK(files.calls_of("glDrawPixels") == buffers);
  }
}

TEST_CASE("glreel trim reports its frames, and loses no file when it cannot go on") {
  const Trimming files;
  TraceBuilder gl(files.original);
  for (int frame = 0; frame < 3; ++frame) {
    gl.clear(static_cast<float>(frame) / 2, 0, 0);
    if (frame == 2) gl(glUseProgram, 1);
    gl.swap();
  }
  gl.finish();
  const auto trim = [&](const char* frames, const std::string& output) {
    return run_glreel(
        {"trim", files.original, "--frames", frames, "-o", output, "--json", "--no-cache"});
  };

  const Outcome fine = trim("1", files.trimmed);
  CHECK(fine.status == 0);
  CHECK_THAT(fine.out, Contains(R"("frames":[{"frame":0,"original_frame":1,"hash":")" +
                                replay::hash_text(hashes_of(files.original)[1])));
  const std::string before = read_file(files.trimmed);
  const Outcome past_the_end = trim("3", files.trimmed);
  CHECK(past_the_end.status == 2);
  CHECK_THAT(past_the_end.err, Contains("last frame is 2"));
  CHECK(read_file(files.trimmed) == before);
  CHECK_THAT(trim("1", files.original).err, Contains("it is the trace being trimmed"));
  CHECK_THAT(trim("1", files.folder.path()).err, Contains("not a regular file"));
  const Outcome unsupported = trim("last", files.trimmed);
  CHECK(unsupported.status == 3);
  CHECK_THAT(unsupported.err, Contains("glUseProgram"));
}

// A rebuilt list has glBegin and vertices for its glRect, which differs where glRect is an error.
TEST_CASE("A trim that would change a picture writes nothing") {
  const Trimming files;
  TraceBuilder gl(files.original);
  gl(glNewList, 1, GL_COMPILE);
  gl(glRectf, -1, -1, 1, 1);
  gl(glEndList);
  gl.swap();
  gl(glBegin, GL_QUADS);
  gl(glCallList, 1);
  gl(glEnd);
  gl.swap();
  gl.finish();

  const Outcome outcome =
      run_glreel({"trim", files.original, "--frames", "1", "-o", files.trimmed, "--no-cache"});
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, Contains("frame 1 came out differently"));
  CHECK(run({"ls", "-A", files.folder.path()}).out == "original.reel\n");
}

}  // namespace
}  // namespace glreel::test
