#include "cli/conversion.h"

#include <filesystem>

#include "cli/terminal.h"
#include "cli/trace_notes.h"

namespace glreel::cli {

std::string Conversion::output_path(std::string_view extension) const {
  std::string path = output.value_or(std::filesystem::path(input).replace_extension(extension));
  std::error_code ignored;
  if (std::filesystem::equivalent(input, path, ignored))
    throw std::runtime_error(path + " is the input; name another file with -o");
  if (!output && std::filesystem::exists(path, ignored))
    throw std::runtime_error(path + " exists; name it with -o to replace it");
  return path;
}

void tell_written(std::string_view verb, const std::string& trace) {
  if (!std::filesystem::is_regular_file(trace)) return;
  const format::Reader reader(trace);
  const format::Summary& summary = reader.summary();
  tell(std::string(verb) + " " + counted(summary.frames, "frame") + " and " +
       counted(summary.calls, "call") + " into " + trace);
  if (const auto missing = unsupported_functions(summary); !missing.empty()) {
    tell("it uses " + counted(missing.size(), "function") + " that glreel cannot replay, such as " +
         std::string(missing[0].function->name) + "; `glreel info` has the list");
  }
}

}  // namespace glreel::cli
