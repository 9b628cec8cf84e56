#include "cli/comparing.h"

#include <fmt/core.h>

#include <stdexcept>

#include "cli/playback.h"

namespace glreel::cli {

int tolerance_value(std::optional<std::uint64_t> option, int otherwise) {
  if (option > 255U) throw std::runtime_error("--tolerance must be from 0 to 255");
  return static_cast<int>(option.value_or(otherwise));
}

void print_change(const replay::CallChange& change, std::string_view indent) {
  const auto print_side = [&](char sign, const replay::CallSide& side) {
    if (side.text.empty()) return;
    fmt::print("{}{} {} {}\n", indent, sign, replay::number(side.call), side.text);
  };
  print_side('-', change.first);
  print_side('+', change.second);
  if (!change.detail.empty()) fmt::print("{}    {}\n", indent, printable(change.detail));
}

Status conclude_all(const std::vector<const replay::Player*>& players, Status otherwise) {
  Status status = otherwise;
  for (const replay::Player* player : players) {
    if (!player->unsupported().empty()) tell(fmt::format("in {}:", player->path()));
    const Status own = conclude(*player, otherwise);
    if (own != otherwise && status != Status::bad_input) status = own;
  }
  return status;
}

}  // namespace glreel::cli
