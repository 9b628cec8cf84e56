// Completion: glreel's answers, and what Tab does with them in real shells.
#include "cli/usage/completion.h"

#include <catch2/catch.hpp>
#include <filesystem>

#include "cli/commands.h"
#include "tests/support/files.h"
#include "tests/support/process.h"

namespace glreel::test {

TEST_CASE("completion offers every subcommand, and every option of each") {
  const std::vector<cli::Command> commands = cli::all_commands();
  for (const cli::Command& command : commands) {
    CHECK_THAT(cli::completions(commands, {""}), Catch::Contains("\n" + command.name + "\t"));
    const std::string offers = cli::completions(commands, {command.name, "-"});
    for (const cli::Option& option : command.options) {
      if (cli::is_positional(option)) continue;
      for (const std::string& name : cli::split_at(option.names, ',')) {
        CHECK_THAT(offers, Catch::Contains("\n" + name + "\t" + option.help + "\n"));
      }
    }
  }
}

TEST_CASE("completion tells options, their values and positional arguments apart") {
  const std::pair<Words, std::string> cases[] = {
      {{"nonsense", ""}, "words\n"},
      {{"replay", "--frames", ""}, "words\n"},
      {{"replay", "--frames", "7", ""}, "files .reel .trace\n"},
      {{"replay", "--frames=7", "--hash", ""}, "files .reel .trace\n"},
      {{"replay", "--", "-"}, "files .reel .trace\n"},
      {{"replay", "a.reel", "-o", ""}, "folders\n"},
      {{"pixel", "a.reel", ""}, "words\n"},
      {{"info", "a.reel", ""}, "words\n--json\tPrint JSON\n--help\tPrint help\n"},
      {{"record", "-o", "a.reel", "--", ""}, "program 5\n"},
      {{"run", "game", "--thr"}, "program 2\n"},
  };
  const std::vector<cli::Command> commands = cli::all_commands();
  for (const auto& [words, answer] : cases) {
    CAPTURE(words);
    CHECK(cli::completions(commands, words) == answer);
  }
}

TEST_CASE("Tab completes a command line in each shell") {
  const std::string shell = GENERATE("bash", "bash-completion", "zsh", "fish");
  // What is typed, and what Tab adds.
  const std::pair<std::string, std::string> cases[] = {
      {"glreel resi", "dency"},
      {"glreel --vers", "ion"},
      {"glreel replay --bench", "mark"},
      {"glreel replay ga", "me.reel"},
      {"glreel replay two", "\\ words.trace"},
      {"glreel replay two\\ w", "ords.trace"},
      {"glreel replay pictures/in", "ner.reel"},
      {"glreel replay game.reel -o pi", "ctures/"},
      {"glreel replay game.reel --output=pi", "ctures/"},
      {"glreel replay game.reel --frames ga", ""},
      {"glreel assemble game.t", "xt"},
      {"glreel residency game.reel --policy fu", "rthest"},
      {"glreel residency game.reel --policy=fu", "rthest"},
      {"glreel lint game.reel --skip gl-error,dele", "ted-name"},
      {"glreel bisect --property complete=false ga", "me.reel"},
      {"glreel record --frames=3 -- glxge", "ars"},
      {"glreel record -- unknown-program pictures/in", "ner.reel"},
  };
  const ScratchFolder folder;
  std::filesystem::create_directory(folder / "pictures");
  for (const char* name :
       {"game.reel", "game.txt", "two words.trace", "pie.txt", "pictures/inner.reel"}) {
    write_file(folder / name, "");
  }
  Words command{"python3", source_path("tests/cli/press_tab.py"), shell,
                source_path("cli/usage/shells")};
  std::string expected;
  for (const auto& [typed, added] : cases) {
    command.push_back(typed);
    expected += typed + added + "\n";
  }
  const Outcome outcome = run(
      command,
      {.environment = {{"PATH", build_path("bin") + ":/usr/bin:/bin"}}, .folder = folder.path()});
  CAPTURE(shell, outcome.err);
  CHECK(outcome.out == expected);
}

}  // namespace glreel::test
