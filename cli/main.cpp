// Hands the command line to a subcommand, and turns failures into a message and an exit status.
#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <iostream>
#include <stdexcept>

#include "cli/commands.h"
#include "cli/heap.h"
#include "cli/terminal.h"
#include "cli/usage/completion.h"
#include "cli/usage/help.h"
#include "cli/usage/man_page.h"
#include "cli/usage/parser.h"

namespace glreel::cli {
namespace {

// What one of glreel's own options prints.
std::string answer(const std::vector<Command>& commands, const std::string& option,
                   const Words& arguments) {
  if (option == "-h" || option == "--help" || option == "help") {
    const Command* topic = arguments.empty() ? nullptr : find_command(commands, arguments[0]);
    return topic ? command_help(*topic) : overall_help(commands);
  }
  if (option == "--version") return "glreel " GLREEL_VERSION "\n";
  if (option == "--man-page") return man_page(commands, GLREEL_VERSION);
  if (option == "--complete") return completions(commands, arguments);
  if (option.starts_with('-')) {
    throw std::runtime_error("a subcommand must come before '" + option + "'; see `glreel --help`");
  }
  Words names(commands.size());
  std::ranges::transform(commands, names.begin(), &Command::name);
  throw std::runtime_error("there is no subcommand '" + option + "'" + suggestion(option, names) +
                           "; see `glreel --help`");
}

Status dispatch(const Words& words) {
  const std::vector<Command> commands = all_commands();
  if (words.empty()) {
    std::cerr << overall_help(commands);
    return Status::bad_input;
  }
  const Words arguments(words.begin() + 1, words.end());
  const Command* command = find_command(commands, words[0]);
  if (command && parse_arguments(*command, arguments) == Request::run) return command->run();
  std::cout << (command ? command_help(*command) : answer(commands, words[0], arguments));
  return Status::fine;
}

void finish_output() {
  errno = 0;
  if (std::fflush(stdout) == 0 && !std::ferror(stdout) && std::cout.flush()) return;
  throw std::runtime_error(std::string("cannot write to standard output: ") +
                           std::strerror(errno ? errno : EIO));
}

}  // namespace
}  // namespace glreel::cli

int main(int argc, char** argv) {
  using namespace glreel::cli;
  prefer_huge_pages();
  try {
    const Status status = dispatch({argv + 1, argv + argc});
    finish_output();
    return static_cast<int>(status);
  } catch (const std::bad_alloc&) {
    tell("out of memory");
  } catch (const std::exception& error) {
    tell(error.what());
  }
  return static_cast<int>(Status::bad_input);
}
