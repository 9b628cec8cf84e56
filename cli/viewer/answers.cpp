#include "cli/viewer/answers.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace glreel::viewer {

ViewedTrace& Question::trace() const {
  return *traces[query.number("trace", traces.size() - 1, 0)];
}

CallNumber Question::call() const {
  const CallNumber wanted{query.number("call")};
  const replay::CallIndex& index = trace().index();
  if (index.calls.contains(wanted)) return wanted;
  const std::uint64_t next = index.calls.row_of(wanted), last = index.calls.size() - 1;
  throw BadRequest(fmt::format("the trace has no call {}; its {} is {}", replay::number(wanted),
                               next > last ? "last" : "next",
                               replay::number(index.calls[std::min(next, last)])));
}

std::shared_ptr<const replay::Moment> Question::moment() const {
  return trace().moment_at(call(), report);
}

Response image_response(Json json, const raster::Image& image, int slice) {
  json["width"] = image.width;
  json["height"] = image.height;
  const std::size_t count = static_cast<std::size_t>(image.width) * image.height;
  return data_response(json, std::as_bytes(std::span(image.row(0, slice), count)));
}

}  // namespace glreel::viewer
