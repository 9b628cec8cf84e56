#include "replay/trim/script.h"

#include <stdexcept>
#include <string>

namespace glreel::replay::trimming {
namespace {

format::Value value_for(const format::Parameter& parameter, const Argument& argument) {
  using format::Type;
  using format::Value;
  if (parameter.kind != format::Kind::scalar) return argument.value;
  if (parameter.type == Type::float32) return Value::of(static_cast<float>(argument.number));
  if (parameter.type == Type::float64) return Value::of(argument.number);
  const auto whole = static_cast<std::int64_t>(argument.number);
  return parameter.type == Type::int32 ? Value::of(static_cast<std::int32_t>(whole))
                                       : Value::of(whole);
}

template <typename Id>
std::uint64_t handle_of(Id id) {
  return static_cast<std::uint64_t>(id);
}

constexpr std::uint64_t display_handle = 1, success = 1;

}  // namespace

void Script::call(format::Function function, std::span<const Argument> arguments) {
  const format::FunctionInfo& info = format::function_info(function);
  if (arguments.size() != info.parameter_count) {
    throw std::logic_error("the wrong number of arguments for " + std::string(info.name));
  }
  format::Call made{function};
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    made.arguments[at] = value_for(info.parameters()[at], arguments[at]);
  }
  write(made);
}

void Script::write(format::Call call) {
  settle_unit();
  call.thread = thread_;
  call.synthetic = true;
  writer_.write(call);
}

void Script::settle_unit() {
  if (std::exchange(active_unit_, selected_unit_) != selected_unit_)
    (*this)(glActiveTexture, selected_unit_);
}

void Script::switch_thread(std::uint32_t thread) {
  settle_unit();
  thread_ = thread;
  active_unit_ = selected_unit_ = GL_TEXTURE0;
}

void Script::write_events(format::Function function, std::initializer_list<std::uint64_t> arguments,
                          std::uint64_t result, std::span<const format::Event> events) {
  format::Call made{.function = function, .result = {result}, .events = events};
  for (std::size_t at = 0; const std::uint64_t bits : arguments) made.arguments[at++] = {bits};
  write(made);
}

void Script::create_context(format::ContextId context, format::ContextId shares_with) {
  const format::Event event = format::CreateContext{context, shares_with};
  write_events(glXCreateContext, {display_handle, 0, handle_of(shares_with), GL_TRUE},
               handle_of(context), {&event, 1});
}

void Script::destroy_context(format::ContextId context) {
  const format::Event event = format::DestroyContext{context};
  write_events(glXDestroyContext, {display_handle, handle_of(context)}, 0, {&event, 1});
}

void Script::destroy_drawable(format::DrawableId drawable) {
  const format::Event event = format::DestroyDrawable{drawable};
  write_events(glXDestroyWindow, {display_handle, handle_of(drawable)}, 0, {&event, 1});
}

void Script::make_current(const format::MakeCurrent& binding) {
  std::vector<format::Event> events = std::exchange(described_, {});
  events.emplace_back(binding);
  const auto [context, draw, read] = binding;
  if (draw == read) {
    write_events(glXMakeCurrent, {display_handle, handle_of(draw), handle_of(context)}, success,
                 events);
  } else {
    write_events(glXMakeContextCurrent,
                 {display_handle, handle_of(draw), handle_of(read), handle_of(context)}, success,
                 events);
  }
  active_unit_ = selected_unit_ = GL_TEXTURE0;
}

GLuint Script::name_of(gl::ObjectRef object) const {
  const auto found = stand_ins_.find(object.id);
  return found != stand_ins_.end() ? found->second : object.name;
}

}  // namespace glreel::replay::trimming
