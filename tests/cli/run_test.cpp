// `glreel run` on whole programs, from the build folder and from an installation.
#include <catch2/catch.hpp>

#include "tests/support/files.h"
#include "tests/support/process.h"

namespace glreel::test {

TEST_CASE("run passes on the program's arguments and status untouched") {
  const Outcome outcome = run_glreel(
      {"run", "--", "sh", "-c", "printf '<%s>' \"$@\"; exit 7", "sh", "[a,b]", "", "--", "--help"});
  CHECK(outcome.status == 7);
  CHECK(outcome.out == "<[a,b]><><--><--help>");
  CHECK(run_glreel({"run", "sh", "-c", "kill -TERM $$"}).status == 128 + 15);
}

TEST_CASE("run names a program that is missing") {
  const Outcome outcome = run_glreel({"run", "--", "no-such-program"});
  CHECK(outcome.status == 2);
  CHECK(outcome.err == "glreel: cannot run 'no-such-program': there is no such program\n");
}

TEST_CASE("run keeps the program's own library path") {
  const Outcome outcome = run_glreel({"run", "--", "printenv", "LD_LIBRARY_PATH"},
                                     {.environment = {{"LD_LIBRARY_PATH", "/opt/game"}}});
  CHECK_THAT(outcome.out, Catch::EndsWith("/lib/glreel:/opt/game\n"));
}

TEST_CASE("the samples run live without a GL error or an unsupported call") {
  need_display();
  for (const char* name : {"checkerboard", "combiners", "contour_texgen", "courtyard", "cube_map",
                           "mipmap_levels", "multitexture", "shadow_map", "sphere_map", "sprites",
                           "sub_image", "texture_3d", "two_objects"}) {
    CAPTURE(name);
    const Outcome outcome = run_glreel({"run", "--", app_path(name)});
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.err, Catch::Equals(""));
  }
}

TEST_CASE("the vendor library exports only its two entry points") {
  const Outcome symbols = run({"nm", "--dynamic", "--defined-only", "--just-symbols",
                               build_path("lib/glreel/libGLX_glreel.so.0")});
  CHECK(symbols.out == "__egl_Main\n__glx_Main\n");
}

TEST_CASE("an installation that was moved finds its own libraries") {
  need_display();
  const ScratchFolder scratch;
  REQUIRE(run({"cmake", "--install", build_path(""), "--prefix", scratch / "first"}).status == 0);
  REQUIRE(run({"mv", scratch / "first", scratch / "moved"}).status == 0);
  const std::string glreel = scratch / "link";
  REQUIRE(run({"ln", "-s", scratch / "moved/bin/glreel", glreel}).status == 0);

  CHECK_THAT(run({glreel, "run", "--", "glxinfo", "-B"}).out,
             Catch::Contains("OpenGL renderer string: glreel"));
  const std::string trace = scratch / "live.reel";
  CHECK(run({glreel, "record", "-o", trace, "--", glreel, "run", "--", app_path("checkerboard")})
            .status == 0);
  CHECK(run({glreel, "replay", trace, "--frames", "2", "-o", scratch.path()}).status == 0);
  CHECK(file_exists(scratch / "frame-000002.png"));

  REQUIRE(run({"rm", "-r", scratch / "moved/lib"}).status == 0);
  const Outcome without_libraries = run({glreel, "run", "--", "true"});
  CHECK(without_libraries.status == 2);
  CHECK_THAT(without_libraries.err, Catch::Contains("moved/lib/glreel/libGLX_glreel.so.0"));
}

}  // namespace glreel::test
