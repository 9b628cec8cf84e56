// The help and the man page, against the parser and the source.
#include <wordexp.h>

#include <catch2/catch.hpp>
#include <filesystem>
#include <sstream>

#include "cli/commands.h"
#include "cli/usage/man_page.h"
#include "cli/usage/parser.h"
#include "tests/support/files.h"
#include "tests/support/process.h"

namespace glreel::test {
namespace {

// Splits the line as a shell would, and parses it as glreel would. Returns the subcommand's name.
std::string parse_command_line(const std::string& line) {
  wordexp_t expanded{};
  REQUIRE(wordexp(line.c_str(), &expanded, WRDE_NOCMD) == 0);
  const Words words(expanded.we_wordv, expanded.we_wordv + expanded.we_wordc);
  wordfree(&expanded);
  REQUIRE(words.at(0) == "glreel");
  const std::vector<cli::Command> commands = cli::all_commands();
  const cli::Command* command = cli::find_command(commands, words.at(1));
  REQUIRE(command);
  const cli::Request request = cli::parse_arguments(*command, {words.begin() + 2, words.end()});
  CHECK(request == cli::Request::run);
  return command->name;
}

std::string on_one_line(const std::string& text) {
  std::istringstream in(text);
  std::string line;
  for (std::string word; in >> word;) line += word + " ";
  return line;
}

std::string rendered_page(const std::string& path) {
  const Outcome page = run({"groff", "-man", "-ww", "-Tutf8", "-P-cbou", "-rLL=78n", path});
  CHECK(page.status == 0);
  CHECK(page.err.empty());
  return on_one_line(page.out);
}

std::string rendered_manual() { return rendered_page(build_path("share/man/man1/glreel.1")); }

void check_describes(const std::string& text, const cli::Command& command) {
  CAPTURE(command.name);
  CHECK_THAT(text, Catch::Contains(command.summary) && Catch::Contains(command.details) &&
                       Catch::Contains(on_one_line(command.example)));
  for (const cli::Option& option : command.options) {
    CHECK_THAT(text, Catch::Contains(cli::heading_of(option) + " " + option.help));
  }
}

}  // namespace

TEST_CASE("each subcommand has examples that its parser accepts") {
  for (const cli::Command& command : cli::all_commands()) {
    CAPTURE(command.name);
    CHECK(!command.example.empty());
    for (const std::string& example : cli::split_at(command.example, '\n')) {
      CAPTURE(example);
      CHECK(parse_command_line(example) == command.name);
    }
  }
  CHECK_THROWS_WITH(parse_command_line("glreel replay a.reel --frame 1"),
                    Catch::Contains("--frame"));
}

TEST_CASE("the parser accepts the command lines of the manual") {
  std::string manual = read_file(source_path("README.md"));
  for (const auto& file : std::filesystem::directory_iterator(source_path("docs"))) {
    if (file.path().extension() == ".md") manual += read_file(file.path());
  }
  bool in_shell_block = false;
  int parsed = 0;
  for (std::string line : cli::split_at(manual, '\n')) {
    if (line.starts_with("```")) in_shell_block = line == "```sh";
    if (!line.starts_with(in_shell_block ? "glreel " : "$ glreel ")) continue;
    for (const char* rest : {" #", " | ", " > ", " &"}) line = line.substr(0, line.find(rest));
    CAPTURE(line);
    parse_command_line(line.substr(line.find("glreel")));
    ++parsed;
  }
  CHECK(parsed > 40);
}

TEST_CASE("help has all of a subcommand's description, in 80 columns") {
  const std::string overall = run_glreel({"--help"}).out;
  std::string all = overall;
  for (const cli::Command& command : cli::all_commands()) {
    CHECK_THAT(on_one_line(overall), Catch::Contains(command.name + " " + command.summary));
    const Outcome help = run_glreel({command.name, "--help"});
    CHECK(help.status == 0);
    check_describes(on_one_line(help.out), command);
    all += help.out;
  }
  for (const std::string& line : cli::split_at(all, '\n')) {
    CAPTURE(line);
    CHECK(line.size() <= 80);
  }
}

TEST_CASE("help shows what is required, and explains only the values that are used") {
  const std::string trim = run_glreel({"trim", "-h"}).out;
  CHECK_THAT(trim, Catch::StartsWith("Usage: glreel trim TRACE --frames SET -o OUT [OPTIONS]\n"));
  CHECK_THAT(trim, Catch::Contains("*/draw") && !Catch::Contains("SIZE"));
  CHECK(run_glreel({"--help", "trim"}).out == trim);
  CHECK(run_glreel({"help", "trim"}).out == trim);
  CHECK_THAT(run_glreel({"run", "--help"}).out,
             Catch::StartsWith("Usage: glreel run [OPTIONS] -- PROGRAM [ARG...]\n"));
  CHECK_THAT(run_glreel({"diff", "--help"}).out, Catch::Contains("diff A [B] [OPTIONS]"));
}

TEST_CASE("the man page renders without a warning, and has every subcommand") {
  const std::string page = rendered_manual();
  for (const cli::Command& command : cli::all_commands()) check_describes(page, command);
  for (const char* part : {"EXIT STATUS 0 Fine", " 3 Calls that", " 125 From check", "VALUES SET ",
                           "FILES TRACE.journal", "~/.cache/glreel/checkpoints"}) {
    CHECK_THAT(page, Catch::Contains(part));
  }
}

TEST_CASE("the man page keeps text that means something to roff") {
  const cli::Command odd{.name = "odd",
                         .summary = ".SH starts with a dot",
                         .details = R"(\fB "quoted" `a` ^b ~c -d)",
                         .example = "'e' f"};
  const ScratchFolder folder;
  write_file(folder / "odd.1", cli::man_page({odd}, "1"));
  check_describes(rendered_page(folder / "odd.1"), odd);
}

TEST_CASE("the man page has each of glreel's environment variables that the source names") {
  const Outcome found =
      run({"grep", "-rhoE", "--include=*.cpp", "--include=*.h", R"("(GLREEL|XDG)_[A-Z_]+")",
           "capture", "cli", "core", "format", "replay"},
          {.folder = source_path("")});
  CHECK_THAT(found.out, Catch::Contains("GLREEL_CACHE_SIZE"));
  const std::string page = rendered_manual();
  const std::string section = page.substr(page.find("ENVIRONMENT"));
  for (const std::string& quoted : cli::split_at(found.out, '\n')) {
    CHECK_THAT(section, Catch::Contains(quoted.substr(1, quoted.size() - 2)));
  }
}

}  // namespace glreel::test
