// What the commands that turn one file into another share.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace glreel::cli {

struct Conversion {
  std::string input;
  std::optional<std::string> output;

  // The output that was asked for, or else the input's name with `extension`. Throws if that is the
  // input itself, or if it exists and was not asked for.
  [[nodiscard]] std::string output_path(std::string_view extension) const;
};

// Says "VERB 3 frames and 120 calls into TRACE", and whether glreel can replay them.
void tell_written(std::string_view verb, const std::string& trace);

}  // namespace glreel::cli
