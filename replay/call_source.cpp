#include "replay/call_source.h"

#include <algorithm>

#include "format/functions.h"

namespace glreel::replay {
namespace {

// Going back costs about as much as reading this many calls.
constexpr std::uint64_t calls_worth_going_back = 50'000;

bool draws_from_arrays(const format::Call& call) {
  using enum format::Function;
  const format::Function function = format::function_info(call).canonical;
  return (function == glDrawArrays || function == glDrawElements ||
          function == glDrawRangeElements) &&
         std::ranges::all_of(call.events, [](const format::Event& event) {
           return std::holds_alternative<format::ClientMemory>(event);
         });
}

// Data that was left out of an event leaves no mark, so any event that may have had some counts.
bool may_lack_data(const format::Call& call) {
  const auto lacks = [](const format::Value& value) { return !value.data && value.size != 0; };
  const auto carries_data = [](const format::Event& event) {
    return std::holds_alternative<format::ClientMemory>(event) ||
           std::holds_alternative<format::BufferWrite>(event) ||
           std::holds_alternative<format::GlyphList>(event) ||
           std::holds_alternative<format::BindImage>(event);
  };
  return std::ranges::any_of(call.events, carries_data) ||
         std::any_of(call.arguments.begin(),
                     call.arguments.begin() + format::function_info(call).parameter_count, lacks);
}

}  // namespace

void CallSource::set_skimming(bool on) {
  if (on == skims_) return;
  skims_ = on;
  patience_left_ = 0;
  reader_.load_blobs(!on);
}

const format::Call* CallSource::skim(const gl::Device& device) {
  const format::Call* call = reader_.next();
  if (!call) return nullptr;
  ++calls_since_going_back_;
  if (draws_from_arrays(*call) && device.ignores_array_draws(call->thread)) {
    if (patience_left_ != 0 && --patience_left_ == 0) reader_.load_blobs(false);
    return call;
  }
  return patience_left_ == 0 && may_lack_data(*call) ? read_again(call->number) : call;
}

const format::Call* CallSource::read_again(format::CallNumber call) {
  patience_ =
      std::exchange(calls_since_going_back_, 0) < calls_worth_going_back ? 2 * patience_ : 1;
  patience_left_ = patience_;
  reader_.load_blobs(true);
  reader_.seek(call);
  return reader_.next();
}

}  // namespace glreel::replay
