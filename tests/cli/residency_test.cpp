// --texture-memory on a live program, and the reports on a recording of it.
#include <catch2/catch.hpp>

#include "tests/support/files.h"
#include "tests/support/process.h"

namespace glreel::test {

using Catch::Contains;

// The program draws with textures 1 to 4, of 16 KiB each, and gives 1 the highest priority.
TEST_CASE("a live program gets the answers of the texture memory that it is given") {
  need_display();
  const std::string program = app_path("resident_set");
  CHECK(run_glreel({"run", "--", program, "1"}).out == "proxies 64 128\nall resident\n");
  CHECK(run_glreel({"run", "--texture-memory", "48K", "--", program, "1"}).out ==
        "proxies 64 0\nresident 1 0 1 1\n");
  const Outcome ignored =
      run_glreel({"run", "--", program, "1"}, {.environment = {{"GLREEL_TEXTURE_MEMORY", "lots"}}});
  CHECK_THAT(ignored.out, Contains("all resident"));
  CHECK_THAT(ignored.err, Contains("GLREEL_TEXTURE_MEMORY is not a whole number"));
}

TEST_CASE("the reports on a trace come from the same model as a live run") {
  need_display();
  const ScratchFolder scratch;
  const std::string trace = scratch / "t.reel";
  REQUIRE(run_glreel({"record", "-o", trace, "--", glreel_path(), "run", "--texture-memory", "48K",
                      "--", app_path("resident_set"), "3"})
              .status == 0);
  const auto report = [&](const std::string& command, Words words) {
    words.insert(words.begin(), {command, trace});
    const Outcome outcome = run_glreel(words);
    CHECK(outcome.status == 0);
    return outcome.out;
  };

  // Texture 1 stays, and the other three take turns in two places.
  const std::string text =
      report("residency", {"--texture-memory", "48K", "--svg", scratch / "p.svg"});
  CHECK_THAT(text, Contains("2 hits, 10 misses (6 reloads), 7 evictions\n"));
  CHECK_THAT(text, Contains("32.0 KiB  4 (3x)\n"));
  CHECK_THAT(text, Contains("12 answers on residency, and the model differs in 0"));
  CHECK_THAT(read_file(scratch / "p.svg"), Contains("<polyline") && Catch::EndsWith("</svg>\n"));
  CHECK_THAT(report("residency", {}), Contains("the model differs in 3"));
  CHECK_THAT(report("residency", {"--texture-memory", "48K", "--policy", "lru", "--csv"}),
             Contains("\n2,4,65536,49152,0,4,4,0,4,0,65536,65536\n"));
  CHECK_THAT(report("residency", {"--sweep", "--json", "--texture-memory", "48K"}),
             Catch::StartsWith(R"({"version":1,)") &&
                 Contains(R"("total":{"hits":2,"misses":10,)") &&
                 Contains(R"("policy":"mru","smallest_budget_without_reload":65536,)"));
  CHECK_THAT(report("residency", {"--sweep", "--csv"}), Contains("\nlru,49152,0,12,8,0,9,0,"));

  CHECK_THAT(report("state", {"--call", "*/frame", "--texture", "2", "--texture-memory", "48K",
                              "--no-cache"}),
             Contains("not resident"));
  CHECK_THAT(report("textures", {"--history", "2", "--texture-memory", "48K"}),
             Contains("evicted") && Contains("to make room for texture 4"));
}

TEST_CASE("a bad option for texture memory is named") {
  const auto [words, message] = GENERATE(table<Words, std::string>({
      {{"residency", "t.reel", "--policy", "fifo"}, "one of priority, lru, mru, furthest"},
      {{"residency", "t.reel", "--texture-memory", "big"}, "--texture-memory: 'big' is not a size"},
      {{"residency", "t.reel", "--json", "--csv"}, "one of --json and --csv"},
      {{"run", "--contiguous", "--", "true"}, "--contiguous needs --texture-memory"},
  }));
  const Outcome outcome = run_glreel(words);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains(message));
}

}  // namespace glreel::test
