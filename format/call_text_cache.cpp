#include "format/call_text_cache.h"

#include <algorithm>

#include "format/call_text.h"

namespace glreel::format {

void CallTextCache::append(std::string& out, const Call& call) {
  const FunctionInfo& info = function_info(call);
  const std::span arguments(call.arguments.data(), info.parameter_count);
  const bool text_is_in_numbers =
      call.foreign == nullptr && !call.unfinished && !info.has_result() &&
      arguments.size() <= most_arguments &&
      std::ranges::all_of(arguments, [](const Value& value) { return value.data == nullptr; });
  if (!text_is_in_numbers) return append_call_text(out, call);

  constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
  std::uint64_t hash =
      (static_cast<std::uint64_t>(call.function) * 2 + call.synthetic) * golden_ratio;
  for (const Value& value : arguments) hash = (hash + value.bits + value.size) * golden_ratio;
  Entry& entry = entries_[hash >> (64 - entry_bits)];
  const auto same = [](const Value& a, const Value& b) {
    return a.bits == b.bits && a.size == b.size;
  };
  if (entry.function != call.function || entry.synthetic != call.synthetic ||
      !std::equal(arguments.begin(), arguments.end(), entry.arguments.begin(), same)) {
    entry.function = call.function;
    entry.synthetic = call.synthetic;
    std::ranges::copy(arguments, entry.arguments.begin());
    append_call_expression(entry.text = " ", call);
  }
  append_call_numbers(out, call);
  out += entry.text;
}

}  // namespace glreel::format
