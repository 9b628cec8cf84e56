#include "cli/usage/man_page.h"

#include "cli/usage/syntax.h"
#include "cli/usage/topics.h"

namespace glreel::cli {
namespace {

// A line of text. Roff would make typographic marks of these characters, and a command that was
// copied from the page would then not run.
std::string roff_line(std::string_view text) {
  std::string line = text.starts_with('.') ? "\\&" : "";
  for (const char letter : text) {
    switch (letter) {
      case '\\': line += "\\e"; break;
      case '-': line += "\\-"; break;
      case '\'': line += "\\(aq"; break;
      case '"': line += "\\(dq"; break;
      case '`': line += "\\(ga"; break;
      case '~': line += "\\(ti"; break;
      case '^': line += "\\(ha"; break;
      default: line += letter;
    }
  }
  return line + "\n";
}

std::string roff_item(std::string_view term, std::string_view text) {
  return ".TP\n.B " + roff_line(term) + roff_line(text);
}

std::string roff_section(const std::string& title, std::span<const Topic> topics) {
  std::string section = ".SH " + title + "\n";
  for (const Topic& topic : topics) section += roff_item(topic.term, topic.text);
  return section;
}

std::string roff_command(const Command& command) {
  std::string part = ".SS " + roff_line("glreel " + command.name + " " + synopsis_of(command)) +
                     roff_line(command.summary + ". " + command.details);
  for (const Option& option : command.options) part += roff_item(heading_of(option), option.help);
  part += ".PP\n.EX\n";
  for (const std::string& example : split_at(command.example, '\n')) part += roff_line(example);
  return part + ".EE\n";
}

}  // namespace

std::string man_page(const std::vector<Command>& commands, std::string_view version) {
  // It has no date, so that two builds give the same page. Nothing is hyphenated or justified.
  std::string page = ".TH GLREEL 1 \"\" \"glreel " + std::string(version) +
                     "\" \"User Commands\"\n.nr HY 0\n.nh\n.ds AD l\n.ad l\n.SH NAME\nglreel \\- " +
                     roff_line(program_summary) + ".SH SYNOPSIS\n.nf\n";
  for (const Command& command : commands) {
    page += "\\fBglreel " + command.name + "\\fR " + roff_line(synopsis_of(command));
  }
  page += ".fi\n.SH DESCRIPTION\n";
  const char* separator = "";
  for (const std::string_view paragraph : introduction()) {
    page += separator + roff_line(paragraph);
    separator = ".PP\n";
  }
  page += roff_section("OPTIONS", own_options()) + ".SH COMMANDS\n";
  for (const Command& command : commands) page += roff_command(command);
  return page + roff_section("VALUES", value_syntaxes()) +
         roff_section("EXIT STATUS", exit_statuses()) +
         roff_section("ENVIRONMENT", environment_variables()) +
         roff_section("FILES", known_files()) +
         ".SH SEE ALSO\n.BR apitrace (1),\n.BR xvfb\\-run (1),\n.BR git\\-bisect (1)\n";
}

}  // namespace glreel::cli
