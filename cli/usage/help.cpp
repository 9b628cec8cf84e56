#include "cli/usage/help.h"

#include <algorithm>

#include "cli/usage/syntax.h"
#include "cli/usage/topics.h"

namespace glreel::cli {
namespace {

constexpr std::size_t help_width = 80;

using HelpRows = std::vector<std::pair<std::string, std::string>>;

// The first line starts with `lead`, and the others with as many spaces.
std::string wrapped(std::string_view text, const std::string& lead = "") {
  std::string lines, line = lead;
  for (const std::string& word : split_at(text, ' ')) {
    if (line.size() > lead.size() && line.size() + 1 + word.size() > help_width) {
      lines += line + "\n";
      line.assign(lead.size(), ' ');
    }
    line += (line.size() > lead.size() ? " " : "") + word;
  }
  return lines + line + "\n";
}

std::string help_section(const std::string& title, const HelpRows& rows) {
  std::size_t width = 0;
  for (const auto& [term, text] : rows) width = std::max(width, term.size());
  std::string section = rows.empty() ? "" : "\n" + title + ":\n";
  for (const auto& [term, text] : rows) {
    section += wrapped(text, "  " + term + std::string(width - term.size() + 2, ' '));
  }
  return section;
}

HelpRows rows_of(std::span<const Topic> topics) {
  HelpRows rows;
  for (const Topic& topic : topics) rows.emplace_back(topic.term, topic.text);
  return rows;
}

}  // namespace

std::string overall_help(const std::vector<Command>& commands) {
  HelpRows summaries;
  for (const Command& command : commands) summaries.emplace_back(command.name, command.summary);
  return "Usage: glreel SUBCOMMAND [ARGUMENTS]\n\n" + std::string(program_summary) + ".\n" +
         help_section("Subcommands", summaries) + help_section("Options", rows_of(own_options())) +
         "\n`glreel SUBCOMMAND --help` gives examples, and `man glreel` has all of them.\n";
}

std::string command_help(const Command& command) {
  HelpRows arguments, options, values;
  for (const Option& option : command.options) {
    (is_positional(option) ? arguments : options).emplace_back(heading_of(option), option.help);
  }
  options.emplace_back("-h, --help", "Print this help");
  for (const Topic& syntax : value_syntaxes()) {
    if (std::ranges::count(command.options, syntax.term, &Option::value_name) != 0) {
      values.emplace_back(syntax.term, syntax.text);
    }
  }
  std::string help = "Usage: glreel " + command.name + " " + synopsis_of(command) + "\n\n" +
                     wrapped(command.summary + ". " + command.details) +
                     help_section("Arguments", arguments) + help_section("Options", options) +
                     help_section("Values", values);
  const Words examples = split_at(command.example, '\n');
  help += examples.size() == 1 ? "\nExample:\n" : "\nExamples:\n";
  for (const std::string& example : examples) help += "  " + example + "\n";
  return help;
}

}  // namespace glreel::cli
