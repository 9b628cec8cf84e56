// Gives a call of apitrace's the types that the API table has for its function.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <unordered_map>

#include "format/api.h"
#include "format/apitrace/raw_call.h"

namespace glreel::format::apitrace {

// A function that the table lacks stays foreign, with its values as apitrace's dump shows them. So
// does a window-system call that has more to say than the table has room for.
//
// Data that apitrace put in the place of an address is left there, for the caller to move: a vertex
// array's blob is the argument's data, and glMultiDrawElements's lists become ClientMemory events.
class CallImporter {
 public:
  // The call lasts until the next one, and points into `raw`.
  Call convert(const RawCall& raw, std::vector<Event>& events);

 private:
  struct Foreign {
    std::vector<Parameter> signature;
    FunctionInfo info;
  };

  std::optional<Function> known_function(const RawCall& raw);
  void convert_foreign(const RawCall& raw, Call& call);
  Value convert_value(const Parameter& parameter, Item item, std::vector<Event>& events);
  Value convert_list(const Parameter& parameter, Item list, std::vector<Event>& events);
  std::vector<std::byte>& new_buffer();

  std::unordered_map<const Signature*, std::optional<Function>> functions_;
  Foreign foreign_;
  std::deque<std::vector<std::byte>> buffers_;
  std::size_t buffers_used_ = 0;
};

// apitrace records no address for memory that it copied, so an import makes some up, far apart.
constexpr std::uint64_t made_up_address(std::uint64_t slot) { return (0xA000 + slot) << 32; }

}  // namespace glreel::format::apitrace
