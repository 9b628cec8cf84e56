#include "cli/viewer/messages.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>

namespace glreel::viewer {
namespace {

template <typename T>
bool parse_whole(std::string_view text, T& value, int base) {
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value, base);
  return error == std::errc() && end == text.end();
}

std::string unescape(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    auto byte = static_cast<unsigned char>(text[at] == '+' ? ' ' : text[at]);
    if (byte == '%') {
      if (text.size() - at < 3 || !parse_whole(text.substr(at + 1, 2), byte, 16)) {
        throw BadRequest(fmt::format("'{}' has a % without two hexadecimal digits", text));
      }
      at += 2;
    }
    plain += static_cast<char>(byte);
  }
  return plain;
}

// Removes the text up to the next separator, and that too.
std::string_view take_until(char separator, std::string_view& text) {
  const std::string_view part = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(part.size() + 1, text.size()));
  return part;
}

bool lists_word(std::string_view words, std::string_view word) {
  while (!words.empty()) {
    if (take_until(' ', words) == word) return true;
  }
  return false;
}

std::string ascii_text(const Json& json) {
  return json.dump(-1, ' ', true, Json::error_handler_t::replace);
}

}  // namespace

Query::Query(std::string_view text, std::string_view known) {
  while (!text.empty()) {
    std::string_view pair = take_until('&', text);
    const std::string name = unescape(take_until('=', pair));
    if (!lists_word(known, name)) {
      throw BadRequest(fmt::format("there is no parameter '{}'; this takes: {}", name,
                                   known.empty() ? "none" : known));
    }
    if (!values_.emplace(name, unescape(pair)).second) {
      throw BadRequest(fmt::format("'{}' is given twice", name));
    }
  }
}

std::string Query::text(std::string_view name, std::string_view otherwise) const {
  return has(name) ? values_.find(name)->second : std::string(otherwise);
}

std::uint64_t Query::number(std::string_view name, std::uint64_t most,
                            std::optional<std::uint64_t> otherwise) const {
  if (!has(name) && otherwise) return *otherwise;
  if (!has(name)) throw BadRequest(fmt::format("'{}' is missing", name));
  std::uint64_t value = 0;
  if (parse_whole(text(name), value, 10) && value <= most) return value;
  throw BadRequest(fmt::format("'{}' must be a whole number{}, not '{}'", name,
                               most != ~0ULL ? fmt::format(" from 0 to {}", most) : "",
                               text(name)));
}

std::size_t Query::choice(std::string_view name,
                          std::initializer_list<std::string_view> choices) const {
  const auto* found = std::ranges::find(choices, text(name, *choices.begin()));
  if (found != choices.end()) return found - choices.begin();
  throw BadRequest(
      fmt::format("'{}' must be one of {}, not '{}'", name, fmt::join(choices, ", "), text(name)));
}

Response json_response(const Json& json, int status) {
  return {status, "application/json", ascii_text(json)};
}

Response error_response(int status, std::string_view message) {
  return json_response({{"error", message}}, status);
}

Response data_response(const Json& json, std::span<const std::byte> data) {
  std::string text = ascii_text(json);
  text.resize((text.size() + 4 + 7) / 8 * 8 - 4, ' ');
  Response response{200, "application/octet-stream"};
  response.body.reserve(4 + text.size() + data.size());
  for (int byte = 0; byte < 4; ++byte) response.body += static_cast<char>(text.size() >> 8 * byte);
  response.body.append(text).append(reinterpret_cast<const char*>(data.data()), data.size());
  return response;
}

}  // namespace glreel::viewer
