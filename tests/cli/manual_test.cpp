// The manual, against the product.
#include <catch2/catch.hpp>
#include <filesystem>

#include "cli/usage/syntax.h"
#include "tests/support/files.h"
#include "tests/support/process.h"

namespace glreel::test {
namespace {

struct ShownCommand {
  std::string line, output;
};

std::vector<ShownCommand> console_commands(const std::string& page) {
  std::vector<ShownCommand> commands;
  bool in_console = false;
  for (const std::string& line : cli::split_at(page, '\n')) {
    if (line.starts_with("```")) {
      in_console = line == "```console";
    } else if (in_console && line.starts_with("$ ")) {
      commands.push_back({line.substr(2)});
    } else if (in_console) {
      commands.back().output += line + "\n";
    }
  }
  return commands;
}

// In `shown`, "..." stands for any text.
bool is_shortened(std::string_view shown, std::string_view whole) {
  const std::size_t gap = shown.find("...");
  if (gap == shown.npos) return shown == whole;
  if (!whole.starts_with(shown.substr(0, gap))) return false;
  for (std::size_t rest = gap; rest <= whole.size(); ++rest) {
    if (is_shortened(shown.substr(gap + 3), whole.substr(rest))) return true;
  }
  return false;
}

}  // namespace

TEST_CASE("the walk-throughs' commands print what the page shows") {
  need_display();
  const ScratchFolder folder;
  const std::string path = build_path("bin") + ":" + build_path("tests/apps") + ":/usr/bin:/bin";
  const auto commands = console_commands(read_file(source_path("docs/walkthroughs.md")));
  CHECK(commands.size() > 10);
  for (const ShownCommand& command : commands) {
    const Outcome outcome =
        run({"sh", "-c", command.line + " 2>&1"},
            {{{"PATH", path}, {"XDG_CACHE_HOME", folder.path()}}, folder.path()});
    CAPTURE(command.line, command.output, outcome.out);
    CHECK(outcome.status <= 1);
    CHECK(is_shortened(command.output, outcome.out));
  }
}

}  // namespace glreel::test
