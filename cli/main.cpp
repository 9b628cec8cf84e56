// Builds the command line from the subcommands' descriptions, and turns failures into a message
// and an exit status.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <iostream>
#include <stdexcept>

#include "cli/commands.h"
#include "cli/terminal.h"

namespace glreel::cli {
namespace {

using Words = std::vector<std::string>;

// CLI11's own conversions take "-1" as a huge count and "010" as octal.
template <typename Number>
Number parse_number(const Option& option, const std::string& text) {
  Number number{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc{} || stop != end || !std::isfinite(number)) {
    const std::string name = option.names.substr(option.names.rfind(',') + 1);
    throw std::runtime_error(name + " needs a " + (std::is_integral_v<Number> ? "whole " : "") +
                             "number, not '" + text + "'");
  }
  return number;
}

// Adds one option to a subcommand, according to the type of its value.
struct OptionAdder {
  CLI::App& app;
  const Option& option;

  void operator()(bool* flag) const { app.add_flag(option.names, *flag, option.help); }
  void operator()(std::string* value) const {
    add([value](const std::string& text) { *value = text; });
  }
  void operator()(std::optional<std::string>* value) const {
    add([value](const std::string& text) { *value = text; });
  }
  template <typename Number>
  void operator()(std::optional<Number>* value) const {
    add([value, &about = option](const std::string& text) {
      *value = parse_number<Number>(about, text);
    });
  }
  void operator()(Words* words) const {
    app.add_option(option.names, *words, option.help)->type_name(option.value_name);
    app.positionals_at_end();
  }

  void add(const std::function<void(const std::string&)>& store) const {
    app.add_option_function<std::string>(option.names, store, option.help)
        ->type_name(option.value_name)
        ->required(option.required);
  }
};

void add_command(CLI::App& app, const Command& command) {
  CLI::App& subcommand = *app.add_subcommand(command.name, command.summary);
  subcommand.footer("Example:\n  " + command.example);
  for (const Option& option : command.options) {
    std::visit(OptionAdder{subcommand, option}, option.value);
  }
}

const Option* option_for_remaining_words(const Command& command) {
  const auto found = std::ranges::find_if(command.options, [](const Option& option) {
    return std::holds_alternative<Words*>(option.value);
  });
  return found == command.options.end() ? nullptr : &*found;
}

// The words after "--" bypass CLI11, which would split one such as "[ -f x ]" as a list.
void parse_command(CLI::App& app, const Command* command, Words words) {
  const Option* remaining = command ? option_for_remaining_words(*command) : nullptr;
  Words verbatim;
  if (const auto mark = std::ranges::find(words, "--"); remaining && mark != words.end()) {
    verbatim.assign(mark + 1, words.end());
    words.erase(mark, words.end());
  }
  app.parse(Words(words.rbegin(), words.rend()));
  if (!remaining) return;
  Words& value = *std::get<Words*>(remaining->value);
  if (!value.empty() && !verbatim.empty()) value.emplace_back("--");  // It was the program's own.
  value.insert(value.end(), verbatim.begin(), verbatim.end());
  if (remaining->required && value.empty()) throw CLI::RequiredError(remaining->names);
}

Status dispatch(const Words& words) {
  const std::vector<Command> commands = all_commands();
  CLI::App app("Record OpenGL programs and replay them on a software OpenGL.", "glreel");
  app.set_version_flag("--version", "glreel " GLREEL_VERSION, "Print the version and exit");
  app.require_subcommand(1);
  app.footer("`glreel SUBCOMMAND --help` describes a subcommand and gives an example.");
  const Command* chosen = nullptr;
  for (const Command& command : commands) {
    add_command(app, command);
    if (!words.empty() && words[0] == command.name) chosen = &command;
  }
  if (words.empty()) {
    std::cerr << app.help();
    return Status::bad_input;
  }
  try {
    if (!chosen && !words[0].starts_with('-')) {
      throw CLI::ParseError("there is no subcommand '" + words[0] + "'", 1);
    }
    parse_command(app, chosen, words);
    if (!chosen) throw CLI::ParseError("the subcommand must come first", 1);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return Status::fine;
  } catch (const CLI::ParseError& error) {
    throw std::runtime_error(std::string(error.what()) + "; see `glreel " +
                             (chosen ? chosen->name + " " : "") + "--help`");
  }
  return chosen->run();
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
