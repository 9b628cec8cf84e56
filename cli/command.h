// How a subcommand describes itself. The parser, the help, the man page and the shells' completion
// in cli/usage all work from these descriptions.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace glreel::cli {

enum class Status { fine = 0, finding = 1, bad_input = 2, unsupported_calls = 3 };

struct Option {
  // "-o,--output" for an option; a bare word such as "trace" for a positional argument.
  std::string names;
  // Where the value goes. A bool makes a flag; a vector takes all the words that remain.
  std::variant<bool*, std::string*, std::optional<std::string>*, std::optional<std::uint64_t>*,
               std::optional<double>*, std::vector<std::string>*>
      value;
  std::string value_name;  // Such as "SET". usage/topics.cpp says what the common ones mean.
  std::string help;
  bool required = false;
  std::vector<std::string> choices;  // What a shell offers for the value.
};

template <typename Names>
std::vector<std::string> as_choices(const Names& names) {
  return {names.begin(), names.end()};
}

struct Command {
  std::string name;
  std::string summary;
  std::string details;  // A paragraph that goes on from the summary.
  std::string example;  // Command lines, with a line end between two.
  std::vector<Option> options;
  // Owns what the options point to. An exception is printed as an error, with status 2.
  // A command that runs a program may cast any exit status to Status.
  std::function<Status()> run;
};

}  // namespace glreel::cli
