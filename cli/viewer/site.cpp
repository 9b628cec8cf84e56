#include "cli/viewer/site.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <system_error>

#include "cli/viewer/page_files.h"

namespace glreel::viewer {
namespace {

struct Route {
  std::string_view name, parameters;
  Pace pace;
  Response (*answer)(const Question&);
};

constexpr Route routes[] = {
    {"traces", "", Pace::ordinary, answer_traces},
    {"checkpoints", "trace", Pace::once, answer_checkpoints},
    {"calls", "trace search draws call row", Pace::ordinary, answer_calls},
    {"lint", "trace", Pace::once, answer_lint},
    {"state", "trace call", Pace::urgent, answer_state},
    {"picture", "trace call buffer", Pace::urgent, answer_picture},
    {"thumbnail", "trace call", Pace::background, answer_thumbnail},
    {"coverage", "trace call", Pace::ordinary, answer_coverage},
    {"overlay", "trace call map", Pace::ordinary, answer_overlay},
    {"pixel", "trace call x y", Pace::ordinary, answer_pixel},
    {"textures", "trace call", Pace::urgent, answer_textures},
    {"gallery", "trace call textures", Pace::ordinary, answer_gallery},
    {"texture", "trace call texture", Pace::urgent, answer_texture},
    {"texels", "trace call texture level face slice", Pace::urgent, answer_texels},
    {"history", "trace name", Pace::background, answer_history},
    {"memory", "trace contiguous", Pace::once, answer_memory},
    {"residency", "trace budget policy contiguous", Pace::ordinary, answer_residency},
    {"sweep", "trace policy contiguous", Pace::once, answer_sweep},
    {"heat-map", "frame tolerance", Pace::urgent, answer_heat_map},
    {"differences", "tolerance", Pace::once, answer_differences},
    {"bisect", "tolerance", Pace::once, answer_bisect},
};

std::string random_token() {
  std::array<unsigned char, 16> bytes{};
  if (getentropy(bytes.data(), bytes.size()) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot make a random token");
  }
  return fmt::format("{:02x}", fmt::join(bytes, ""));
}

// It takes as long wherever the first difference is.
bool starts_with_secret(std::string_view text, std::string_view secret) {
  if (text.size() < secret.size()) return false;
  unsigned differences = 0;
  for (std::size_t at = 0; at < secret.size(); ++at) differences |= text[at] ^ secret[at];
  return differences == 0;
}

Response refusal(int status, std::string_view reason) {
  return {status, "text/plain; charset=utf-8", fmt::format("glreel: {}\n", reason)};
}

}  // namespace

Site::Site(ViewedTraces traces, std::uint16_t port)
    : traces_(std::move(traces)), port_(port), root_("/" + random_token() + "/") {
  for (const Route& route : routes) lanes_.try_emplace(route.name, crossing_, route.pace);
}

std::string Site::address() const { return fmt::format("http://127.0.0.1:{}{}", port_, root_); }

Response Site::respond(const Request& request) {
  // Another name would be a site that has pointed its own at this machine.
  const std::string port = port_ == 80 ? "" : fmt::format(":{}", port_);
  if (request.host != "127.0.0.1" + port && request.host != "localhost" + port) {
    return refusal(403, "this server answers only to 127.0.0.1 and localhost, at its own port");
  }
  if (!starts_with_secret(request.target, root_)) {
    return refusal(403,
                   "the token is missing or wrong; use the address that `glreel view` printed");
  }
  if (request.method != "GET") return refusal(405, "only GET is served");

  const std::string_view target = std::string_view(request.target).substr(root_.size());
  const std::string_view path = target.substr(0, target.find('?'));
  if (constexpr std::string_view api = "api/"; path.starts_with(api)) {
    return answer(path.substr(api.size()), target.substr(std::min(path.size() + 1, target.size())));
  }
  for (const PageFile& file : page_files()) {
    if (file.name != (path.empty() ? "index.html" : path)) continue;
    return {200, std::string(file.media_type), std::string(file.content)};
  }
  return refusal(404, "there is no such page");
}

Response Site::answer(std::string_view question, std::string_view parameters) {
  const Route* route = std::ranges::find(routes, question, &Route::name);
  if (route == std::end(routes)) return error_response(404, "there is no such question");
  try {
    return lanes_.at(route->name)
        .ask(std::string(parameters),
             [this, route, query = Query(parameters, route->parameters)](const Report& report) {
               return route->answer({traces_, query, report});
             });
  } catch (const BadRequest& error) {
    return error_response(400, error.what());
  } catch (const std::exception& error) {
    return error_response(500, error.what());
  }
}

}  // namespace glreel::viewer
