#include "cli/usage/parser.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>

namespace glreel::cli {
namespace {

// CLI11's own conversions take "-1" as a huge count and "010" as octal.
template <typename Number>
Number parse_number(const Option& option, const std::string& text) {
  Number number{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc{} || stop != end || !std::isfinite(number)) {
    throw std::runtime_error(label_of(option) + " needs a " +
                             (std::is_integral_v<Number> ? "whole " : "") + "number, not '" + text +
                             "'");
  }
  return number;
}

// Bad usage that the subcommand's help can clear up.
[[noreturn]] void refuse_usage(const Command& command, const std::string& fault) {
  throw std::runtime_error(fault + "; see `glreel " + command.name + " --help`");
}

Words option_names(const Command& command) {
  Words names;
  for (const Option& option : command.options) {
    if (is_positional(option)) continue;
    std::ranges::copy(split_at(option.names, ','), std::back_inserter(names));
  }
  return names;
}

// Adds one option to a subcommand, according to the type of its value.
struct OptionAdder {
  CLI::App& app;
  const Command& command;
  const Option& option;

  void operator()(bool* flag) const { app.add_flag(option.names, *flag); }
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
    app.add_option(option.names, *words);
    app.positionals_at_end();
  }

  void add(const std::function<void(const std::string&)>& store) const {
    const auto take = [store, adder = *this](const CLI::results_t& values) {
      adder.check(values);
      store(values[0]);
      return true;
    };
    app.add_option(option.names, take)->take_all();
  }

  // CLI11 gives an option the next word, even if that is another option.
  void check(const Words& values) const {
    if (values.size() > 1) refuse_usage(command, label_of(option) + " is given more than once");
    if (values[0].empty()) refuse_usage(command, label_of(option) + " cannot be empty");
    if (!is_positional(option) && std::ranges::count(option_names(command), values[0]) != 0) {
      refuse_usage(command, label_of(option) + " needs its " + option.value_name + " before '" +
                                values[0] + "'");
    }
  }
};

void refuse_unknown_words(const CLI::App& app, const Command& command) {
  Words unknown = app.remaining();
  std::erase(unknown, "--");
  const auto option =
      std::ranges::find_if(unknown, [](const std::string& word) { return word.starts_with('-'); });
  if (option != unknown.end()) {
    const std::string name = option->substr(0, option->find('='));
    refuse_usage(command, command.name + " has no option '" + name + "'" +
                              suggestion(name, option_names(command)));
  }
  if (!unknown.empty()) refuse_usage(command, "'" + unknown[0] + "' is one argument too many");
}

// An unknown option is reported first, since its value is then taken for something else.
void parse_words(CLI::App& app, const Command& command, const Words& words) {
  try {
    app.parse(Words(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    throw;
  } catch (const CLI::ArgumentMismatch&) {
    refuse_usage(command, words.back() + " needs a value");
  } catch (const std::runtime_error&) {
    refuse_unknown_words(app, command);
    throw;
  }
  refuse_unknown_words(app, command);
}

// The words after "--" bypass CLI11, which would split one such as "[ -f x ]" as a list.
void parse_with_program(CLI::App& app, const Command& command, const Words& words, Words& program) {
  const auto mark = std::ranges::find(words, "--");
  parse_words(app, command, {words.begin(), mark});
  if (mark == words.end()) return;
  // If the program came before it, the mark is one of the program's own arguments.
  program.insert(program.end(), program.empty() ? mark + 1 : mark, words.end());
}

bool was_given(const CLI::App& app, const Option& option) {
  if (takes_remaining_words(option)) return !std::get<Words*>(option.value)->empty();
  return app.count(split_at(option.names, ',')[0]) != 0;
}

}  // namespace

Request parse_arguments(const Command& command, const Words& arguments) {
  CLI::App app;
  app.allow_extras();
  for (const Option& option : command.options) {
    std::visit(OptionAdder{app, command, option}, option.value);
  }
  try {
    const auto program = std::ranges::find_if(command.options, takes_remaining_words);
    program == command.options.end()
        ? parse_words(app, command, arguments)
        : parse_with_program(app, command, arguments, *std::get<Words*>(program->value));
  } catch (const CLI::CallForHelp&) {
    return Request::help;
  }
  for (const Option& option : command.options) {
    if (!option.required || was_given(app, option)) continue;
    throw std::runtime_error(label_of(option) + " is missing; usage: glreel " + command.name + " " +
                             synopsis_of(command));
  }
  return Request::run;
}

}  // namespace glreel::cli
