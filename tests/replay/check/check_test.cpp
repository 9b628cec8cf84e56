#include "replay/check/check.h"

#include <catch2/catch.hpp>

#include "replay/png.h"
#include "replay/revision.h"
#include "tests/replay/builder/trace_builder.h"
#include "tests/support/files.h"
#include "tests/support/process.h"

namespace glreel::test {
namespace {

using Catch::Contains;

// A suite in a folder of its own, where glreel runs.
struct Project {
  // Frame n is that red, and n tenths green.
  void trace(const std::string& name, float red, int frames = 3) const {
    TraceBuilder gl(folder / (name + ".reel"));
    for (int frame = 0; frame < frames; ++frame) {
      gl.clear(red, static_cast<float>(frame) / 10, 0);
      gl.swap();
    }
    gl.finish();
  }

  void suite(const std::string& members) const {
    write_file(folder / "suite.json", R"({"version": 1, )" + members + "}");
  }

  [[nodiscard]] Outcome check(Words options = {}) const {
    options.insert(options.begin(), {"check", "suite.json"});
    return run_glreel(options, {.folder = folder.path()});
  }

  // As if an earlier renderer had drawn a golden frame of entry "a" otherwise.
  void age_goldens() const {
    replay::write_png(folder / "golden/a/frame-000002.png", {16, 16}, replay::Channels::rgb);
    std::string note = read_file(folder / "golden/a/golden.json");
    const std::string now = "revision\": " + std::to_string(replay::renderer_revision);
    write_file(folder / "golden/a/golden.json",
               note.replace(note.find(now), now.size(), "revision\": 0"));
  }

  ScratchFolder folder;
};

void expect(const Outcome& outcome, int status, const std::string& text) {
  INFO(outcome.out << outcome.err);
  CHECK(outcome.status == status);
  CHECK_THAT(outcome.out + outcome.err, Contains(text));
}

TEST_CASE("Golden frames pass until the trace changes, and again after an update") {
  const Project project;
  project.trace("a", 1);
  project.suite(R"("entries": [{"trace": "a.reel", "frames": "0,2"}])");
  expect(project.check(), 2, "--update makes them");
  expect(project.check({"--update"}), 0, "1 updated");
  CHECK(replay::read_png(project.folder / "golden/a/frame-000002.png").texels[0] == 0xFF0033FF);
  expect(project.check(), 0, "1 passed");
  expect(project.check({"--update"}), 0, "1 passed");

  project.trace("a", 254.0F / 255);
  expect(project.check({"-o", "out"}), 1, "frame 2: 256 pixels");
  CHECK(replay::read_png(project.folder / "out/a/actual/frame-000002.png").texels[0] == 0xFF0033FE);
  project.suite(R"("entries": [{"trace": "a.reel", "frames": "0,2", "tolerance": 1}])");
  expect(project.check({"--json"}), 0, R"({"frame":2,"verdict":"tolerated")");
  project.trace("a", 1, 2);
  expect(project.check(), 1, "frame 2: it is golden, but was not drawn");

  project.suite(R"("entries": [{"trace": "a.reel", "frames": 1}])");
  expect(project.check(), 2, "its golden frames are 0,2, not 1");
  write_file(project.folder / "golden/a/notes.txt", "");
  expect(project.check({"--update"}), 0, "1 updated");
  CHECK(run({"ls", project.folder / "golden/a"}).out ==
        "frame-000001.png\ngolden.json\ngolden.reel\nnotes.txt\n");
}

TEST_CASE("An upgrade of glreel is told from a regression") {
  const Project project;
  project.trace("a", 1);
  project.suite(R"("entries": [{"trace": "a.reel"}])");
  expect(project.check({"--update"}), 0, "1 updated");
  project.age_goldens();
  expect(project.check(), 0, "only glreel has changed");
  project.trace("a", 0);
  expect(project.check(), 1, "but that is not why");
  std::remove((project.folder / "golden/a/golden.reel").c_str());
  expect(project.check(), 2, "an upgrade cannot be told from a regression");
}

TEST_CASE("Calls that cannot be replayed give status 3 unless the entry allows them") {
  const Project project;
  TraceBuilder gl(project.folder / "a.reel");
  gl(glUseProgram, 1);
  gl.swap();
  gl.finish();
  project.suite(R"("entries": [{"trace": "a.reel"}])");
  expect(project.check({"--update"}), 3, "glUseProgram");
  expect(project.check(), 3, "glUseProgram");
  project.suite(R"("entries": [{"trace": "a.reel", "allow_unsupported": true}])");
  expect(project.check(), 0, "glUseProgram");
}

TEST_CASE("Shards share the entries out, and their merge reports on all") {
  const Project project;
  for (const char* name : {"a", "b", "c"}) project.trace(name, 1);
  project.suite(R"("entries": [{"trace": "a.reel"}, {"trace": "b.reel"},
                               {"trace": "c.reel", "name": "<c&d>"}])");
  expect(project.check({"--update", "--jobs", "3"}), 0, "3 updated");
  project.trace("c", 0);
  expect(project.check({"--shard", "1/2", "-o", "out"}), 1, "1 passed, 1 failed");
  expect(project.check({"--merge", "-o", "out"}), 2, "b: there is no out/b/result.json");
  expect(project.check({"--shard", "2/2", "-o", "out"}), 0, "1 passed");
  expect(project.check({"--shard", "4/4", "-o", "out"}), 0, "this shard has no entry");
  expect(project.check({"--shard", "0/2"}), 2, "--shard needs I/N");

  expect(project.check({"--merge", "-o", "out", "--junit", "r.xml", "--html", "r.html"}), 1,
         "2 passed, 1 failed");
  CHECK_THAT(read_file(project.folder / "r.xml"),
             Contains(R"(tests="3" failures="1" errors="0")") &&
                 Contains(R"(name="&lt;c&amp;d&gt;")") && Contains("frame 2: 256 pixels"));
  CHECK_THAT(read_file(project.folder / "r.html"),
             Contains("&lt;c&amp;d&gt;") && !Contains("<c&d>") && Contains("data:image/png"));
  // Only the entry that failed, which is the third, has a section.
  CHECK_THAT(read_file(project.folder / "r.html"),
             Contains("2 of 3 passed") && Contains("id=\"section-2\"") && !Contains("section-0"));
}

TEST_CASE("What cannot be built or run gives status 125") {
  const Project project;
  const auto update = [&](const std::string& members) {
    project.suite(R"("deterministic": false, )" + members);
    return project.check({"--update"});
  };
  expect(update(R"("entries": [{"command": ["./missing"]}])"), 125, "no such program");
  expect(update(R"("entries": [{"command": ["echo", "$HOME;"]}])"), 125, "  | $HOME;");
  expect(update(R"("entries": [{"command": ["sleep", "60"], "timeout": 1}])"), 125, "timeout");
  expect(update(R"("build": ["sh", "-c", "echo $WHY; exit 4"], "environment": {"WHY": "no room"},
                   "entries": [{"trace": "a.reel"}])"),
         125, "the build ended with status 4\n  | no room");
  expect(project.check({"--update", "--no-build"}), 125, "a.reel");
  expect(update(R"("entries": [{"trace": "a.reel"}])"), 2, "a.reel");
}

TEST_CASE("A command is recorded up to its last frame, deterministically and with limited GL") {
  namespace checking = replay::checking;
  const Project project;
  project.suite(R"("entries": [{"command": ["game", "a b"], "frames": "9,3"}])");
  Words words;
  const auto launch = [&](const checking::Launch& what, const std::string& /*output*/) {
    words = what.words;
    return std::optional<std::string>("failed");
  };
  check_suite(checking::read_suite(project.folder / "suite.json"),
              {project.folder / "out", "glreel", launch, /*update=*/true});
  CHECK(words == Words{"glreel", "record", "--force", "-o", project.folder / "out/game/actual.reel",
                       "--frames", "10", "--deterministic", "--limit-gl", "--", "game", "a b"});
}

TEST_CASE("The frozen suite of version 1 still passes") {
  const Outcome outcome = run_glreel({"check", source_path("traces/suite-1/suite.json"), "--json"});
  expect(outcome, 0, R"({"frame":2,"verdict":"same")");
  CHECK_THAT(outcome.out, Contains(R"("name":"checkerboard")") && Contains(R"("name":"forgiven")"));
}

constexpr const char* bisected_program = R"(#include <GL/glx.h>
#include "settings.h"
int main(void) {
  Display* display = XOpenDisplay(0);
  int wanted[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, None}, count;
  int size[] = {GLX_PBUFFER_WIDTH, 16, GLX_PBUFFER_HEIGHT, 16, None};
  GLXFBConfig config = *glXChooseFBConfig(display, 0, wanted, &count);
  glXMakeCurrent(display, glXCreatePbuffer(display, config, size),
                 glXCreateNewContext(display, config, GLX_RGBA_TYPE, 0, True));
  for (;;) {
    glClear(GL_COLOR_BUFFER_BIT);
    glRectf(-1, -1, RIGHT, 0);
    glFinish();
  }
}
)";

TEST_CASE("git bisect run finds the commit that changed the picture") {
  need_display();
  const Project project;
  const Setting in_repository{{{"GIT_CONFIG_GLOBAL", "/dev/null"},
                               {"GIT_DIR", std::nullopt},
                               {"GIT_INDEX_FILE", std::nullopt},
                               {"GIT_WORK_TREE", std::nullopt},
                               {"LC_ALL", "C"}},
                              project.folder / "game"};
  const auto git = [&](Words words) {
    words.insert(words.begin(),
                 {"git", "-c", "user.name=Test", "-c", "user.email=test@example.org"});
    const Outcome outcome = run(words, in_repository);
    INFO(outcome.out << outcome.err);
    REQUIRE(outcome.status == 0);
    return outcome.out;
  };
  run({"mkdir", in_repository.folder});
  git({"init", "-q"});
  write_file(project.folder / "game/main.c", bisected_program);
  project.suite(R"("folder": "game", "build": ["cc", "main.c", "-o", "../program", "-lGL", "-lX11"],
                   "entries": [{"command": ["../program"], "frames": 1}])");
  // The middle commit, where git looks first, does not compile.
  const Words right_edges{"0", "0.0", "0.f", "oops", "0.00", "0.5", "0.50", "0.5f"};
  for (const std::string& right : right_edges) {
    write_file(project.folder / "game/settings.h", "#define RIGHT " + right + "\n");
    git({"add", "."});
    git({"commit", "-q", "-m", "Set the edge to " + right});
    if (right == "0") expect(project.check({"--update"}), 0, "1 updated");
  }

  git({"bisect", "start", "HEAD", "HEAD~7"});
  const std::string log = git({"bisect", "run", glreel_path(), "check", "../suite.json"});
  CHECK_THAT(log, Contains("the build ended with status 1") && Contains("is the first bad commit"));
  CHECK(git({"log", "-1", "--format=%s", "refs/bisect/bad"}) == "Set the edge to 0.5\n");
}

}  // namespace
}  // namespace glreel::test
