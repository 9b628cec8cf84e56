#include "cli/usage/completion.h"

#include <algorithm>

#include "cli/usage/topics.h"

namespace glreel::cli {
namespace {

// By the name of a value. A positional argument of another name is any file.
constexpr Topic path_answers[] = {{"TRACE", "files .reel .trace"},
                                  {"OTHER", "files .reel .trace"},
                                  {"OUT", "files .reel"},
                                  {"GOOD", "files .reel .trace"},
                                  {"BAD", "files .reel .trace"},
                                  {"A", "files .reel .trace .png"},
                                  {"B", "files .reel .trace .png"},
                                  {"X.trace", "files .trace"},
                                  {"X.txt", "files"},
                                  {"SUITE", "files .json .jsonc"},
                                  {"PNG", "files .png"},
                                  {"FILE", "files"},
                                  {"DIR", "folders"}};

// The words that start with what was typed.
class Offers {
 public:
  explicit Offers(std::string_view typed) : typed_(typed) {}

  void add(std::string_view word, std::string_view meaning = "") {
    if (word.starts_with(typed_)) answer_.append(word).append("\t").append(meaning).append("\n");
  }
  [[nodiscard]] std::string answer() const { return answer_; }

 private:
  std::string_view typed_;
  std::string answer_ = "words\n";
};

std::string complete_first_word(const std::vector<Command>& commands, std::string_view typed) {
  Offers offers(typed);
  for (const Command& command : commands) offers.add(command.name, command.summary);
  if (typed.starts_with('-')) {
    for (const Topic& option : own_options()) {
      const std::string_view long_form = option.term.substr(option.term.find("--"));
      offers.add(long_form.substr(0, long_form.find(' ')), option.text);
    }
  }
  return offers.answer();
}

std::string complete_option(const Command& command, std::string_view typed) {
  Offers offers(typed);
  for (const Option& option : command.options) {
    if (is_positional(option)) continue;
    for (const std::string& name : split_at(option.names, ',')) offers.add(name, option.help);
  }
  offers.add("--help", "Print help");
  return offers.answer();
}

std::string complete_value(const Option& option, const std::string& typed) {
  const auto* path = std::ranges::find(path_answers, option.value_name, &Topic::term);
  if (path != std::end(path_answers)) return std::string(path->text) + "\n";
  const bool is_text = std::holds_alternative<std::string*>(option.value) ||
                       std::holds_alternative<std::optional<std::string>*>(option.value);
  if (is_positional(option) && is_text) return "files\n";
  Offers offers(typed);
  const std::string earlier_items = typed.substr(0, typed.rfind(',') + 1);
  for (const std::string& choice : option.choices) offers.add(earlier_items + choice);
  return offers.answer();
}

// The option of that name, if it takes a value.
const Option* option_with_value(const Command& command, std::string_view name) {
  const auto found = std::ranges::find_if(command.options, [&](const Option& option) {
    return !is_flag(option) && std::ranges::count(split_at(option.names, ','), name) != 0;
  });
  return found == command.options.end() ? nullptr : &*found;
}

const Option* nth_positional(const Command& command, std::size_t position) {
  for (const Option& option : command.options) {
    if (is_positional(option) && position-- == 0) return &option;
  }
  return nullptr;
}

std::string complete_argument(const Command& command, const Words& words) {
  const Option* waiting = nullptr;  // For its value.
  std::size_t positionals = 0;
  bool past_options = false;
  for (std::size_t i = 1;; ++i) {
    const std::string& word = words[i];
    const bool is_last = i + 1 == words.size();
    if (waiting) {
      if (is_last) return complete_value(*waiting, word);
      waiting = nullptr;
    } else if (!past_options && word.starts_with('-')) {
      const std::size_t equals = word.find('=');
      const Option* option = option_with_value(command, word.substr(0, equals));
      const bool has_value = option && equals != std::string::npos;
      if (is_last && has_value) return complete_value(*option, word.substr(equals + 1));
      if (is_last) return complete_option(command, word);
      past_options = word == "--";
      if (!has_value) waiting = option;
    } else {
      const Option* option = nth_positional(command, positionals++);
      if (option && takes_remaining_words(*option)) {
        return "program " + std::to_string(i + 1) + "\n";
      }
      if (is_last) return option ? complete_value(*option, word) : complete_option(command, word);
    }
  }
}

}  // namespace

std::string completions(const std::vector<Command>& commands, Words words) {
  if (words.empty()) words.emplace_back();
  if (words.size() == 1) return complete_first_word(commands, words[0]);
  const Command* command = find_command(commands, words[0]);
  return command ? complete_argument(*command, words) : Offers("").answer();
}

}  // namespace glreel::cli
