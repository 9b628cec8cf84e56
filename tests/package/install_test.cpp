// An installation, after it has been moved: the programs, the CMake package and the manual.
#include <catch2/catch.hpp>
#include <filesystem>
#include <sstream>

#include "tests/support/files.h"
#include "tests/support/process.h"

namespace glreel::test {
namespace {

std::string output_of(const Words& command, const Setting& setting = {}) {
  const Outcome outcome = run(command, setting);
  CAPTURE(command, outcome.out, outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

const std::string& moved_prefix() {
  static const ScratchFolder folder;
  static const std::string prefix = [] {
    output_of({"cmake", "--install", build_path(""), "--prefix", folder / "first"});
    std::filesystem::rename(folder / "first", folder / "moved");
    return folder / "moved";
  }();
  return prefix;
}

// The first block of docs/library.md in that language.
std::string documented(const std::string& language) {
  const std::string page = read_file(source_path("docs/library.md"));
  const std::string fence = "```" + language + "\n";
  REQUIRE_THAT(page, Catch::Contains(fence));
  const std::size_t start = page.find(fence) + fence.size();
  return page.substr(start, page.find("```", start) - start);
}

}  // namespace

TEST_CASE("the manual's outside program builds against the package and plays a trace") {
  const ScratchFolder folder;
  write_file(folder / "CMakeLists.txt", documented("cmake"));
  write_file(folder / "main.cpp", documented("cpp"));
  const Setting there{.folder = folder.path()};
  output_of({"cmake", "-B", "build", "-G", "Ninja", "-DCMAKE_PREFIX_PATH=" + moved_prefix(),
             "-DCMAKE_CXX_STANDARD=17", "-DCMAKE_COMPILE_WARNING_AS_ERROR=ON"},
            there);
  output_of({"cmake", "--build", "build"}, there);

  const std::string trace = source_path("traces/two_objects.reel");
  const std::string out = output_of({"build/last_frame", trace}, there);
  CHECK_THAT(out, Catch::StartsWith("call 13 uploads 4x4 texels\ncall 18 uploads 32x32 texels\n"));
  CHECK_THAT(out, Catch::EndsWith(run_glreel({"replay", trace, "--frames", "last", "--hash"}).out));
  CHECK(run_glreel({"diff", folder / "last.png", source_path("traces/expected/two_objects.png")})
            .status == 0);

  const Outcome failure = run({"build/last_frame", "main.cpp"}, there);
  CHECK(failure.status == 2);
  CHECK_THAT(failure.err, Catch::Contains("main.cpp"));
}

TEST_CASE("the library exports its public headers' names and no others") {
  std::istringstream symbols(output_of({"nm", "--dynamic", "--defined-only", "--demangle",
                                        "--format=just-symbols", build_path("lib/libglreel.so")}));
  int count = 0;
  for (std::string symbol; std::getline(symbols, symbol); ++count) {
    CHECK_THAT(symbol, Catch::Matches("(.* for )?glreel::(Call|Error|Player|Reader|Value|hash|"
                                      "write_png)\\b.*") &&
                           !Catch::Contains("Impl"));
  }
  CHECK(count > 30);
}

TEST_CASE("a moved installation records a program on its own driver, and replays it") {
  need_display();
  const ScratchFolder folder;
  const std::string glreel = moved_prefix() + "/bin/glreel";
  const Setting there{.folder = folder.path()};
  output_of({glreel, "record", "-o", "a.reel", "--screenshots", "*", "--", glreel, "run", "--",
             app_path("checkerboard"), "2"},
            there);
  CHECK_THAT(output_of({glreel, "run", "--", "glxinfo", "-B"}), Catch::Contains("1.5 glreel"));
  CHECK_THAT(output_of({glreel, "diff", "a.reel", "--recorded"}, there),
             Catch::Equals("no difference in 2 frames\n"));
}

TEST_CASE("an installation has the manual and the completions, and names no folder of the build") {
  for (const char* file : {"man/man1/glreel.1", "doc/glreel/README.md",
                           "doc/glreel/docs/library.md", "bash-completion/completions/glreel",
                           "zsh/site-functions/_glreel", "fish/vendor_completions.d/glreel.fish"}) {
    CAPTURE(file);
    CHECK(file_exists(moved_prefix() + "/share/" + file));
  }
  // Binaries are left out, since a debug build's name their sources.
  const Words grep{"grep", "-rIlF", "-e", source_path(""), "-e", build_path(""), moved_prefix()};
  CHECK_THAT(run(grep).out, Catch::Equals(""));
}

}  // namespace glreel::test
