// A trace's own description of its functions, which lets any build read any trace.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "format/api.h"
#include "format/bytes.h"

namespace glreel::format {

void append_signature(std::vector<std::byte>& out, const FunctionInfo& info);

// Maps a trace's function numbers to this build's functions. A function is foreign if the API table
// lacks its name, or has other parameters for it.
class Signatures {
 public:
  struct Entry {
    Function function{};
    const FunctionInfo* info = nullptr;  // Null if the trace does not define this number.
    const FunctionInfo* foreign = nullptr;
  };

  // Adds the content of a functions chunk. False if it is malformed.
  bool define(Bytes content);

  [[nodiscard]] const Entry* find(std::size_t code) const {
    return code < entries_.size() && entries_[code].info != nullptr ? &entries_[code] : nullptr;
  }

 private:
  struct Foreign {
    std::deque<std::string> names;
    std::vector<Parameter> signature;
    FunctionInfo info;
  };

  static void read_signature(ByteReader& in, Foreign& function);

  std::vector<Entry> entries_;
  std::deque<Foreign> foreign_;
};

}  // namespace glreel::format
