#include "format/api.h"

#include <algorithm>
#include <utility>

#include "format/api_tables.h"
#include "format/functions.h"

namespace glreel::format {
namespace {

// The row of a sorted table whose key is `wanted`, or null.
template <typename Row, typename Key, typename KeyOf>
const Row* find_row(std::span<const Row> rows, const Key& wanted, KeyOf key_of) {
  const auto found = std::partition_point(rows.begin(), rows.end(),
                                          [&](auto& row) { return key_of(row) < wanted; });
  return found != rows.end() && key_of(*found) == wanted ? &*found : nullptr;
}

constexpr auto name_of = [](const auto& row) { return row.name; };

}  // namespace

std::optional<Function> find_function(std::string_view name) {
  const std::span known(tables::functions, static_cast<std::size_t>(Function::unknown));
  const FunctionInfo* found = find_row(known, name, name_of);
  if (found == nullptr) return std::nullopt;
  return static_cast<Function>(found - known.data());
}

std::string_view enum_name_in(EnumGroup group, std::uint32_t value) {
  const auto* found = find_row(tables::group_members, std::pair(group, value),
                               [](auto& row) { return std::pair(row.group, row.value); });
  return found != nullptr ? tables::enumerants[found->enumerant].name : std::string_view();
}

std::string_view enum_name(std::uint32_t value, EnumGroup group) {
  const auto name = group != EnumGroup::any ? enum_name_in(group, value) : std::string_view();
  if (!name.empty()) return name;
  // Small values have many names, and outside a group these two are the usual meanings.
  if (value <= 1) return value == 0 ? "GL_ZERO" : "GL_ONE";
  return enum_name_in(EnumGroup::any, value);
}

std::optional<std::uint32_t> enum_value(std::string_view name) {
  const auto* found = find_row(tables::enumerants, name, name_of);
  if (found == nullptr) return std::nullopt;
  return found->value;
}

EnumGroup find_enum_group(std::string_view name) {
  const auto* found = find_row(tables::group_names, name, [](auto& row) { return row; });
  return static_cast<EnumGroup>(found != nullptr ? found - tables::group_names.data() : 0);
}

std::string_view enum_group_name(EnumGroup group) {
  return tables::group_names[static_cast<std::size_t>(group)];
}

GlVersion supported_version() { return tables::version; }
std::span<const std::string_view> supported_extensions() { return tables::extensions; }
const char* supported_extension_string() { return tables::extension_string; }
std::uint32_t api_fingerprint() { return tables::fingerprint; }

}  // namespace glreel::format
