// What holds for all subcommands, for the help, the man page and completion to draw on.
#pragma once

#include <span>
#include <string_view>

namespace glreel::cli {

inline constexpr std::string_view program_summary =
    "Record OpenGL programs and replay them on a software OpenGL";

// A term and its meaning.
struct Topic {
  std::string_view term, text;
};

std::span<const std::string_view> introduction();  // Paragraphs.
std::span<const Topic> own_options();              // Those that take the place of a subcommand.
std::span<const Topic> value_syntaxes();           // By an option's `value_name`.
std::span<const Topic> exit_statuses();
std::span<const Topic> environment_variables();
std::span<const Topic> known_files();

}  // namespace glreel::cli
