// Calls as text, in the manner of `apitrace dump`. Floats are exact, and everything that comes from
// the trace is printable ASCII.
#pragma once

#include <string>

#include "format/api.h"
#include "format/bytes.h"

namespace glreel::format {

// Spells out bulk data. With one, the text is exact: it can be parsed back into the same call.
class DataText {
 public:
  virtual void append_data(std::string& out, Bytes bytes, std::uint64_t skipped) = 0;

 protected:
  ~DataText() = default;
};

// Adds "12 glBindTexture(target = GL_TEXTURE_2D, texture = 1)", without a line end. The number of
// a thread other than the first follows the call's, as in "12 @1".
void append_call_text(std::string& out, const Call& call, DataText* exact = nullptr);

// Its two parts, which a space separates.
void append_call_numbers(std::string& out, const Call& call);
void append_call_expression(std::string& out, const Call& call, DataText* exact = nullptr);

// Adds "GL_TEXTURE_2D", for one of the parameters of the call's function or for its result.
void append_value_text(std::string& out, const Call& call, const Parameter& parameter,
                       DataText* exact = nullptr);

// Adds "Swap(drawable = 1)".
void append_event_text(std::string& out, const Event& event, DataText* exact = nullptr);

}  // namespace glreel::format
