#include "cli/size.h"

#include <fmt/core.h>

#include <cctype>
#include <charconv>
#include <cmath>
#include <optional>
#include <stdexcept>

namespace glreel::cli {
namespace {

constexpr std::string_view size_prefixes = "KMGT";
constexpr double largest_size = 0x1p53;  // Every whole number up to here is a double.

// The power of 1024 that a unit stands for.
std::optional<int> unit_power(std::string unit) {
  for (char& letter : unit) letter = std::toupper(static_cast<unsigned char>(letter));
  if (unit.empty() || unit == "B") return 0;
  const std::size_t prefix = size_prefixes.find(unit[0]);
  const std::string rest = unit.substr(1);
  if (prefix == std::string_view::npos || !(rest.empty() || rest == "B" || rest == "IB")) return {};
  return prefix + 1;
}

}  // namespace

std::uint64_t parse_size(std::string_view text) {
  double number = 0;
  const char* end = text.data() + text.size();
  auto [unit, error] = std::from_chars(text.data(), end, number, std::chars_format::fixed);
  if (unit != end && *unit == ' ') ++unit;
  const std::optional<int> power = unit_power({unit, end});
  if (error != std::errc{} || !std::isdigit(static_cast<unsigned char>(text[0])) || !power) {
    throw std::runtime_error(
        fmt::format("'{}' is not a size; write one like 4096, 64M or 1.5GiB", text));
  }
  const double bytes = std::ldexp(number, 10 * *power);
  if (bytes > largest_size) {
    throw std::runtime_error(fmt::format("the size '{}' is above the limit of 8192T", text));
  }
  return static_cast<std::uint64_t>(bytes);
}

std::string size_text(std::uint64_t bytes) {
  if (bytes < 1024) return fmt::format("{} B", bytes);
  double amount = bytes / 1024.0;
  std::size_t prefix = 0;
  for (; amount >= 1023.95 && prefix + 1 < size_prefixes.size(); ++prefix) amount /= 1024;
  return fmt::format("{:.1f} {}iB", amount, size_prefixes[prefix]);
}

}  // namespace glreel::cli
