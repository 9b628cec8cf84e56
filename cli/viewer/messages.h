// What the page and the server say to each other: a query's parameters, and the forms of an answer.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <stdexcept>
#include <string_view>

#include "cli/viewer/http.h"
#include "replay/json.h"

namespace glreel::viewer {

using replay::Json;

// The fault is the asker's. Any other exception is the trace's, or glreel's.
class BadRequest : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Every method throws BadRequest, with a message that names the parameter.
class Query {
 public:
  // `text` is what follows the "?". `known` lists the parameters that it may have, with spaces.
  Query(std::string_view text, std::string_view known);

  [[nodiscard]] bool has(std::string_view name) const { return values_.contains(name); }
  [[nodiscard]] std::string text(std::string_view name, std::string_view otherwise = "") const;
  // From 0 to `most`. Without `otherwise` it must be there.
  [[nodiscard]] std::uint64_t number(std::string_view name, std::uint64_t most = ~0ULL,
                                     std::optional<std::uint64_t> otherwise = {}) const;
  [[nodiscard]] bool flag(std::string_view name) const { return number(name, 1, 0) != 0; }
  // Its place among the choices; 0 if it is not there.
  [[nodiscard]] std::size_t choice(std::string_view name,
                                   std::initializer_list<std::string_view> choices) const;

 private:
  std::map<std::string, std::string, std::less<>> values_;
};

Response json_response(const Json& json, int status = 200);
Response error_response(int status, std::string_view message);
// JSON with bulk data, such as texels as they are stored, which is quicker over loopback than any
// encoding. The body is the JSON's length in 4 bytes, the JSON, spaces up to a multiple of 8 bytes,
// and the data.
Response data_response(const Json& json, std::span<const std::byte> data);

}  // namespace glreel::viewer
