#include "cli/trace_notes.h"

#include <algorithm>

namespace glreel::cli {

std::string counted(std::uint64_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

std::vector<format::FunctionUse> unsupported_functions(const format::Summary& summary) {
  std::vector<format::FunctionUse> uses = summary.functions;
  std::erase_if(uses, [](const format::FunctionUse& use) { return use.function->is_supported; });
  std::ranges::stable_sort(uses, std::greater(), &format::FunctionUse::calls);
  return uses;
}

}  // namespace glreel::cli
