// A call reduced to what two runs of one program have in common. That leaves out addresses, results
// and outputs, the window system's handles, and screenshots. Object names are kept apart.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "replay/diff/object_names.h"

namespace glreel::replay {

struct CallDigest {
  format::CallNumber number{};
  std::uint64_t key = 0;  // A hash of the function, its arguments and the data that it read.
  std::uint32_t names_begin = 0, names_end = 0;
  format::Function function{};  // Canonical.
  bool creates_names = false;
  bool has_address = false;  // Of the program's memory, which the key leaves out.
};

// Give it the calls of one trace, in order.
class CallDigester {
 public:
  // Adds the call's object names to `names`, in the order of its parameters.
  CallDigest digest(const format::Call& call, std::vector<ObjectName>& names);

 private:
  void follow_bindings(const format::Call& call);
  bool is_offset(const format::Call& call, const format::Parameter& parameter);

  std::map<std::uint32_t, format::ContextId> contexts_;        // By thread.
  std::map<format::ContextId, std::array<bool, 5>> is_bound_;  // By BufferBinding.
};

// Puts other names in the places of those that `digest` found. The call then points into `names`.
void replace_names(format::Call& call, std::span<const std::uint32_t> names);

}  // namespace glreel::replay
