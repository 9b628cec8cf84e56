#include "cli/usage/syntax.h"

#include <algorithm>
#include <numeric>

namespace glreel::cli {
namespace {

// How many letters must be inserted, removed or replaced to turn one word into the other.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
      diagonal = row[i];
      row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

Words split_at(std::string_view text, char separator) {
  Words parts;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(separator), text.size());
    if (end != 0) parts.emplace_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return parts;
}

std::string suggestion(std::string_view typed, const Words& names) {
  // A name that was cut short is as near as can be. Words of a letter or two are near to anything.
  const auto distance = [&](const std::string& name) {
    return name.starts_with(typed) ? 0 : edit_distance(typed, name);
  };
  const auto nearest = std::ranges::min_element(names, {}, distance);
  if (typed.size() < 4 || nearest == names.end() || distance(*nearest) > 2) return "";
  return " (did you mean '" + *nearest + "'?)";
}

const Command* find_command(const std::vector<Command>& commands, std::string_view name) {
  const auto found = std::ranges::find(commands, name, &Command::name);
  return found == commands.end() ? nullptr : &*found;
}

bool is_positional(const Option& option) { return !option.names.starts_with('-'); }

bool is_flag(const Option& option) { return std::holds_alternative<bool*>(option.value); }

bool takes_remaining_words(const Option& option) {
  return std::holds_alternative<Words*>(option.value);
}

std::string label_of(const Option& option) {
  return is_positional(option) ? option.value_name : split_at(option.names, ',').back();
}

std::string heading_of(const Option& option) {
  if (takes_remaining_words(option)) return option.value_name + " [ARG...]";
  if (is_positional(option)) return option.value_name;
  std::string heading;
  for (const std::string& name : split_at(option.names, ',')) {
    heading += (heading.empty() ? "" : ", ") + name;
  }
  return is_flag(option) ? heading : heading + " " + option.value_name;
}

std::string synopsis_of(const Command& command) {
  std::string positionals, required, remaining;
  for (const Option& option : command.options) {
    if (takes_remaining_words(option)) {
      remaining = " -- " + heading_of(option);
    } else if (is_positional(option)) {
      positionals += option.required ? option.value_name + " " : "[" + option.value_name + "] ";
    } else if (option.required) {
      required += split_at(option.names, ',').front() + " " + option.value_name + " ";
    }
  }
  return positionals + required + "[OPTIONS]" + remaining;
}

}  // namespace glreel::cli
