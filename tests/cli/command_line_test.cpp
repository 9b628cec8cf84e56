// What all subcommands share: usage errors, sizes, and text that is safe on a terminal.
#include <catch2/catch.hpp>

#include "cli/size.h"
#include "cli/terminal.h"
#include "tests/support/files.h"
#include "tests/support/process.h"

namespace glreel::test {

TEST_CASE("bad usage names its cause and gives status 2") {
  const std::pair<Words, std::string> cases[] = {
      {{"rerun"}, "no subcommand 'rerun'"},
      {{"re\x1b[2Jrun"}, "no subcommand 're\\x1b[2Jrun'"},
      {{"--json", "info"}, "a subcommand must come before '--json'"},
      {{"pixel", "a.reel", "--frame", "0", "left", "0"}, "X needs a whole number, not 'left'"},
      {{"repaly"}, "no subcommand 'repaly' (did you mean 'replay'?)"},
      {{"run"}, "PROGRAM is missing; usage: glreel run [OPTIONS] -- PROGRAM"},
      {{"run", "--"}, "PROGRAM is missing"},
      {{"trim", "a.reel", "--frames", "1"}, "--output is missing"},
      {{"run", "--fast", "--", "true"}, "run has no option '--fast'; see `glreel run --help`"},
      {{"run", "--fast", "true"}, "run has no option '--fast'"},
      {{"replay", "a.reel", "--bench"}, "'--bench' (did you mean '--benchmark'?)"},
      {{"pixel", "a.reel", "--frames", "last", "1", "2"}, "'--frames' (did you mean '--frame'?)"},
      {{"info", "a.reel", "b.reel"}, "'b.reel' is one argument too many"},
      {{"replay", "a.reel", "--frames"}, "--frames needs a value"},
      {{"replay", "a.reel", "-o", ""}, "--output cannot be empty"},
      {{"replay", ""}, "TRACE cannot be empty"},
      {{"replay", "a.reel", "-o", "--hash"}, "--output needs its DIR before '--hash'"},
      {{"replay", "a.reel", "--frames", "1", "--frames=2"}, "--frames is given more than once"},
      {{"run", "--threads", "-1", "--", "true"}, "--threads needs a whole number, not '-1'"},
      {{"run", "--threads", "2x", "--", "true"}, "--threads needs a whole number, not '2x'"},
      {{"run", "--threads", "0", "--", "true"}, "--threads must be from 1 to"},
  };
  for (const auto& [arguments, cause] : cases) {
    const Outcome outcome = run_glreel(arguments);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, Catch::StartsWith("glreel: ") && Catch::Contains(cause));
  }
}

TEST_CASE("a program that cannot be started gets the reason") {
  const ScratchFolder folder;
  write_file(folder / "game", "#!/no/such/shell\n");
  write_file(folder / "notes", "true\n");
  REQUIRE(run({"chmod", "+x", folder / "game", folder / "notes"}).status == 0);
  const auto refusal = [&](const char* subcommand, const char* program) {
    const Outcome outcome = run_glreel({subcommand, program}, {.folder = folder.path()});
    CHECK(outcome.status == 2);
    return outcome.err;
  };
  for (const char* subcommand : {"record", "run"}) {
    CHECK_THAT(refusal(subcommand, "game"), Catch::Contains("write ./game"));
    CHECK_THAT(refusal(subcommand, "./game"), Catch::Contains("interpreter or loader"));
    CHECK_THAT(refusal(subcommand, "./game -x"), Catch::Contains("as separate words"));
  }
  CHECK_THAT(refusal("record", "./notes"), Catch::Contains("starts with #!"));
}

TEST_CASE("a trace on a pipe is refused with the remedy") {
  const Outcome outcome = run({"sh", "-c", "echo text | \"$0\" info /dev/stdin", glreel_path()});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Catch::Contains("/dev/stdin is a pipe"));
}

TEST_CASE("a failed write to standard output is an error") {
  const Outcome outcome = run({"sh", "-c", "\"$0\" --version >/dev/full", glreel_path()});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Catch::Contains("cannot write to standard output"));
}

TEST_CASE("glreel itself links no GL or X library") {
  const std::string libraries = run({"ldd", glreel_path()}).out;
  CHECK_THAT(libraries, Catch::Contains("libc.so"));
  for (const char* name : {"libGL", "libEGL", "libOpenGL", "libX", "libxcb"}) {
    CHECK_THAT(libraries, !Catch::Contains(name));
  }
}

TEST_CASE("sizes count in powers of 1024") {
  CHECK(cli::parse_size("4096") == 4096);
  CHECK(cli::parse_size("0") == 0);
  CHECK(cli::parse_size("12B") == 12);
  CHECK(cli::parse_size("512 kB") == 524'288);
  CHECK(cli::parse_size("64M") == 67'108'864);
  CHECK(cli::parse_size("1.5GiB") == 1'610'612'736);
  CHECK(cli::size_text(1023) == "1023 B");
  CHECK(cli::size_text(1'572'864) == "1.5 MiB");
  CHECK(cli::size_text(1'048'575) == "1.0 MiB");
  for (const char* text : {"", "M", "-1", "inf", "nan", "1e3", "64Q", "64MM", "1,5G", "9000T"}) {
    CAPTURE(text);
    CHECK_THROWS(cli::parse_size(text));
  }
}

TEST_CASE("printable text keeps UTF-8 and escapes whatever could command a terminal") {
  CHECK(cli::printable("na\u00efve \u65e5 \U0001F39E") == "na\u00efve \u65e5 \U0001F39E");
  CHECK(cli::printable("a\nb\t\x1b[0m\x7f") == R"(a\nb\t\x1b[0m\x7f)");
  CHECK(cli::printable("\xc2\x9b") == R"(\xc2\x9b)");          // The one-character CSI.
  CHECK(cli::printable("\xe2\x80\xa8") == R"(\xe2\x80\xa8)");  // The line separator.
  CHECK(cli::printable("\xc1\x81") == R"(\xc1\x81)");          // An overlong "A".
  CHECK(cli::printable("\xe6\x97") == R"(\xe6\x97)");          // Cut short.
}

}  // namespace glreel::test
