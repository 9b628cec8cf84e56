// All that the viewer serves: the embedded page, and the answers to its questions under api/. Both
// lie under a random token, and no request can name a file.
#pragma once

#include <map>

#include "cli/viewer/answers.h"

namespace glreel::viewer {

class Site {
 public:
  // For one trace or two, behind a server on that port.
  Site(ViewedTraces traces, std::uint16_t port);

  // With the token.
  [[nodiscard]] std::string address() const;
  // Any thread may call it.
  Response respond(const Request& request);

 private:
  Response answer(std::string_view question, std::string_view parameters);

  ViewedTraces traces_;
  std::uint16_t port_;
  std::string root_;  // "/TOKEN/"
  Crossing crossing_;
  std::map<std::string_view, Lane> lanes_;  // Last, so that their work ends before the rest goes.
};

}  // namespace glreel::viewer
