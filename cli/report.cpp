#include "cli/report.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace glreel::cli {

void print_json(const replay::Json& report) {
  fmt::print("{}\n", report.dump(-1, ' ', true, replay::Json::error_handler_t::replace));
}

replay::Json place_json(const replay::Place& place) {
  return {{"call", place.call},
          {"frame", place.frame},
          {"function", place.function},
          {"list", place.list != 0 ? replay::Json(place.list) : replay::Json()}};
}

std::string function_text(const replay::Place& place) {
  return place.list != 0 ? fmt::format("{} in list {}", place.function, place.list)
                         : std::string(place.function);
}

}  // namespace glreel::cli
