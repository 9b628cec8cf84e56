// For printing millions of calls. Most of them repeat an earlier one, whose text is then reused.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "format/api.h"
#include "format/functions.h"

namespace glreel::format {

class CallTextCache {
 public:
  // Adds what append_call_text does.
  void append(std::string& out, const Call& call);

 private:
  static constexpr std::size_t most_arguments = 6, entry_bits = 12;

  struct Entry {
    Function function = Function::unknown;
    bool synthetic = false;
    std::array<Value, most_arguments> arguments;
    std::string text;
  };

  std::vector<Entry> entries_{std::size_t{1} << entry_bits};
};

}  // namespace glreel::format
