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

// As a link names it: "#opening-a-trace" for "## Opening a .trace".
std::string anchor_of(std::string_view heading) {
  std::string anchor = "#";
  for (const unsigned char letter : heading.substr(heading.find(' ') + 1)) {
    if (letter == ' ' || letter == '-') anchor += '-';
    if (std::isalnum(letter) != 0) anchor += static_cast<char>(std::tolower(letter));
  }
  return anchor;
}

bool link_leads_somewhere(const std::filesystem::path& page, const std::string& link) {
  const std::size_t mark = link.find('#');
  const std::filesystem::path target = mark == 0 ? page : page.parent_path() / link.substr(0, mark);
  if (!file_exists(target)) return false;
  if (mark == link.npos) return true;
  return std::ranges::any_of(cli::split_at(read_file(target), '\n'), [&](const std::string& line) {
    return line.starts_with('#') && anchor_of(line) == link.substr(mark);
  });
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

TEST_CASE("each link in the manual leads to a file and a heading that exist") {
  std::vector<std::filesystem::path> pages{source_path("README.md")};
  for (const auto& file : std::filesystem::directory_iterator(source_path("docs"))) {
    if (file.path().extension() == ".md") pages.push_back(file.path());
  }
  int links = 0;
  for (const std::filesystem::path& page : pages) {
    const std::string text = read_file(page);
    for (std::size_t at = 0; (at = text.find("](", at)) != text.npos; ++links) {
      at += 2;
      const std::string link = text.substr(at, text.find(')', at) - at);
      CAPTURE(page, link);
      if (!link.starts_with("https:")) CHECK(link_leads_somewhere(page, link));
    }
  }
  CHECK(links > 40);
}

}  // namespace glreel::test
