#include "replay/diff/calls.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "format/call_codec.h"
#include "format/call_text.h"

namespace glreel::replay {
namespace {

// Reading on over this many calls costs less than a seek.
constexpr std::uint64_t most_calls_read_past = 20000;

std::string bytes_detail(std::string_view name, format::Bytes one, format::Bytes other) {
  if (one.size() != other.size()) {
    return fmt::format("{}: {} and {} bytes", name, one.size(), other.size());
  }
  const auto first = std::ranges::mismatch(one, other).in1;
  if (first == one.end()) return "";
  std::size_t count = 0;
  for (std::size_t at = 0; at < one.size(); ++at) count += one[at] != other[at];
  return fmt::format("{}: {} of {} bytes changed, the first at offset {}", name, count, one.size(),
                     first - one.begin());
}

std::vector<std::byte> client_arrays_of(const format::Call& call) {
  std::vector<std::byte> bytes;
  for (const format::Event& event : call.events) {
    const auto* memory = std::get_if<format::ClientMemory>(&event);
    if (memory) bytes.insert(bytes.end(), memory->bytes.begin(), memory->bytes.end());
  }
  return bytes;
}

std::string other_events_text(const format::Call& call) {
  std::string text;
  for (const format::Event& event : call.events) {
    if (std::holds_alternative<format::ClientMemory>(event) ||
        std::holds_alternative<format::Screenshot>(event)) {
      continue;
    }
    if (!text.empty()) text += ' ';
    format::append_event_text(text, event);
  }
  return text.empty() ? "nothing" : text;
}

std::string hidden_difference(const format::Call& one, const format::Call& other) {
  if (one.foreign || other.foreign) return "";
  const auto parameters = format::function_info(one).parameters();
  for (std::size_t at = 0; at < parameters.size(); ++at) {
    const format::Value &first = one.arguments[at], &second = other.arguments[at];
    if (!format::is_bulk(parameters[at]) || !first.data || !second.data) continue;
    std::string detail =
        bytes_detail(parameters[at].name, {first.data, first.size}, {second.data, second.size});
    if (!detail.empty()) return detail;
  }
  const std::string first = other_events_text(one), second = other_events_text(other);
  if (first != second) return fmt::format("{} became {}", first, second);
  if (one.thread != other.thread) return fmt::format("threads {} and {}", one.thread, other.thread);
  return bytes_detail("vertex arrays", client_arrays_of(one), client_arrays_of(other));
}

void count_change(CallDiff& diff, Change change) {
  std::uint64_t* const counts[] = {&diff.same, &diff.changed, &diff.removed, &diff.inserted};
  ++*counts[static_cast<std::size_t>(change)];
}

}  // namespace

const format::Call& CallFinder::find(CallNumber call) {
  if (!latest_ || number(call) - number(latest_->number) > most_calls_read_past) {
    reader_.seek(call);
    latest_ = reader_.next();
  }
  while (latest_ && latest_->number < call) latest_ = reader_.next();
  if (latest_ && latest_->number == call) return *latest_;
  throw std::runtime_error(fmt::format("{} has no call {}", reader_.path(), number(call)));
}

void ChangeDescriber::describe(CallChange& change) {
  const auto* one = change.change != Change::inserted ? &first_.find(change.first.call) : nullptr;
  const auto* other =
      change.change != Change::removed ? &second_.find(change.second.call) : nullptr;
  if (one) format::append_call_expression(change.first.text, *one);
  if (other) format::append_call_expression(change.second.text, *other);
  if (change.change != Change::changed) return;
  change.detail = hidden_difference(*one, *other);
  if (change.detail.empty() && change.first.text == change.second.text) {
    change.detail = "the name stands for another object, or the data differs";
  }
}

CallDiff diff_calls(const std::string& first, const std::string& second,
                    const CallDiffOptions& options) {
  CallDiff diff;
  FrameNumber shown{};
  align_calls(first, second, FramePairing::by_content, [&](const AlignedCall& call, const auto&) {
    const FrameNumber frame = call.second.frame;
    if (std::exchange(shown, frame) != frame && options.on_progress) {
      options.on_progress({.frame = frame});
    }
    if (options.frames && !options.frames->contains(frame)) {
      return number(frame) < options.frames->last();
    }
    count_change(diff, call.change);
    if (call.change != Change::same && diff.changes.size() < options.most_listed) {
      diff.changes.push_back(
          {call.change, {call.first.call, call.first.frame}, {call.second.call, frame}});
    }
    return true;
  });
  ChangeDescriber describer(first, second);
  for (CallChange& change : diff.changes) describer.describe(change);
  return diff;
}

}  // namespace glreel::replay
